import fc from "fast-check";
import { expect, test } from "vitest";
import { audit } from "../../server/analysis/audit.ts";
import { exactOutcomes, sureSeats } from "../../server/analysis/outcomes.ts";
import { binomialTest, wilsonInterval } from "../../server/analysis/statistics.ts";
import { SUBJECTS } from "../../server/analysis/subjects.ts";
import { trialSeed } from "../../server/analysis/trials.ts";
import { auditFairness, drawFromSeed } from "../../server/index.ts";
import { expectedOf } from "../../shared/kinds/apportionment/expected.ts";
import { formatFraction } from "../../shared/lottery/fraction.ts";
import { awardSeats } from "../../shared/lottery/rounding.ts";
import { census, problemOf, problems } from "./problems.ts";

const ALL = ["conditional", "redraw"];

test("the audit passes the lottery and catches both unfair schemes", () => {
  const { subjects, outcomes } = auditFairness(census(1950), { draws: 1500, subjects: ALL });
  expect(subjects.lottery).toMatchObject({ verdict: "pass", failed: [] });
  expect(subjects.conditional.verdict).toBe("fail");
  expect(subjects.redraw).toMatchObject({ verdict: "fail", failed: ["New York"] });
  expect(outcomes).toBeNull();
});

test("the audited draws are real draws", () => {
  const problem = census(1920);
  const { units } = auditFairness(problem, { draws: 1, seed: "ours" }).subjects.lottery;
  expect(units.map(({ name, sure, wins }) => ({ name, seats: sure + wins }))).toEqual(
    drawFromSeed(problem, trialSeed("ours", 1)).units,
  );
});

test("a unit with no chance of it that gets one more seat, or one fewer, fails the audit at once", () => {
  const problem = problemOf([1, 1], 2);
  const cheat = { ...SUBJECTS.lottery(problem), draw: () => [2, 0] };
  expect(audit(problem.units, cheat, { draws: 1, seed: "s" }, () => {}).failed).toEqual(["A", "B"]);
});

test("the verdict is corrected for the number of units", () => {
  const { lottery } = auditFairness(problemOf(new Array(2000).fill(1), 1000), { draws: 60 }).subjects;
  const least = Math.min(...lottery.units.map((unit) => unit.pValue));
  expect(least).toBeLessThan(0.001);
  expect(lottery).toMatchObject({ verdict: "pass", pValue: Math.min(1, 2000 * least) });
});

test("conditional sampling has the paper's distribution", () => {
  // Fractions 0.9, 0.8 and 0.3 for two seats: the pairs weigh 0.72, 0.27 and 0.24.
  const { units } = auditFairness(problemOf([9, 8, 3], 2), { draws: 5000, subjects: ALL }).subjects.conditional;
  [99n, 96n, 51n].forEach((numerator, index) => {
    expect(binomialTest(units[index].wins, 5000, { numerator, denominator: 123n })).toBeGreaterThan(0.001);
  });
});

test("an unfair scheme that is harmless on a problem says so, and one that cannot end is not run", () => {
  const { subjects } = auditFairness(problemOf([1, 2], 1), { draws: 500, subjects: ALL });
  expect(subjects.conditional).toMatchObject({ verdict: "pass", note: expect.stringContaining("picked twice") });
  expect(subjects.redraw).toMatchObject({ verdict: "pass", note: expect.stringContaining("nothing is redrawn") });
  const hopeless = auditFairness(problemOf([1, 1, 7], 3, 1, "equal"), { draws: 5, subjects: ALL });
  expect(hopeless.subjects.redraw.verdict).toBe("not-run");
});

test("of (1, 1, 1, 9, 9, 9) with 3 seats, the three smallest take every seat once in 100 draws", () => {
  const report = auditFairness(problemOf([1, 1, 1, 9, 9, 9], 3), { draws: 10_000, group: ["A", "B", "C"], atLeast: 3 });
  expect(report.group).toMatchObject({ exact: "1/100", chance: 0.01, expected: "3/10", least: 0, most: 3 });
  expect(report.outcomes).toContainEqual({ winners: ["A", "B", "C"], chance: "1/100", drawn: report.group.reached });
  expect(Math.abs(report.group.reached - 100)).toBeLessThan(33);
});

test("exact outcomes agree with trying every order and every step of U", () => {
  const orders = (items) =>
    items.length === 0
      ? [[]]
      : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
  const check = (problem) => {
    const expected = expectedOf({ ...problem, rule: "equal" });
    const { denominator } = expected;
    const sure = sureSeats(expected);
    const all = orders([...sure.keys()]);
    const counts = new Map();
    for (const order of all) {
      for (let numerator = 0n; numerator < denominator; numerator++) {
        const seats = awardSeats(expected, order, { numerator, denominator });
        const key = [...sure.keys()].filter((index) => seats[index] > sure[index]).join();
        counts.set(key, (counts.get(key) ?? 0n) + 1n);
      }
    }
    const chanceOf = (numerator) => formatFraction({ numerator, denominator: BigInt(all.length) * denominator });
    expect(
      new Map(exactOutcomes(expected).map(({ winners, chance }) => [winners.join(), formatFraction(chance)])),
    ).toEqual(new Map([...counts].map(([key, count]) => [key, chanceOf(count)])));
  };
  fc.assert(fc.property(problems(fc.nat(15), fc.nat(9), 5), check));
});

test("a group in a large problem gets an estimate, unless its chance is sure to be 0 or 1", () => {
  const problem = problemOf(new Array(20).fill(1), 10);
  const chanceOf = (atLeast) => auditFairness(problem, { draws: 1000, group: ["A", "B", "B"], atLeast }).group;
  const both = chanceOf(2);
  expect(both).toMatchObject({ names: ["A", "B"], exact: null, chance: both.reached / 1000 });
  expect(both.interval[0]).toBeLessThan((10 / 20) * (9 / 19));
  expect(both.interval[1]).toBeGreaterThan((10 / 20) * (9 / 19));
  expect(chanceOf(0)).toMatchObject({ exact: "1/1", interval: null });
  expect(chanceOf(undefined)).toMatchObject({ atLeast: 6, exact: "0/1" });
});

test("the statistics agree with R's pbinom and prop.test", () => {
  const ratio = (count, draws, numerator, denominator, value) =>
    binomialTest(count, draws, { numerator, denominator }) / value;
  expect(ratio(9850, 20_000, 1n, 2n, 0.0344913726098)).toBeCloseTo(1, 8);
  expect(ratio(3, 1000, 1n, 100_000n, 3.29858845559e-7)).toBeCloseTo(1, 8);
  expect(ratio(300, 300, 96n, 100n, 9.60284474755e-6)).toBeCloseTo(1, 8);
  expect(wilsonInterval(7, 50)).toEqual([expect.closeTo(0.0695083, 6), expect.closeTo(0.2618619, 6)]);
  expect(binomialTest(0, 1e6, { numerator: 1n, denominator: 2n })).toBe(0);
});

test("the worked example of docs/method.md", () => {
  const expected = expectedOf(problemOf([4300, 2900, 1700, 1100], 10));
  expect(awardSeats(expected, [2, 0, 3, 1], { numerator: 45n, denominator: 100n })).toEqual([4, 3, 2, 1]);
});

test.each([
  [{ group: ["Z"] }, /No unit is named "Z"/],
  [{ atLeast: 2 }, /needs a group/],
  [{ subjects: ["dice"] }, /subjects\[0\] must be "lottery" or/],
  [{ seed: "" }, /seed must be text/],
])("refuses %j", (options, message) => {
  expect(() => auditFairness(problemOf([1, 2], 5), options)).toThrow(message);
});
