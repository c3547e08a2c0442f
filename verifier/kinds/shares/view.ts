import type { SharesProblem, SharesUnit } from "../../../shared/kinds/shares/expected.ts";
import { isSample, type SharesOutcome } from "../../../shared/kinds/shares/rules.ts";
import { formatDecimal } from "../../../shared/lottery/fraction.ts";
import { counted, grouped, quote } from "../../../shared/text.ts";
import type { KindView, NamedTable } from "../view.ts";
import { sharesEntries, sharesResults } from "./cases.ts";
import { explainShares } from "./explain.ts";
import { hasGivenChances, sharesOdds } from "./odds.ts";
import { sharesPreview } from "./preview.ts";

/** Survey weights are worked out from a sample's chances, so they get more places than seats do. */
const CHANCE_PLACES = 12;

function figuresTable(problem: SharesProblem, outcome: SharesOutcome | null): NamedTable {
  const odds = sharesOdds(problem);
  const groups = Array.from({ length: odds.levels }, (_, level) => `group ${level + 1}`);
  const figures = odds.isSample ? ["chance"] : ["minimum", "maximum", "expected seats"];
  return {
    columns: ["name", ...groups, "size", ...figures, ...(outcome ? [odds.isSample ? "selected" : "seats"] : [])],
    nameColumn: 0,
    length: odds.length,
    row(index) {
      const { name, groups, size, minimum, maximum, expected } = odds.unit(index);
      const row: (string | number)[] = odds.isSample
        ? [name, ...groups, size, formatDecimal(expected, CHANCE_PLACES)]
        : [name, ...groups, size, minimum, maximum ?? "", formatDecimal(expected, 4)];
      const seats = outcome?.units[index]?.seats;
      if (seats !== undefined) row.push(odds.isSample ? (seats > 0 ? "yes" : "no") : seats);
      return row;
    },
  };
}

function sampleRules(problem: SharesProblem): string[] {
  const { measure, seats, units } = problem;
  const first = units[0] as SharesUnit;
  const isEqual = units.every(
    ({ size, minimum, maximum }) => size === first.size && minimum === first.minimum && maximum === first.maximum,
  );
  const count = `${grouped(seats)} of ${counted(units.length, "candidate")} ${seats === 1 ? "is" : "are"} selected, and none can be selected twice.`;
  if (isEqual) return [count, "Every candidate has the same chance."];
  if (hasGivenChances(problem)) return [count, "Each candidate has its own chance, which the announcement fixes."];
  return [
    count,
    first.size > 0 && units.every(({ size }) => size === first.size)
      ? "Every candidate that is left to chance has the same chance."
      : `Chances are in proportion to the announced figures, ${quote(measure)}. A candidate whose chance would pass 100% is selected for certain, and the others share the rest.`,
    ...(units.some(({ minimum }) => minimum > 0)
      ? ["The announcement marks some candidates as certain to be selected."]
      : []),
  ];
}

function seatRules({ measure, seats, units }: SharesProblem): string[] {
  const bounds = [
    ...(units.some(({ minimum }) => minimum > 0) ? ["below its minimum is raised to it"] : []),
    ...(units.some(({ maximum }) => maximum !== null) ? ["above its maximum is lowered to it"] : []),
  ];
  return [
    `${counted(seats, "seat is", "seats are")} shared among ${counted(units.length, "unit")}, in proportion to the announced figures, ${quote(measure)}.`,
    ...(bounds.length > 0
      ? [`A unit whose share is ${bounds.join(", and one whose share is ")}. The others share the rest in proportion.`]
      : []),
    "Each unit is sure of the whole part of its share. The fraction that is left over is its chance of one more seat.",
  ];
}

export const sharesView: KindView<SharesProblem, SharesOutcome> = {
  noun: (problem) => (isSample(problem) ? "candidate" : "unit"),

  summary(problem) {
    const { seats, units } = problem;
    if (isSample(problem)) return `${grouped(seats)} to be selected from ${counted(units.length, "candidate")}`;
    return `${counted(seats, "seat")} among ${counted(units.length, "unit")}`;
  },

  rules(problem) {
    const rules = isSample(problem) ? sampleRules(problem) : seatRules(problem);
    if (problem.units[0]?.groups.length === 0) return rules;
    const shares = isSample(problem) ? "chances" : "shares";
    return [...rules, `Every group gets the sum of its members’ ${shares}, rounded down or up, whatever is drawn.`];
  },

  problemTable: (problem) => figuresTable(problem, null),
  resultTable: figuresTable,
  odds: sharesPreview,
  entries: sharesEntries,
  results: sharesResults,
  explain: (problem, { seed }) => explainShares(problem, seed),
};
