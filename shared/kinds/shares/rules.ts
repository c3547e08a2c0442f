import * as z from "zod/mini";
import { Violation } from "../../faults.ts";
import { sumOf } from "../../lottery/fraction.ts";
import { list, name, parseShape, whole } from "../../shapes.ts";
import { counted, grouped, quote } from "../../text.ts";
import { disputeSeats } from "../apportionment/rules.ts";
import { type Kind, requireDistinctNames } from "../kind.ts";
import { requireSoundSeals, sealSchema } from "../seals.ts";
import { drawShares } from "./draw.ts";
import { expectedShares, type SharesProblem, type SharesUnit } from "./expected.ts";

/** Seats between a minimum and a maximum, fair to groups of units too; or a sample (protocol §2). */

export const MAX_UNITS = 1_000_000;
export const MAX_LEVELS = 4;

export interface SharesOutcome {
  kind: "shares";
  units: { name: string; seats: number }[];
}

const GROUPS_RULE = `a list of 0 to ${MAX_LEVELS} names`;

export const sharesUnitSchema = z.strictObject({
  groups: z.array(name, { error: GROUPS_RULE }).check(z.maxLength(MAX_LEVELS, { error: GROUPS_RULE })),
  maximum: z.nullable(whole()),
  minimum: whole(),
  name,
  seal: sealSchema,
  size: whole(),
});

export const sharesSchema = z.strictObject({
  kind: z.literal("shares"),
  measure: name,
  rule: z.literal("systematic"),
  seats: whole(1),
  units: list(sharesUnitSchema, 1, MAX_UNITS),
});

/** A sample is a problem in which no unit can get more than one seat: each is selected, or is not. */
export function isSample({ units }: SharesProblem): boolean {
  return units.every(({ maximum }) => maximum !== null && maximum <= 1);
}

/** The fewest and the most seats that the units can take. A unit of size zero never gets more than its minimum. */
export function seatLimits(units: readonly SharesUnit[]): { fewest: bigint; most: bigint | null } {
  const mostOf = ({ maximum, minimum, size }: SharesUnit): number | null => (size === 0 ? minimum : maximum);
  const isUnbounded = units.some((unit) => mostOf(unit) === null);
  return {
    fewest: sumOf(units, ({ minimum }) => minimum),
    most: isUnbounded ? null : sumOf(units, (unit) => mostOf(unit) as number),
  };
}

function requireSoundUnits(units: readonly SharesUnit[]): void {
  const levels = (units[0] as SharesUnit).groups.length;
  for (const { groups, maximum, minimum, name } of units) {
    if (groups.length !== levels) {
      throw new Violation(
        "uneven-groups",
        `${quote(name)} is in ${counted(groups.length, "group")}, but the first unit is in ${levels}. ` +
          "Every unit must be in one group at each level.",
      );
    }
    if (maximum !== null && maximum < minimum) {
      throw new Violation(
        "maximum-below-minimum",
        `${quote(name)} has a maximum of ${grouped(maximum)}, which is below its minimum of ${grouped(minimum)}.`,
      );
    }
  }
  if (units.every((unit) => unit.size === 0)) {
    throw new Violation("no-population", "Every size is 0, so there is nothing to share seats by.");
  }
}

function requireFeasible(problem: SharesProblem): void {
  const { seats, units } = problem;
  const { fewest, most } = seatLimits(units);
  if (fewest > seats) {
    throw new Violation(
      "minimums-exceed-seats",
      isSample(problem)
        ? `${grouped(fewest)} candidates are certain to be selected, but the sample is of ${grouped(seats)}. Make fewer of them certain, or select at least ${grouped(fewest)}.`
        : `The minimums add up to ${counted(fewest, "seat")}, but there ${seats === 1 ? "is" : "are"} only ${grouped(seats)}. Lower the minimums, or share at least ${grouped(fewest)}.`,
    );
  }
  if (most !== null && most < seats) {
    const zeros = units.some((unit) => unit.size === 0) ? " A unit of size 0 gets only its minimum." : "";
    throw new Violation(
      "seats-exceed-maximums",
      isSample(problem)
        ? `Only ${counted(most, "candidate has", "candidates have")} any chance, and none can be selected twice, but the sample is of ${grouped(seats)}. Add candidates, or select at most ${grouped(most)}.`
        : `The maximums leave room for ${counted(most, "seat")}, but there are ${grouped(seats)} to share.${zeros} Raise the maximums, or share at most ${grouped(most)}.`,
    );
  }
}

export const shares: Kind<SharesProblem, SharesOutcome> = {
  isNewer: ({ rule }) => typeof rule === "string" && rule !== "systematic",

  parse(document) {
    const problem = parseShape(sharesSchema, document, "the problem");
    requireDistinctNames(problem.units, "units");
    requireSoundSeals(problem.units, "units");
    requireSoundUnits(problem.units);
    requireFeasible(problem);
    return problem;
  },

  draw(problem, seed) {
    const seats = drawShares(problem.units, expectedShares(problem), seed);
    const units = problem.units.map((unit, index) => ({ name: unit.name, seats: seats[index] as number }));
    return { kind: "shares", units };
  },

  dispute: disputeSeats,

  identity: ({ seats, units }) => [`${seats}`, ...units.map((unit) => `${unit.name}\t${unit.size}`)],

  rows: ({ units }) => units,
};
