import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { drawFromSeed } from "../../server/library.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { drawnOrder } from "../../shared/kinds/apportionment/draw.ts";
import { expectedOf, quotasOf, RULES } from "../../shared/kinds/apportionment/expected.ts";
import { formatFraction, lowestTerms, sum } from "../../shared/lottery/fraction.ts";
import { ticketOrder } from "../../shared/lottery/order.ts";
import { awardSeats } from "../../shared/lottery/rounding.ts";
import { stretchesOf } from "../../verifier/kinds/apportionment/stretches.ts";
import { problemOf } from "../support/forge.ts";
import { isFeasible, problems, seeds } from "./problems.ts";

const seatsOf = (problem, seed) => drawFromSeed(problem, seed).units.map((unit) => unit.seats);

function* permutations(items) {
  if (items.length === 0) yield [];
  for (const item of items)
    for (const rest of permutations(items.filter((other) => other !== item))) yield [item, ...rest];
}

/**
 * Every outcome, with how many of the equally likely cases give it. The running sums are multiples of 1/D, so
 * the outcome is constant while U stays between two such multiples, and one U from each interval stands for it.
 */
function enumerate(problem, orders = [...permutations(problem.units.map((_, index) => index))]) {
  const expected = expectedOf(problem);
  const { denominator: D } = expected;
  const counts = new Map<string, bigint>();
  for (const order of orders) {
    for (let step = 0n; step < D; step++) {
      const outcome = awardSeats(expected, order, { numerator: 2n * step + 1n, denominator: 2n * D }).join();
      counts.set(outcome, (counts.get(outcome) ?? 0n) + 1n);
    }
  }
  return { counts, cases: BigInt(orders.length) * D };
}

const chances = ({ counts, cases }) =>
  Object.fromEntries(
    [...counts].map(([outcome, count]) => [outcome, formatFraction({ numerator: count, denominator: cases })]),
  );

describe("fairness, by enumerating every order and every interval of U", () => {
  function expectFair(problem) {
    const { counts, cases } = enumerate(problem);
    const { numerators, denominator } = expectedOf(problem);
    const totals = problem.units.map((_, index) =>
      sum([...counts].map(([outcome, count]) => BigInt(outcome.split(",")[index]) * count)),
    );
    expect(totals.map((numerator) => lowestTerms({ numerator, denominator: cases }))).toEqual(
      numerators.map((numerator) => lowestTerms({ numerator, denominator })),
    );
  }

  test("every problem of three units with up to 4 people each and up to 5 seats, under each rule", () => {
    let count = 0;
    for (let code = 1; code < 125; code++) {
      const people = [...code.toString(5).padStart(3, "0")].map(Number);
      const all = [1, 2, 3, 4, 5].flatMap((seats) =>
        RULES.flatMap((rule) => [0, 1].map((minimum) => problemOf(people, seats, minimum, rule))),
      );
      for (const problem of all.filter(isFeasible)) {
        expectFair(problem);
        count++;
      }
    }
    expect(count).toBeGreaterThan(2500);
  });

  test.each(RULES)("five units with minimums of their own, under %s", (rule) =>
    expectFair(problemOf([4, 21, 27, 48, 0], 12, [1, 0, 2, 1, 1], rule)),
  );

  test("four equal units and two seats: each pair has 1/6, which no fixed order gives", () => {
    const problem = problemOf([1, 1, 1, 1], 2);
    const pairs = ["1,1,0,0", "1,0,1,0", "1,0,0,1", "0,1,1,0", "0,1,0,1", "0,0,1,1"];
    expect(chances(enumerate(problem))).toEqual(Object.fromEntries(pairs.map((pair) => [pair, "1/6"])));
    expect(chances(enumerate(problem, [[0, 1, 2, 3]]))).toEqual({ "1,0,1,0": "1/2", "0,1,0,1": "1/2" });
  });

  test("seeds reach every order and every pair, about equally often", () => {
    const problem = problemOf([1, 1, 1, 1], 2);
    const tally = (label) => {
      const counts = new Map();
      for (let n = 0; n < 12_000; n++) {
        const key = label(sha256(`${n}`)).join();
        counts.set(key, (counts.get(key) ?? 0) + 1);
      }
      return [...counts.values()];
    };
    // Each allowance is over four standard deviations.
    const orders = tally((seed) => drawnOrder(problem.units, seed));
    expect(orders.map((count) => Math.abs(count - 500) < 100)).toEqual(new Array(24).fill(true));
    expect(tally((seed) => seatsOf(problem, seed)).map((count) => Math.abs(count - 2000) < 180)).toEqual(
      new Array(6).fill(true),
    );
  });
});

test("a stretch holds its left end and not its right, to the last bit of U", () => {
  const halves = expectedOf(problemOf([1, 1], 1));
  const at = (numerator) => awardSeats(halves, [0, 1], { numerator, denominator: 2n ** 256n });
  expect([0n, 1n, 2n ** 255n, 2n ** 255n + 1n, 2n ** 256n - 1n].map(at)).toEqual([
    [1, 0],
    [0, 1],
    [0, 1],
    [1, 0],
    [1, 0],
  ]);
  // At U = 0 the first unit's stretch [0, 0) is empty, and holds nothing.
  expect(awardSeats(expectedOf(problemOf([2, 1, 1], 2)), [0, 1, 2], { numerator: 0n, denominator: 1n })).toEqual([
    1, 1, 0,
  ]);
});

test("tickets that start alike are ordered by their later digits", () => {
  const tickets = ["abcdef09", "abcdef01", "0bcdef05", "ffffffff", "abcdef05"].map((start) => start.padEnd(64, "0"));
  expect(ticketOrder(tickets)).toEqual([2, 1, 4, 0, 3]);
});

describe("for any problem and seed", () => {
  const always = (check) => fc.assert(fc.property(problems, seeds, check), { numRuns: 400 });

  test("seats sum to the house, and minimums and quota hold", () =>
    always((problem, seed) => {
      const seats = seatsOf(problem, seed).map(BigInt);
      expect(sum(seats)).toBe(BigInt(problem.seats));
      const { numerators, denominator } = quotasOf(problem);
      problem.units.forEach(({ minimum }, index) => {
        const upperQuota = (numerators[index] + denominator - 1n) / denominator;
        expect(seats[index]).toBeGreaterThanOrEqual(minimum);
        expect(seats[index]).toBeLessThanOrEqual(upperQuota > minimum ? upperQuota : minimum);
        if (problem.rule !== "equal") expect(seats[index]).toBeGreaterThanOrEqual(numerators[index] / denominator);
      });
    }));

  test("the order of the rows does not matter", () =>
    always((problem, seed) => {
      const shuffled = problem.units.toSorted((a, b) => (sha256(a.name + seed) < sha256(b.name + seed) ? -1 : 1));
      const byName = (units) =>
        Object.fromEntries(drawFromSeed({ ...problem, units }, seed).units.map(({ name, seats }) => [name, seats]));
      expect(byName(shuffled)).toEqual(byName(problem.units));
    }));

  test("the draw agrees with the running sums, taken literally", () =>
    always((problem, seed) => {
      const stretches = [...stretchesOf(problem, seed)];
      const tickets = stretches.map(({ unit }) =>
        createHash("sha256").update(`allot/v1/ticket\n${seed}\n${unit.name}\n`).digest("hex"),
      );
      expect(tickets).toEqual(tickets.toSorted());
      const seats = seatsOf(problem, seed);
      for (const { index, expected, holds } of stretches) {
        expect(BigInt(seats[index])).toBe(expected.numerator / expected.denominator + (holds === null ? 0n : 1n));
      }
    }));
});
