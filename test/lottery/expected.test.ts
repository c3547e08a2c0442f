import fc from "fast-check";
import { expect, test } from "vitest";
import { expectedSeats } from "../../server/library.ts";
import { expectedOf } from "../../shared/kinds/apportionment/expected.ts";
import { formatDecimal, formatFraction, formatPercent, sum } from "../../shared/lottery/fraction.ts";
import { shortfallsOf } from "../../verifier/kinds/apportionment/shortfall.ts";
import { problemOf } from "../support/forge.ts";
import { isFeasible, problems } from "./problems.ts";

const expected = (...problem) => expectedSeats(problemOf(...problem)).map((unit) => unit.expected);

/** The paper's §4 as it is told: pin whoever falls below their floor, share the rest anew, and repeat. */
function inRounds({ rule, seats, units }) {
  const people = units.map((unit) => BigInt(unit.population));
  const floors = units.map((unit, index) => {
    const lowerQuota = rule === "equal" ? 0n : (BigInt(seats) * people[index]) / sum(people);
    return lowerQuota > unit.minimum ? lowerQuota : BigInt(unit.minimum);
  });
  const pinned = new Set();
  for (let rounds = 0; ; rounds++) {
    const left = BigInt(seats) - sum(floors.filter((_, index) => pinned.has(index)));
    const denominator = sum(people.filter((_, index) => !pinned.has(index)));
    const below = units.flatMap((_, index) =>
      !pinned.has(index) && left * people[index] < floors[index] * denominator ? index : [],
    );
    for (const index of below) pinned.add(index);
    if (below.length > 0) continue;
    const share = (index) =>
      pinned.has(index) ? `${floors[index]}/1` : formatFraction({ numerator: left * people[index], denominator });
    return { rounds, shares: units.map((_, index) => share(index)) };
  }
}

test("with no small unit, every rule gives the quotas", () => {
  for (const rule of ["keep-quota", "equal", "scaled"])
    expect(expected([5, 3, 2], 7, 1, rule)).toEqual(["7/2", "21/10", "7/5"]);
});

test("the three rules, worked by hand for quotas 0.4, 2.1, 2.7 and 4.8", () => {
  const people = [4, 21, 27, 48];
  // γ = 9/9.6 would leave the second unit 1.97 seats.
  expect(expected(people, 10, 1, "equal")).toEqual(["1/1", "63/32", "81/32", "9/2"]);
  // Pinned at 2, it leaves 7 seats for 75 people.
  expect(expected(people, 10, 1, "keep-quota")).toEqual(["1/1", "2/1", "63/25", "112/25"]);
  // One spare seat for fractions 0.1, 0.7 and 0.8.
  expect(expected(people, 10, 1, "scaled")).toEqual(["1/1", "33/16", "39/16", "9/2"]);
});

test("(1, 1, 7) with 3 seats and minimum 1 is refused with the way out, and that way works", () => {
  for (const rule of ["keep-quota", "scaled"])
    expect(() => expected([1, 1, 7], 3, 1, rule)).toThrow(/takes 4 seats.* has 3.*cannot be met\.$/);
  expect(expected([1, 1, 7], 3, 1, "equal")).toEqual(["1/1", "1/1", "1/1"]);
});

test("a unit with nobody in it gets its minimum, and a minimum may pass the upper quota", () => {
  for (const rule of ["keep-quota", "equal", "scaled"])
    expect(expected([0, 0, 3, 3, 3], 5, [0, 2, 0, 0, 0], rule)).toEqual(["0/1", "2/1", "1/1", "1/1", "1/1"]);
});

test("the units that are pinned are exactly those whom the paper's rounds pin", () => {
  let mostRounds = 0;
  const crowded = fc
    .tuple(
      fc.array(fc.nat(400), { minLength: 8, maxLength: 30 }),
      fc.integer({ min: 8, max: 70 }),
      fc.constantFrom("keep-quota", "equal"),
    )
    .map(([people, seats, rule]) => problemOf(people, seats, 1, rule))
    .filter(isFeasible);
  fc.assert(
    fc.property(
      fc.oneof(
        problems.filter(({ rule }) => rule !== "scaled"),
        crowded,
      ),
      (problem) => {
        const { rounds, shares } = inRounds(problem);
        mostRounds = Math.max(mostRounds, rounds);
        expect(expectedSeats(problem).map((unit) => unit.expected)).toEqual(shares);
      },
    ),
    { numRuns: 1000 },
  );
  expect(mostRounds).toBeGreaterThanOrEqual(4);
});

test("units whose people per seat differ by one part in 2^104 are pinned in the right order", () => {
  const [big, bigger] = [2 ** 52 - 2, 2 ** 52 - 1];
  for (const order of [
    [0, 1],
    [1, 0],
  ]) {
    const people = order.map((index) => [bigger, 2 ** 52][index]);
    const minimums = order.map((index) => [big, bigger][index]);
    const problem = problemOf([...people, 0], big + bigger + 1, [...minimums, 1], "equal");
    expect(expectedSeats(problem).map((unit) => unit.expected)).toEqual([...minimums, 1].map((seats) => `${seats}/1`));
  }
});

test("expected seats sum to the house, and none is below its minimum", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      const { numerators, denominator } = expectedOf(problem);
      expect(sum(numerators)).toBe(BigInt(problem.seats) * denominator);
      expect(problem.units.filter((unit, index) => numerators[index] < BigInt(unit.minimum) * denominator)).toEqual([]);
    }),
    { numRuns: 500 },
  );
});

test("bound (4.4) counts a gap of more than a seat as 1, and is exact for one unit at risk", () => {
  const shortfalls = (problem) => {
    const { units, bound, isExact } = shortfallsOf(problem, expectedOf(problem));
    return {
      at: units.map(({ name, chance }) => `${name} ${formatFraction(chance)}`),
      bound: formatFraction(bound),
      isExact,
    };
  };
  expect(shortfalls(problemOf([4, 21, 27, 48], 10, 1, "equal"))).toEqual({
    at: ["unit 2 1/32"],
    bound: "1/32",
    isExact: true,
  });
  expect(shortfalls(problemOf([0, 0, 0, 9], 5, 1, "equal"))).toEqual({
    at: ["unit 4 1/1"],
    bound: "1/1",
    isExact: true,
  });
  expect(shortfalls(problemOf([0, 1, 1], 4, 1, "equal"))).toEqual({
    at: ["unit 2 1/2", "unit 3 1/2"],
    bound: "1/1",
    isExact: false,
  });
  expect(shortfalls(problemOf([4, 21, 27, 48], 10, 1)).at).toEqual([]);
});

test("a displayed number never looks whole, impossible or certain unless it is", () => {
  const of = (numerator, denominator) => ({ numerator: BigInt(numerator), denominator: BigInt(denominator) });
  expect([of(2, 3), of(99997, 10000), of(6, 2), of(1, 300000)].map((each) => formatDecimal(each, 3))).toEqual([
    "0.667",
    "9.9997",
    "3.000",
    "0.000003",
  ]);
  expect(
    [of(0, 1), of(1, 1), of(3001, 10000), of(1, 10000), of(9999, 10000)].map((each) => formatPercent(each)),
  ).toEqual(["0.0%", "100.0%", "30.0%", "0.01%", "99.99%"]);
});
