import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { allocate, METHODS, methodNamed, methodResult, seatRanges } from "../../server/analysis/fixed.ts";
import { selectStrongest } from "../../server/analysis/select.ts";
import { problemOf, problems } from "./problems.ts";

/** The strength of a claim as [numerator, denominator], straight from the paper's Table 2. */
function strength(problem, method, index, held) {
  const [p, b] = [BigInt(problem.units[index].population), BigInt(held)];
  const total = problem.units.reduce((sum, unit) => sum + BigInt(unit.population), 0n);
  return {
    adams: [p, b],
    dean: [p * (2n * b + 1n), 2n * b * (b + 1n)],
    hill: [p * p, b * (b + 1n)],
    webster: [2n * p, 2n * b + 1n],
    jefferson: [p, b + 1n],
    hamilton: [BigInt(problem.seats) * p - b * total, total],
  }[method];
}

const compare = ([a, b], [c, d]) => (b === 0n && d === 0n ? a - c : a * d - c * b);
const peopled = (problem) => problem.units.flatMap((unit, index) => (unit.population > 0 ? [index] : []));

/** One round for each strength of claim, the strongest first. */
function seatBySeat(problem, method) {
  const seats = problem.units.map((unit) => unit.minimum);
  let left = seats.reduce((rest, held) => rest - held, problem.seats);
  while (left > 0) {
    const claims = peopled(problem).map((index) => ({ index, claim: strength(problem, method, index, seats[index]) }));
    const best = claims.filter(({ claim }) => claims.every((other) => compare(claim, other.claim) >= 0n));
    for (const { index } of best.slice(0, left)) seats[index]++;
    if (best.length > left) return { seats, tied: best.map(({ index }) => index), contested: left };
    left -= best.length;
  }
  return { seats, tied: [], contested: 0 };
}

const nearPowers = fc.tuple(fc.constantFrom(2 ** 26, 2 ** 51, 2 ** 52, 3 * 2 ** 51), fc.nat(3)).map(([a, b]) => a + b);
const anySize = fc.oneof(fc.nat(5), fc.nat(), fc.maxSafeNat(), nearPowers);

describe.each(METHODS)("%s", (method) => {
  const result = (populations, seats, minimum = 0) => {
    const problem = problemOf(populations, seats, minimum);
    return methodResult(problem, allocate(problem, method));
  };

  test.each([
    ["small populations, where ties abound", problems(fc.nat(12), fc.nat(30))],
    ["populations of any size", problems(anySize, fc.nat(30))],
    ["many units", problems(fc.nat(3000), fc.nat(90), 40)],
  ])("agrees with handing out seats one by one: %s", (_, cases) => {
    fc.assert(
      fc.property(cases, (problem) => {
        expect(allocate(problem, method)).toEqual(seatBySeat(problem, method));
      }),
      { numRuns: 300 },
    );
  });

  test("in a house of any size, no claim refused is stronger than one granted", () => {
    const check = (problem) => {
      const allocation = allocate(problem, method);
      expect(allocation.seats.reduce((sum, held) => sum + BigInt(held), 0n)).toBe(BigInt(problem.seats));
      const level = new Set<number>();
      for (const holder of peopled(problem)) {
        if (allocation.seats[holder] === problem.units[holder].minimum) continue;
        const granted = strength(problem, method, holder, allocation.seats[holder] - 1);
        for (const rival of peopled(problem)) {
          const order = compare(granted, strength(problem, method, rival, allocation.seats[rival]));
          expect(order >= 0n).toBe(true);
          if (order === 0n) level.add(holder).add(rival);
        }
      }
      expect(new Set(allocation.tied)).toEqual(level);
    };
    fc.assert(fc.property(problems(anySize, fc.oneof(fc.constant(1e9), fc.maxSafeNat())), check), { numRuns: 300 });
    check(problemOf([1, 2 ** 53 - 1, 7, 1000], 2 ** 53 - 1, [2 ** 52, 0, 2 ** 51, 0]));
    check(problemOf([1, 2 ** 53 - 1, 7], 2 ** 53 - 1, [2 ** 53 - 3, 0, 0]));
  });

  test("tells apart claims that floating point confuses", () => {
    expect(result([1, 5_999_999, 4_000_000], 1)).toEqual({ seats: [0, 1, 0], ties: [] });
    expect(result([500_001, 500_002], 1)).toEqual({ seats: [0, 1], ties: [] });
    expect(result([2 ** 52, 2 ** 52 + 1], 1)).toEqual({ seats: [0, 1], ties: [] });
  });

  test("names who is tied, and for how many seats", () => {
    expect(result([3, 3, 4], 2)).toEqual({ seats: [1, 0, 1], ties: [{ units: ["A", "B"], seats: 1 }] });
    expect(result([7, 7, 7, 7, 7], 3).ties).toEqual([{ units: ["A", "B", "C", "D", "E"], seats: 3 }]);
    expect(seatRanges(allocate(problemOf([3, 3, 4], 2), method))).toEqual({ least: [0, 0, 1], most: [1, 1, 1] });
  });

  test("gives a unit with no people its minimum and no more", () => {
    expect(result([0, 5], 4).seats).toEqual([0, 4]);
    expect(result([0, 5], 4, 1).seats).toEqual([1, 3]);
  });

  test("answers when minimums and lower quotas cannot both be met", () => {
    expect(result([1, 1, 7], 3, 1)).toEqual({ seats: [1, 1, 1], ties: [] });
  });
});

test("selection stays quick when every pivot is the weakest claim", () => {
  const claims: number[] = [];
  for (let claim = 4000; claim > 0; claim--) claims.splice((claims.length + 1) >> 1, 0, claim);
  let comparisons = 0;
  const selection = selectStrongest(claims, 1, (a, b) => {
    comparisons++;
    return a - b;
  });
  expect(selection).toEqual({ won: [], level: [4000], places: 1 });
  expect(comparisons).toBeLessThan(100 * claims.length);
});

test.each([
  ["D’Hondt", "jefferson"],
  ["dhondt", "jefferson"],
  ["Sainte-Laguë", "webster"],
  ["sainte-lague", "webster"],
  ["Huntington–Hill", "hill"],
  ["largest-remainders", "hamilton"],
  ["ADAMS", "adams"],
])("%s is %s", (name, method) => {
  expect(methodNamed(name)).toBe(method);
});

test("an unknown method is refused with the known ones", () => {
  expect(() => methodNamed("droop")).toThrow(/No method is called "droop".*jefferson \(D'Hondt\)/);
});
