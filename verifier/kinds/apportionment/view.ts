import {
  type ApportionmentProblem,
  expectedOf,
  type Rule,
  totalPopulation,
  type Unit,
} from "../../../shared/kinds/apportionment/expected.ts";
import type { ApportionmentOutcome } from "../../../shared/kinds/apportionment/rules.ts";
import { formatDecimal, shareAt } from "../../../shared/lottery/fraction.ts";
import { counted } from "../../../shared/text.ts";
import type { KindView } from "../view.ts";
import { unitEntries, unitResults } from "./cases.ts";
import { explainSeats } from "./explain.ts";
import { apportionmentPreview } from "./preview.ts";

/** Who gives up the seats that raise a small unit to its minimum. */
export const RULE_WORDS: Record<Rule, string> = {
  "keep-quota": "the others pay for that in proportion to population, but none drops below the whole part of its quota",
  equal: "the others pay for that in proportion to population, even if one drops below the whole part of its quota",
  scaled: "the others pay for that out of their fractions, each of which shrinks in the same proportion",
};

export const apportionmentView: KindView<ApportionmentProblem, ApportionmentOutcome> = {
  noun: () => "unit",

  summary: ({ rule, seats, units }) => `${counted(seats, "seat")} among ${counted(units.length, "unit")}, rule ${rule}`,

  rules: ({ rule, seats, units }) => [
    `${counted(seats, "seat is", "seats are")} shared among ${counted(units.length, "unit")}. A unit’s quota is its exact share of them, by population.`,
    ...(units.some(({ minimum }) => minimum > 0)
      ? [`A unit whose quota is below its minimum is raised to it. Under the rule ${rule}, ${RULE_WORDS[rule]}.`]
      : []),
    "Each unit is sure of the whole part of its share. The fraction that is left over is its chance of one more seat.",
  ],

  problemTable(problem) {
    const expected = expectedOf(problem);
    return {
      columns: ["name", "population", "minimum", "expected seats"],
      nameColumn: 0,
      length: problem.units.length,
      row(index) {
        const { name, population, minimum } = problem.units[index] as Unit;
        return [name, population, minimum, formatDecimal(shareAt(expected, index), 4)];
      },
    };
  },

  resultTable(problem, outcome) {
    const total = totalPopulation(problem.units);
    return {
      columns: ["name", "population", "minimum", "quota", "seats"],
      nameColumn: 0,
      length: problem.units.length,
      row(index) {
        const unit = problem.units[index] as Unit;
        const { seats } = outcome.units[index] as { seats: number };
        const quota = { numerator: BigInt(problem.seats) * BigInt(unit.population), denominator: total };
        return [unit.name, unit.population, unit.minimum, formatDecimal(quota, 4), seats];
      },
    };
  },

  odds: apportionmentPreview,
  entries: unitEntries,
  results: unitResults,
  explain: (problem, { seed }) => explainSeats(problem, seed),
};
