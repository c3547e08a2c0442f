import fc from "fast-check";
import { shares } from "../../../shared/kinds/shares/rules.ts";

/** Each row is [size, minimum, maximum, ...groups]. The units are named A, B, C and so on. */
export function sharesOf(seats: number, rows) {
  const units = rows.map(([size, minimum = 0, maximum = null, ...groups], at) => {
    const name = at < 26 ? String.fromCharCode(65 + at) : `U-${at}`;
    return { groups, maximum, minimum, name, seal: null, size };
  });
  return { kind: "shares", measure: "Population", rule: "systematic", seats, units };
}

export function isFeasible(problem) {
  try {
    return Boolean(shares.parse(problem));
  } catch {
    return false;
  }
}

/** Small and huge sizes side by side, so that both bounds bite and sums pass 2^53. */
const row = (levels: number) =>
  fc
    .tuple(
      fc.oneof(fc.nat(12), fc.nat(5000), fc.maxSafeNat()),
      fc.constantFrom(0, 0, 1, 3),
      fc.constantFrom(null, 0, 1, 1, 2, 9),
      fc.array(fc.constantFrom("x", "y", "z"), { minLength: levels, maxLength: levels }),
    )
    .map(([size, minimum, room, groups]) => [size, minimum, room === null ? null : minimum + room, ...groups]);

export const problems = fc
  .nat(4)
  .chain((levels) =>
    fc.tuple(fc.array(row(levels), { minLength: 1, maxLength: 14 }), fc.oneof(fc.nat(25), fc.maxSafeNat())),
  )
  .map(([rows, spare]) =>
    sharesOf(
      rows.reduce((seats, [, minimum]) => seats + minimum, spare),
      rows,
    ),
  )
  .filter(isFeasible);

/** Every group's total of `values`, which has one for each unit, under its path. */
export function groupTotals({ units }, values) {
  const totals = new Map<string, bigint>();
  units.forEach(({ groups }, index) => {
    for (let level = 1; level <= groups.length; level++) {
      const path = groups.slice(0, level).join("/");
      totals.set(path, (totals.get(path) ?? 0n) + BigInt(values[index]));
    }
  });
  return totals;
}
