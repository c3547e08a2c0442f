import type { PanelOutcome } from "../../shared/kinds/panel/draw.ts";
import type { PanelProblem } from "../../shared/kinds/panel/problem.ts";
import { counted, listed, quote } from "../../shared/text.ts";
import { quotaFigures, quotaText, seatedRows } from "../../verifier/kinds/panel/quotas.ts";

/** Whether a draw of replacements follows from the draw before it. Who declined is only the official's word. */

export interface ReplacementsReport {
  /** Each way in which the second draw is not what was left of the first, as a sentence. */
  readonly differences: string[];
  /** Volunteers who were not selected, live with nobody who was, and yet are missing from the second draw. */
  readonly missing: string[];
}

function quotaDifferences(first: PanelProblem, outcome: PanelOutcome, second: PanelProblem): string[] {
  const [before, after] = [quotaFigures(first, outcome), quotaFigures(second, null)];
  const left = new Map(after.map((quota) => [`${quota.category}\n${quota.name}`, quota]));
  const kept = new Map<string, number>();
  const differences = before.flatMap((quota) => {
    const subject = `${quote(quota.name)} for ${quote(quota.category)}`;
    const rest = left.get(`${quota.category}\n${quota.name}`);
    if (!rest) return `The quota on ${subject} is gone.`;
    const taken = quota.maximum - rest.maximum;
    kept.set(quota.category, (kept.get(quota.category) ?? 0) + taken);
    if (taken >= 0 && taken <= quota.seats && rest.minimum === Math.max(0, quota.minimum - taken)) return [];
    return `The quota on ${subject} was ${quotaText(quota)}, and the panel had ${quota.seats}, which cannot leave ${quotaText(rest)}.`;
  });
  if (after.length > before.length) differences.push("There are quotas that the first draw did not have.");
  const seats = first.size - second.size;
  if (seats < 0) differences.push(`The panel had ${counted(first.size, "seat")}, and ${second.size} are drawn again.`);
  for (const [category, taken] of differences.length > 0 ? [] : kept) {
    if (taken !== seats)
      differences.push(`${seats} seats are kept, but the quotas on ${quote(category)} fell by ${taken}.`);
  }
  return differences;
}

export function compareReplacements(
  first: PanelProblem,
  outcome: PanelOutcome,
  second: PanelProblem,
): ReplacementsReport {
  const seated = seatedRows(first, outcome);
  const rows = new Map(first.members.map(({ name }, row) => [name, row]));
  const earlier = (name: string): string | undefined => first.members[rows.get(name) ?? -1]?.values.join("\n");
  const named = (what: string, members: readonly { name: string }[]): string[] =>
    members.length === 0
      ? []
      : [
          `${what}: ${listed(
            members.map(({ name }) => quote(name)),
            10,
          )}.`,
        ];

  const known = second.members.filter(({ name }) => rows.has(name));
  const again = new Set(known.map(({ name }) => name));
  const housed = new Set([...seated].flatMap((row) => first.members[row]?.household ?? []));
  return {
    differences: [
      ...quotaDifferences(first, outcome, second),
      ...named(
        "Not in the first draw",
        second.members.filter(({ name }) => !rows.has(name)),
      ),
      ...named(
        "Already selected in the first draw",
        known.filter(({ name }) => seated.has(rows.get(name) as number)),
      ),
      ...named(
        "With other values than in the first draw",
        known.filter(({ name, values }) => earlier(name) !== values.join("\n")),
      ),
    ],
    missing: first.members
      .filter(({ name, household }, row) => !again.has(name) && !seated.has(row) && !housed.has(household ?? 0))
      .map(({ name }) => name),
  };
}
