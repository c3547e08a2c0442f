import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sha256 } from "../../../shared/crypto/hash.ts";
import { apportionment } from "../../../shared/kinds/apportionment/rules.ts";
import { groupedOrder } from "../../../shared/kinds/shares/draw.ts";
import { expectedShares, gammaOf, solveGamma } from "../../../shared/kinds/shares/expected.ts";
import { shares } from "../../../shared/kinds/shares/rules.ts";
import { formatFraction, shareAt, sum } from "../../../shared/lottery/fraction.ts";
import { awardSeats } from "../../../shared/lottery/rounding.ts";
import { seeds } from "../../lottery/problems.ts";
import { groupTotals, isFeasible, problems, sharesOf } from "./problems.ts";

const seatsOf = (problem, seed) => shares.draw(problem, seed).units.map(({ seats }) => seats);
const exactly = (problem) => problem.units.map((_, index) => formatFraction(shareAt(expectedShares(problem), index)));

/** The protocol's definition: the seats sum to the house, and one γ gives them all, whether it is guessed or solved for. */
function expectDefinition(problem) {
  for (const find of [gammaOf, solveGamma]) expectDefinedBy(problem, find(problem));
}

function expectDefinedBy(problem, gamma) {
  const { numerators, denominator } = expectedShares(problem);
  expect([sum(numerators), denominator > 0n, gamma.numerator >= 0n]).toEqual([
    BigInt(problem.seats) * denominator,
    true,
    true,
  ]);
  const clamped = problem.units.map(({ size, minimum, maximum }) => {
    const [share, least] = [gamma.numerator * BigInt(size), BigInt(minimum) * gamma.denominator];
    const raised = share > least ? share : least;
    const most = maximum === null ? raised : BigInt(maximum) * gamma.denominator;
    return (raised < most ? raised : most) * denominator;
  });
  expect(numerators.map((numerator) => numerator * gamma.denominator)).toEqual(clamped);
}

/** Every order in which each group's members stand side by side. */
function groupedOrders({ units }) {
  const permutations = (items) =>
    items.length === 0
      ? [[]]
      : items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
  const paths = (order, level) => order.map((index) => units[index].groups.slice(0, level + 1).join());
  const isTogether = (names) => names.filter((name, at) => name !== names[at - 1]).length === new Set(names).size;
  return permutations([...units.keys()]).filter((order) =>
    units[0].groups.every((_, level) => isTogether(paths(order, level))),
  );
}

/** The outcome is constant while U stays between two multiples of 1/D, so one U from each interval stands for it. */
function expectExactMeans(problem) {
  const expected = expectedShares(problem);
  const D = expected.denominator;
  const orders = groupedOrders(problem);
  const totals = problem.units.map(() => 0n);
  for (const order of orders) {
    for (let step = 0n; step < D; step++) {
      const seats = awardSeats(expected, order, { numerator: 2n * step + 1n, denominator: 2n * D });
      for (const [index, got] of seats.entries()) totals[index] += BigInt(got);
    }
  }
  expect(totals).toEqual(expected.numerators.map((numerator) => numerator * BigInt(orders.length)));
}

describe("expected seats", () => {
  // biome-ignore format: a table
  test.each([
    ["no bound in the way", 10, [[43, 1, 9], [29], [17], [11]], ["43/10", "29/10", "17/10", "11/10"]],
    ["a maximum that pushes the next unit to its own", 10, [[70, 0, 4], [20, 0, 3], [6], [4]], ["4/1", "3/1", "9/5", "6/5"]],
    ["a maximum that lifts another unit off its minimum", 10, [[90, 0, 3], [4, 2], [6]], ["3/1", "14/5", "21/5"]],
    ["a minimum that takes another unit off its maximum", 10, [[60, 0, 5], [1, 6], [39]], ["80/33", "6/1", "52/33"]],
    ["minimums that take every seat", 3, [[1, 2], [50, 1], [49]], ["2/1", "1/1", "0/1"]],
    ["maximums that take every seat", 6, [[1, 0, 4], [99, 0, 1], [0, 1]], ["4/1", "1/1", "1/1"]],
    ["a stretch of γ over which nobody moves", 7, [[100, 0, 2], [1, 5]], ["2/1", "5/1"]],
    ["a maximum of 0", 1, [[9, 0, 0], [1], [3]], ["0/1", "1/4", "3/4"]],
  ])("with %s", (_name, seats, rows, expected) => expect(exactly(sharesOf(seats, rows))).toEqual(expected));

  test("bounds whose order turns on the last of 104 bits are taken in their true order", () => {
    const big = 2 ** 53 - 1;
    for (let seats = 2 ** 52 - 3; seats < 2 ** 52 + 3; seats++) {
      expectDefinition(sharesOf(seats, [[big, 0, 2 ** 51], [big - 4, 0, 2 ** 51 - 1], [big - 1, 0, 1], [3]]));
    }
  });
});

