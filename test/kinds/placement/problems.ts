import fc from "fast-check";
import { sha256 } from "../../../shared/crypto/hash.ts";

/** Placements for tests: small ones written by hand, and random ones. */

export const seedAt = (number: number) => sha256(`seed ${number}`);

export const pool = (name: string, places: number, more = {}) => ({ drum: 1, name, places, spill: null, ...more });

/** A choice is a pool's name, or `[name, tier]`. */
export const applicant = (name: string, choices, more = {}) => ({
  choices: choices.map((each) => (Array.isArray(each) ? { pool: each[0], tier: each[1] } : { pool: each, tier: 1 })),
  family: null,
  name,
  seal: null,
  weight: 1,
  ...more,
});

export const placementOf = (pools, applicants, more = {}) => ({
  applicants,
  families: null,
  kind: "placement",
  pools,
  rule: "in-turn",
  tiers: [],
  ...more,
});

export const many = (count: number, make) => Array.from({ length: count }, (_, at) => make(at));

export const anySeed = fc.nat().map(seedAt);

const upTo = (max: number, min = 1) => fc.integer({ min, max });

export function anyPlacement(rule: "in-turn" | "by-choice", mostPools = 5, mostApplicants = 14) {
  const inTurn = rule === "in-turn";
  const anyFamilies = fc.record({
    lastPlace: fc.constantFrom("split", "skip", "overfill", "apart"),
    tickets: fc.constantFrom("each", "one"),
    tier: fc.option(upTo(3), { freq: 3 }),
  });
  return fc.tuple(upTo(mostPools), inTurn ? fc.option(anyFamilies) : fc.constant(null)).chain(([count, families]) => {
    const names = many(count, (at) => `P${at}`);
    const anyPool = fc.record({ drum: upTo(2), places: upTo(4, 0), spillBy: upTo(inTurn ? 2 : 0, 0) });
    const anyApplicant = fc.record({
      pools: (inTurn ? fc.subarray : fc.shuffledSubarray)(names, { minLength: 1 }),
      tiers: fc.array(upTo(3), { minLength: count, maxLength: count }),
      family: families ? fc.option(upTo(4), { freq: 3 }) : fc.constant(null),
      weight: fc.constantFrom(1, 1, 2, 7, 1_000_000_000),
    });
    return fc
      .tuple(
        fc.array(anyPool, { minLength: count, maxLength: count }),
        fc.array(anyApplicant, { minLength: 1, maxLength: mostApplicants, size: "max" }),
      )
      .map(([pools, applicants]) =>
        placementOf(
          pools.map(({ drum, places, spillBy }, at) =>
            pool(names[at], places, { drum, spill: (spillBy > 0 && names[at + spillBy]) || null }),
          ),
          applicants.map(({ pools, tiers, family, weight }, at) =>
            applicant(
              `A-${at}`,
              pools.map((name, rank) => [name, tiers[rank]]),
              { family, weight },
            ),
          ),
          { rule, families },
        ),
      );
  });
}

export const eitherPlacement = fc.oneof(anyPlacement("in-turn"), anyPlacement("by-choice"));
