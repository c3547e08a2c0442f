import {
  type Applicant,
  type Choice,
  type PlacementOutcome,
  type PlacementProblem,
  poolPositions,
} from "../../../shared/kinds/placement/problem.ts";
import { totalPlaces } from "../../../shared/kinds/placement/rules.ts";
import { counted, grouped, listed } from "../../../shared/text.ts";
import { ordinal } from "../../wording/figures.ts";
import type { EntryCases, KindView, NamedTable, ResultCases } from "../view.ts";
import { type ChoiceCase, casesOf } from "./cases.ts";
import { chancesOf } from "./chances.ts";
import { endToEnd } from "./end-to-end.ts";
import { explainPlacement } from "./explain.ts";
import { policyOf } from "./policy.ts";
import { chanceInWords, placementPreview } from "./preview.ts";
import { hasPriorities, hasWeights, named, priorityInWords, tierName } from "./words.ts";

/** A row for each choice of each applicant. */
function problemTable(problem: PlacementProblem): NamedTable {
  const { length, locate } = endToEnd(problem.applicants.map(({ choices }) => choices.length));
  return {
    columns: ["identifier", "choice", "pool", "tier", "priority", "weight", "family"],
    nameColumn: 0,
    length,
    row(row) {
      const [index, rank] = locate(row);
      const { name, choices, weight, family } = problem.applicants[index] as Applicant;
      const { pool, tier } = choices[rank] as Choice;
      return [name, rank + 1, pool, tier, tierName(problem, tier), weight, family ?? ""];
    },
  };
}

/** Each pool's list and then its waiting list, each counted from 1. */
function resultTable({ pools }: PlacementOutcome): NamedTable {
  const lists = pools.flatMap(({ name, placed, waiting }) => [
    { pool: name, result: "placed", names: placed },
    { pool: name, result: "waiting", names: waiting },
  ]);
  const { length, locate } = endToEnd(lists.map(({ names }) => names.length));
  return {
    columns: ["pool", "result", "position", "identifier"],
    nameColumn: 3,
    length,
    row(row) {
      const [list, at] = locate(row);
      const { pool, result, names } = lists[list] as (typeof lists)[number];
      return [pool, result, at + 1, names[at] as string];
    },
  };
}

/** Of an applicant's ranked choices, so many have their chance given. */
const CHANCES_GIVEN = 4;

function entries(problem: PlacementProblem): EntryCases {
  const { applicants, pools, rule } = problem;
  const [namesPriority, namesWeight] = [hasPriorities(problem), hasWeights(problem)];
  const positions = poolPositions(pools);
  const familySizes = new Map<number | null, number>();
  for (const { family } of applicants) if (family !== null) familySizes.set(family, (familySizes.get(family) ?? 0) + 1);
  const priority = (tier: number): string => priorityInWords(problem, tier);

  /** Names at most `most` of the choices. */
  function entry(row: number, most: number): string {
    const { name, choices, weight, family } = applicants[row] as Applicant;
    const { tier } = choices[0] as Choice;
    const isOneTier = choices.every((choice) => choice.tier === tier);
    const each = choices
      .slice(0, most)
      .map((choice) => named(choice.pool) + (isOneTier ? "" : ` (with ${priority(choice.tier)})`));
    const others = (familySizes.get(family) ?? 1) - 1;
    const details = [
      ...(namesPriority && isOneTier ? [priority(tier)] : []),
      ...(namesWeight ? [`a weight of ${grouped(weight)}`] : []),
      ...(others > 0 ? [counted(others, "other member of the family", "other members of the family")] : []),
    ];
    const rest = choices.length > most ? [counted(choices.length - most, "other choice")] : [];
    const where = pools.length > 1 ? ` for ${[...each, ...rest].join(", then ")}` : "";
    return `${name} is entered${where}${details.length > 0 ? `, with ${listed(details)}` : ""}.`;
  }

  return {
    entry: (row) => entry(row, Number.POSITIVE_INFINITY),
    brief: (row) => entry(row, 2),
    chance(row) {
      const { choices } = applicants[row] as Applicant;
      const chanceIn = ({ pool, tier }: Choice): string | null =>
        chanceInWords(chancesOf(problem).groupOf(row, positions.get(pool) as number, tier));
      if (rule === "in-turn" || choices.length === 1) {
        const chance = chanceIn(choices[0] as Choice);
        return chance === null
          ? "Too few applicants are in the same position for the chance to be estimated."
          : `The chance of a place is ${chance}.`;
      }
      const each = choices
        .slice(0, CHANCES_GIVEN)
        .map((choice) => `${chanceIn(choice) ?? "not known"} in ${named(choice.pool)}`);
      return `The chance of a place is ${each.join("; failing that, ")}.`;
    },
  };
}

function results(problem: PlacementProblem, seed: string): ResultCases {
  const cases = casesOf(problem, seed);
  // Somebody with no place waits in all their pools. Under in-turn the last is the open one.
  const mainChoice = (choices: readonly ChoiceCase[]): ChoiceCase =>
    choices.find((each) => each.result === "placed") ?? (choices.at(problem.rule === "in-turn" ? -1 : 0) as ChoiceCase);
  return {
    sentence(row) {
      const { answer, reasons } = cases.of(row);
      return [answer, ...reasons].join(" ");
    },
    brief(row) {
      const { answer, choices } = cases.of(row);
      const waits = choices.filter(({ result }) => result === "waiting").length;
      if (waits <= 2) return answer;
      const { result, pool, position } = mainChoice(choices);
      const [main, others] =
        result === "placed"
          ? [`got a place in ${named(pool)}`, counted(waits, "waiting list")]
          : [
              `is ${ordinal(position as number)} on the waiting list for ${named(pool)}`,
              counted(waits - 1, "other waiting list"),
            ];
      return `${problem.applicants[row]?.name} ${main}, and is on ${others}.`;
    },
    fields(row) {
      const { result, pool, position } = mainChoice(cases.of(row).choices);
      return { result, pool, position };
    },
    working(row) {
      const { name, weight, family } = problem.applicants[row] as Applicant;
      const { answer, reasons, choices } = cases.of(row);
      const pool = choices.find((each) => each.result === "placed")?.pool ?? null;
      return { data: { name, weight, family, pool, choices }, lines: [answer, ...reasons] };
    },
  };
}

export const placementView: KindView<PlacementProblem, PlacementOutcome> = {
  noun: () => "applicant",

  summary(problem) {
    const pools = problem.pools.length > 1 ? ` in ${counted(problem.pools.length, "pool")}` : "";
    return `${counted(totalPlaces(problem), "place")}${pools} among ${counted(problem.applicants.length, "applicant")}`;
  },

  rules: policyOf,
  problemTable,
  resultTable: (_problem, outcome) => resultTable(outcome),
  odds: placementPreview,
  entries,
  results: (problem, { seed }) => results(problem, seed),
  explain: (problem, { seed }) => explainPlacement(problem, seed),
};
