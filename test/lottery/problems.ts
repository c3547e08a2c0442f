import fc from "fast-check";
import { RULES } from "../../shared/kinds/apportionment/expected.ts";
import { apportionment } from "../../shared/kinds/apportionment/rules.ts";
import { problemOf } from "../support/forge.ts";

export function isFeasible(problem) {
  try {
    return Boolean(apportionment.parse(problem));
  } catch {
    return false;
  }
}

export const seeds = fc.uint8Array({ minLength: 32, maxLength: 32 }).map((bytes) => Buffer.from(bytes).toString("hex"));

/** Small and huge populations side by side, so that minimums bite and sums pass 2^53. */
const population = fc.oneof(fc.nat(12), fc.nat(5000), fc.maxSafeNat());
const unit = fc.tuple(population, fc.constantFrom(0, 1, 1, 2, 5));

export const problems = fc
  .tuple(
    fc.array(unit, { minLength: 1, maxLength: 12 }),
    fc.oneof(fc.integer({ min: 1, max: 90 }), fc.maxSafeNat()),
    fc.constantFrom(...RULES),
  )
  .map(([units, seats, rule]) =>
    problemOf(
      units.map(([people]) => people),
      seats,
      units.map(([, minimum]) => minimum),
      rule,
    ),
  )
  .filter(isFeasible);
