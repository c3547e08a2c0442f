import fc from "fast-check";
import { expect, test } from "vitest";
import { parseExact } from "../../server/analysis/exact.ts";
import { analyzeMinimum } from "../../server/index.ts";
import { formatFraction } from "../../shared/lottery/fraction.ts";
import { census, problemOf, problems } from "./problems.ts";

test("a case that can be followed by hand", () => {
  // Quotas of 0.2, 4.1 and 5.7. A takes 1 seat, and the other 9 are shared by 98 people.
  const report = analyzeMinimum(problemOf([2, 41, 57], 10, 1));
  const pinned = [{ name: "B", quota: "41/10", newQuota: "369/98", lowerQuota: 4 }];
  expect(report).toMatchObject({
    small: [{ name: "A", quota: "1/5", minimum: 1 }],
    cost: "4/5",
    gamma: "45/49",
    belowQuota: pinned,
    bound: "23/98",
    boundIsExact: true,
    rounds: [
      { seats: 9, units: 2, gamma: "45/49", pinned },
      { seats: 5, units: 1, gamma: "50/57", pinned: [] },
    ],
  });
  expect(report.rules["keep-quota"]).toMatchObject({ expected: ["1/1", "4/1", "5/1"], pays: ["0/1", "1/10", "7/10"] });
  expect(report.rules.equal).toMatchObject({ expected: ["1/1", "369/98", "513/98"], bound: "23/98" });
});

test("the paper's rounds end where the lottery's one pass does, or run out of seats just when it has no answer", () => {
  let longest = 0;
  const check = (problem) => {
    const { rounds, rules, units } = analyzeMinimum(problem);
    longest = Math.max(longest, rounds.length);
    expect(rounds.at(-1).pinned.length > 0).toBe(rules["keep-quota"] === null);
    if (!rules["keep-quota"]) return;
    const pinned = new Map(rounds.flatMap((round) => round.pinned.map((unit) => [unit.name, unit.lowerQuota])));
    const gamma = parseExact(rounds.at(-1).gamma);
    const expected = units.map(({ name, quota }, index) => {
      const { numerator, denominator } = parseExact(quota);
      const { minimum } = problem.units[index];
      if (numerator <= BigInt(minimum) * denominator) return `${minimum}/1`;
      if (pinned.has(name)) return `${pinned.get(name)}/1`;
      return formatFraction({ numerator: numerator * gamma.numerator, denominator: denominator * gamma.denominator });
    });
    expect(rules["keep-quota"].expected).toEqual(expected);
  };
  fc.assert(fc.property(problems(fc.nat(1000), fc.nat(60), 14), check), { numRuns: 600 });
  expect(longest).toBeGreaterThan(2);
});

test("the bound is exact with one unit at risk, and not with two", () => {
  expect(analyzeMinimum(census(1950)).boundIsExact).toBe(true);
  expect(analyzeMinimum(census(1920)).boundIsExact).toBe(false);
});

test("the paper's (1, 1, 7) leaves only the rule equal, and a sure shortfall", () => {
  const { rules, bound } = analyzeMinimum(problemOf([1, 1, 7], 3, 1));
  expect(rules).toMatchObject({ "keep-quota": null, scaled: null, equal: { expected: ["1/1", "1/1", "1/1"] } });
  expect(bound).toBe("1/1");
});

test("with no small state nobody pays", () => {
  for (const problem of [problemOf([3, 4], 5), problemOf([5, 5], 2, 1)]) {
    expect(analyzeMinimum(problem)).toMatchObject({
      small: [],
      belowQuota: [],
      gamma: "1/1",
      cost: "0/1",
      bound: "0/1",
    });
  }
});
