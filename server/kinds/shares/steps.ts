import type { SharesProblem, SharesUnit } from "../../../shared/kinds/shares/expected.ts";
import { sharesStretches } from "../../../verifier/kinds/shares/explain.ts";
import type { SharesOdds } from "../../../verifier/kinds/shares/odds.ts";
import { type Bracket, type Steps, stepsOf } from "../ruler/steps.tsx";

/** The ruler's steps, each with the brackets of its unit's groups. */
export function bracketedSteps(problem: SharesProblem, odds: SharesOdds, seed: string): Steps {
  const steps = stepsOf(odds, sharesStretches(problem, odds, seed));
  const groupsAt = (position: number): readonly string[] =>
    (problem.units[steps.rows[position] as number] as SharesUnit).groups;

  // Groups lie side by side, so a new one starts wherever the path differs from the last unit's.
  const bracketsAt: (readonly Bracket[])[] = [];
  let open: { -readonly [Field in keyof Bracket]: Bracket[Field] }[] = [];
  for (let position = 0; odds.levels > 0 && position < odds.length; position++) {
    const { from, to } = steps.step(position);
    const first = groupsAt(position).findIndex((name, level) => name !== open[level]?.name);
    if (first >= 0) {
      const starting = groupsAt(position).slice(first);
      open = [...open.slice(0, first), ...starting.map((name) => ({ name, from, to }))];
    }
    for (const bracket of open) bracket.to = to;
    bracketsAt.push(open);
  }
  return { ...steps, step: (position) => ({ ...steps.step(position), brackets: bracketsAt[position] }) };
}