describe("fairness, by enumerating every order and every interval of U", () => {
  test("every problem of three units, from a set of sizes and bounds", () => {
    const rows = [0, 1, 3].flatMap((size) => [
      [size, 0, null],
      [size, 0, 1],
      [size, 1, 2],
    ]);
    const all = rows
      .flatMap((a) =>
        rows.flatMap((b) =>
          rows.map((c) => [
            [...a, "x"],
            [...b, "y"],
            [...c, "x"],
          ]),
        ),
      )
      .flatMap((three) => [1, 2, 3, 5].map((seats) => sharesOf(seats, three)))
      .filter(isFeasible);
    expect(all.length).toBeGreaterThan(2000);
    for (const problem of all) {
      expectDefinition(problem);
      expectExactMeans(problem);
    }
  });

  test("six units in two levels of groups", () =>
    expectExactMeans(
      sharesOf(8, [
        [30, 0, 3, "x", "a"],
        [7, 0, null, "x", "b"],
        [1, 1, 2, "y", "a"],
        [9, 0, 4, "x", "a"],
        [5, 0, null, "y", "a"],
        [2, 0, 1, "z", "c"],
      ]),
    ));

  test("seeds reach every order that keeps the groups together, about equally often, and no other", () => {
    const problem = sharesOf(2, [
      [1, 0, 1, "x", "a"],
      [1, 0, 1, "y", "a"],
      [1, 0, 1, "x", "b"],
      [1, 0, 1, "x", "a"],
    ]);
    const counts = new Map(groupedOrders(problem).map((order) => [order.join(), 0]));
    for (let n = 0; n < 4000; n++) {
      const order = groupedOrder(problem.units, sha256(`${n}`)).join();
      counts.set(order, counts.get(order) + 1);
    }
    // The allowance is over four standard deviations.
    expect([...counts.values()].map((count) => Math.abs(count - 500) < 90)).toEqual(new Array(8).fill(true));
  });
});

/** Returns the number of groups. */
function expectQuotasKept(problem, seed) {
  const seats = seatsOf(problem, seed);
  const { numerators, denominator } = expectedShares(problem);
  const isRounded = (got: bigint, share: bigint) =>
    (got - 1n) * denominator < share && share < (got + 1n) * denominator;
  expect(sum(seats.map(BigInt))).toBe(BigInt(problem.seats));
  expect(seats.findIndex((got, index) => !isRounded(BigInt(got), numerators[index]))).toBe(-1);
  const promised = groupTotals(problem, numerators);
  expect([...groupTotals(problem, seats)].filter(([path, got]) => !isRounded(got, promised.get(path)))).toEqual([]);
  return promised.size;
}

test("among 20,000 units, every group at each of four levels is within its own quota", () => {
  const rows = Array.from({ length: 20_000 }, (_, at) => {
    const hash = sha256(`${at}`);
    const groups = [...hash.slice(0, 4)].map((digit) => `${Number.parseInt(digit, 16) % 7}`);
    return [Number.parseInt(hash.slice(4, 9), 16), at % 2, 2 + (at % 5), ...groups];
  });
  const problem = shares.parse(sharesOf(45_678, rows));
  expectDefinition(problem);
  expect(expectQuotasKept(problem, sha256("seed"))).toBeGreaterThan(2700);
});

describe("for any problem and seed", () => {
  const always = (check) => fc.assert(fc.property(problems, seeds, check), { numRuns: 200 });

  test("expected seats meet the definition, and every unit and group gets its own rounded down or up", () =>
    always((problem, seed) => {
      expectDefinition(problem);
      expectQuotasKept(problem, seed);
    }));

  test("the order is that of the protocol's hashes, taken literally", () =>
    always(({ units }, seed) => {
      const H = (...lines) =>
        createHash("sha256")
          .update(`allot/v1/${lines.join("\n")}\n`)
          .digest("hex");
      const keyOf = ({ groups, name }) =>
        groups.map((_, level) => H("group", seed, ...groups.slice(0, level + 1))).join("") + H("ticket", seed, name);
      const sorted = [...units.keys()].sort((a, b) => (keyOf(units[a]) < keyOf(units[b]) ? -1 : 1));
      expect(groupedOrder(units, seed)).toEqual(sorted);
    }));

  test("with no groups and no maximum, the seats are those of an apportionment under the rule equal", () =>
    always(({ seats, units }, seed) => {
      const plain = sharesOf(
        seats,
        units.map(({ size, minimum }) => [size, minimum]),
      );
      const same = plain.units.map(({ minimum, name, size }) => ({ minimum, name, population: size }));
      const outcome = apportionment.draw({ kind: "apportionment", rule: "equal", seats, units: same }, seed);
      expect(shares.draw(plain, seed).units).toEqual(outcome.units);
    }));
});
