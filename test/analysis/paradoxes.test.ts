import fc from "fast-check";
import { expect, test } from "vitest";
import { enlargedHouse } from "../../server/analysis/paradoxes.ts";
import { findParadoxes } from "../../server/index.ts";
import { census, problemOf, problems } from "./problems.ts";

const NONE = { alabama: [], population: [], newState: [] };

test("Alabama loses a seat in 1880 as the house goes from 299 to 300", () => {
  const { methods } = findParadoxes(census(1880, 299), { to: 300, draws: 1 });
  expect(methods.hamilton.alabama).toEqual([{ house: 299, name: "Alabama", before: 8, after: 7 }]);
  expect(methods.webster).toEqual({ alabama: [], population: null, newState: null });
});

test("Oklahoma's five seats in 1907 move one from New York to Maine", () => {
  expect(enlargedHouse(census(1900, 386), census(1907, 386))).toBe(391);
  const report = findParadoxes(census(1900, 386), { later: census(1907, 391), to: 387, draws: 1 });
  expect(report.later).toEqual({ seats: 391, newUnits: ["Oklahoma"] });
  expect(report.methods.hamilton.newState).toEqual([
    { name: "New York", before: 38, after: 37 },
    { name: "Maine", before: 3, after: 4 },
  ]);
  expect(report.methods.hamilton.population).toEqual([]);
});

test("the population paradox: a unit that grew loses a seat to one that shrank", () => {
  // Quotas of 1.45, 3.40 and 5.15 become 1.55, 3.56 and 4.89.
  const later = problemOf([1470, 3380, 4650], 10);
  const { methods, lottery } = findParadoxes(problemOf([1450, 3400, 5150], 10), { later, draws: 1 });
  expect(methods.hamilton.population).toEqual([
    { loser: { name: "A", before: 2, after: 1 }, gainer: { name: "B", before: 3, after: 4 } },
  ]);
  expect(lottery.population).toEqual([]);
});

test("no divisor method shows a paradox, whatever the ties, minimums and order of rows", () => {
  const check = (earlier, populations, extra) => {
    const units = earlier.units.map((unit, index) => ({ ...unit, population: populations[index] })).reverse();
    units.push({ minimum: 0, name: "New", population: 1 + populations[8] });
    const later = { ...earlier, seats: earlier.seats + extra, units };
    const { methods } = findParadoxes(earlier, { later, to: earlier.seats + 5, draws: 1 });
    expect(methods).toMatchObject({ adams: NONE, dean: NONE, hill: NONE, webster: NONE, jefferson: NONE });
  };
  const populations = fc.array(fc.nat(12), { minLength: 9, maxLength: 9 });
  fc.assert(fc.property(problems(fc.nat(12), fc.nat(20)), populations, fc.nat(4), check), { numRuns: 200 });
});

test("with no minimum, expected seats show no paradox", () => {
  const populations = (length) => fc.array(fc.integer({ min: 1, max: 99 }), { minLength: length, maxLength: length });
  const check = (earlier, later, seats) => {
    const options = { later: problemOf(later, seats + 2), to: seats + 5, methods: ["hill"], draws: 1 };
    expect(findParadoxes(problemOf(earlier, seats), options).lottery).toMatchObject({ ...NONE, monotone: true });
  };
  fc.assert(fc.property(populations(4), populations(5), fc.integer({ min: 1, max: 30 }), check));
});

test("with a minimum, expected seats can fall in a larger house", () => {
  // At 10 seats the quotas of C and D reach 2 and 6. With A's minimum, that leaves B exactly one seat.
  expect(findParadoxes(problemOf([1, 2, 3, 9], 9, 1), { to: 10, draws: 1 }).lottery).toMatchObject({
    monotone: false,
    alabama: [{ house: 9, name: "B", before: "8/7", after: "1/1" }],
  });
});

test("a house that cannot be drawn is listed, and not called monotone", () => {
  const report = findParadoxes(problemOf([1, 1, 7], 3, 1), { to: 4, draws: 1 });
  expect(report.lottery).toMatchObject({ monotone: null, infeasible: [3, 4] });
  expect(report.coupling).toBeNull();
});

test("coupling counts losses with the same seed and with a fresh one", () => {
  // A's chance of a second seat goes from 1/2 to none as its sure seats go from 1 to 2: nobody can lose.
  expect(findParadoxes(problemOf([1, 1], 3), { draws: 200 }).coupling.freshSeed).toEqual({ anybody: 0, units: [0, 0] });
  // A has 1/10 and then 2/10 of a seat. Afresh it loses in 1/10 × 8/10 of the draws; with the same seed, never.
  const { sameSeed, freshSeed } = findParadoxes(problemOf([1, 9], 1), { draws: 4000 }).coupling;
  expect(sameSeed.anybody).toBe(0);
  expect(Math.abs(freshSeed.units[0] / 4000 - 0.08)).toBeLessThan(0.015);
  expect(freshSeed.anybody).toBe(freshSeed.units[0]);
});

test.each([
  [{ from: 9, to: 9 }, /from 9 to 9 seats/],
  [{ to: 1e9 }, /1 to 100,000 seats larger/],
  [{ from: 1 }, /minimums add up to 2 seats/],
  [{ draws: 0 }, /draws must be a whole number from 1/],
  [{ too: 9 }, /does not belong: "too"/],
  [{ later: { ...problemOf([1], 1), units: [{ minimum: 0, name: "Z", population: 1 }] } }, /no name in common/],
])("refuses %j", (options, message) => {
  expect(() => findParadoxes(problemOf([1, 2], 5, 1), options)).toThrow(message);
});
