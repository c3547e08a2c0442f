import * as z from "zod/mini";
import { Violation } from "../../faults.ts";
import { sum } from "../../lottery/fraction.ts";
import { isObject, list, name, parseShape, whole } from "../../shapes.ts";
import { counted, quote } from "../../text.ts";
import { type Kind, MAX_ROWS, requireDistinctNames } from "../kind.ts";
import { drawSeats } from "./draw.ts";
import { type ApportionmentProblem, expectedOf, floorsOf, RULES } from "./expected.ts";

export interface ApportionmentOutcome {
  kind: "apportionment";
  units: { name: string; seats: number }[];
}

export const unitSchema = z.strictObject({ minimum: whole(), name, population: whole() });

export const apportionmentSchema = z.strictObject({
  kind: z.literal("apportionment"),
  rule: z.enum(RULES),
  seats: whole(1),
  units: list(unitSchema, 1, MAX_ROWS),
});

/** Valid, though perhaps not feasible under its rule. */
export function parseApportionment(document: unknown): ApportionmentProblem {
  const problem = parseShape(apportionmentSchema, document, "the problem");
  requireDistinctNames(problem.units, "units");
  if (problem.units.every((unit) => unit.population === 0)) {
    throw new Violation("no-population", "Every population is 0, so there is nothing to share seats by.");
  }
  const minimums = problem.units.reduce((total, unit) => total + BigInt(unit.minimum), 0n);
  if (minimums > problem.seats) {
    throw new Violation(
      "minimums-exceed-seats",
      `The minimums add up to ${counted(minimums, "seat")}, but the house has ${problem.seats}.`,
    );
  }
  return problem;
}

/** The feasibility test of the paper's §2: Σ max(lᵢ, ⌊qᵢ⌋) ≤ r. */
function requireFeasible(problem: ApportionmentProblem): void {
  const promised = sum(floorsOf(problem));
  if (promised <= problem.seats) return;
  throw new Violation(
    "infeasible",
    `Giving every unit both its minimum and its lower quota takes ${counted(promised, "seat")}, but the ` +
      `house has ${problem.seats}, so the rule ${problem.rule} cannot be met.`,
  );
}

/** For any outcome that lists each unit with its seats. */
export function disputeSeats(
  { units }: Record<string, unknown>,
  actual: Pick<ApportionmentOutcome, "units">,
): string | null {
  if (!Array.isArray(units)) return null;
  for (const [index, unit] of actual.units.entries()) {
    const claimed: unknown = units[index];
    if (!isObject(claimed) || claimed.name !== unit.name) return `${unit.name} is not in its place in the outcome.`;
    if (claimed.seats !== unit.seats) {
      const given = `${quote(claimed.seats)} ${claimed.seats === 1 ? "seat" : "seats"}`;
      return `${unit.name} is given ${given}; the seed gives ${unit.seats}.`;
    }
  }
  return null;
}

export const apportionment: Kind<ApportionmentProblem, ApportionmentOutcome> = {
  isNewer: ({ rule }) => typeof rule === "string" && !RULES.some((known) => known === rule),

  parse(document) {
    const problem = parseApportionment(document);
    requireFeasible(problem);
    return problem;
  },

  draw(problem, seed) {
    const seats = drawSeats(problem.units, expectedOf(problem), seed);
    const units = problem.units.map((unit, index) => ({ name: unit.name, seats: seats[index] as number }));
    return { kind: "apportionment", units };
  },

  dispute: disputeSeats,

  identity: ({ seats, units }) => [`${seats}`, ...units.map((unit) => `${unit.name}\t${unit.population}`)],

  rows: ({ units }) => units,
};
