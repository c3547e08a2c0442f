import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { groupsOf, groupWatch } from "../../../server/analysis/group-quotas.ts";
import { apportion, auditFairness, compareMethods } from "../../../server/index.ts";
import { desk } from "../../support/ceremony.ts";
import { ROOT } from "../../support/run.ts";
import { problems, sharesOf } from "./problems.ts";

/** The square of each method's divisor for a unit that holds b seats, as [numerator, denominator]. */
const DIVISORS = {
  adams: (b) => [b * b, 1n],
  dean: (b) => [(2n * b * (b + 1n)) ** 2n, (2n * b + 1n) ** 2n],
  hill: (b) => [b * (b + 1n), 1n],
  webster: (b) => [(2n * b + 1n) ** 2n, 4n],
  jefferson: (b) => [(b + 1n) ** 2n, 1n],
};

/** The textbook way: each seat in turn to the strongest claim, passing over units that are full. */
function seatBySeat({ seats, units }, divisor) {
  const held = units.map(({ minimum }) => minimum);
  const strength = (a, b) => {
    const [[na, da], [nb, db]] = [divisor(BigInt(held[a])), divisor(BigInt(held[b]))];
    const [pa, pb] = [BigInt(units[a].size) ** 2n, BigInt(units[b].size) ** 2n];
    return na === 0n && nb === 0n ? pa - pb : pa * da * nb - pb * db * na;
  };
  for (let left = seats - held.reduce((a, b) => a + b); left > 0; left--) {
    const open = [...units.keys()].filter((at) => units[at].size > 0 && held[at] !== units[at].maximum);
    held[open.reduce((best, at) => (strength(at, best) > 0n ? at : best))]++;
  }
  return held;
}

describe("the fixed methods", () => {
  test("keep every bound, and each divisor method agrees with giving one seat at a time", () => {
    const check = (problem) => {
      for (const [method, { seats, ties }] of Object.entries(compareMethods(problem).methods)) {
        expect(seats.reduce((a, b) => a + b)).toBe(problem.seats);
        expect(
          problem.units.filter(({ minimum, maximum }, at) => seats[at] < minimum || seats[at] > (maximum ?? Infinity)),
        ).toEqual([]);
        if (method === "hamilton" || problem.seats > 100) continue;
        const isSettled = (_, at) => !ties[0]?.units.includes(problem.units[at].name);
        expect(seats.filter(isSettled), method).toEqual(seatBySeat(problem, DIVISORS[method]).filter(isSettled));
      }
    };
    fc.assert(fc.property(problems, check), { numRuns: 150 });
  });

  test("Hamilton shares a full unit's surplus in proportion, and a full unit is in no tie", () => {
    expect(apportion(sharesOf(10, [[70, 0, 2], [20], [10]]), "hamilton").seats).toEqual([2, 5, 3]);
    expect(apportion(sharesOf(4, [[1, 0, 1], [1], [1]]), "webster")).toEqual({
      seats: [1, 2, 1],
      ties: [{ units: ["B", "C"], seats: 1 }],
    });
  });

  test("can leave a group outside its quota, which is reported", () => {
    const problem = sharesOf(
      3,
      [40, 41, 42, 58, 59, 60].map((size) => [size, 0, 1, size < 50 ? "x" : "y"]),
    );
    expect(compareMethods(problem, ["webster"]).methods.webster).toMatchObject({
      violations: [],
      groupViolations: [
        { path: ["x"], expected: "123/100", seats: 0, side: "below" },
        { path: ["y"], expected: "177/100", seats: 3, side: "above" },
      ],
    });
  });
});

describe("the audit", () => {
  const pairs = sharesOf(
    2,
    [..."xxyy"].map((group) => [1, 0, 1, group]),
  );

  test("lists only the outcomes that the groups allow, and the range that each group got", () => {
    const report = auditFairness(pairs, { draws: 400, group: ["A", "B"], atLeast: 2, subjects: ["redraw"] });
    expect(report.outcomes.map(({ winners, chance }) => `${winners.join("")} ${chance}`)).toEqual([
      "AC 1/4",
      "AD 1/4",
      "BC 1/4",
      "BD 1/4",
    ]);
    expect(report).toMatchObject({
      subjects: { lottery: { verdict: "pass" }, redraw: { verdict: "not-run" } },
      group: { exact: "0/1", reached: 0 },
      groups: [..."xy"].map((name) => ({ path: [name], expected: "1/1", least: 1, most: 1, kept: true })),
    });
  });

  test("a group outside its quota would be seen", () => {
    const watch = groupWatch(groupsOf(pairs));
    watch.observe([1, 1, 0, 0]);
    expect(watch.ranges().map(({ kept }) => kept)).toEqual([false, false]);
  });

  test("exact outcomes in two levels of groups are those that real draws give, and conditional sampling fails", () => {
    // biome-ignore format: a table
    const rows = [[9, "x", "a"], [1, "x", "a"], [6, "x", "b"], [2, "y", "a"], [8, "y", "b"], [4, "z", "a"], [3, "z", "a"]];
    const problem = sharesOf(
      3,
      rows.map(([size, ...groups]) => [size, 0, 1, ...groups]),
    );
    const { outcomes, subjects } = auditFairness(problem, { draws: 4000, subjects: ["conditional"] });
    expect([subjects.lottery.verdict, subjects.conditional.verdict]).toEqual(["pass", "fail"]);
    expect(outcomes.reduce((total, { drawn }) => total + drawn, 0)).toBe(4000);
    for (const { chance, drawn } of outcomes) {
      const mean = 4000 * chance.split("/").reduce((n, d) => n / d);
      expect(Math.abs(drawn - mean)).toBeLessThan(4 * Math.sqrt(mean));
    }
  });
});

test("the commands take maximums and samples, or say which do", async () => {
  const { ok, attempt, path } = desk();
  const parliament = [
    join(ROOT, "docs/examples/european-parliament-2024.csv"),
    ..."--seats 720 --minimum 6 --maximum 96".split(" "),
  ];
  expect((await ok("analyze", "methods", ...parliament)).stdout).toMatch(
    /\nGermany +84,358,845 +135.457 +96.000( +96){6}\n/,
  );
  expect((await ok("analyze", "methods", ...parliament, "--csv")).stdout).toMatch(
    /name,population,minimum,maximum,quota.*\nMalta,542051,6,96,/s,
  );

  const round = [
    join(ROOT, "docs/examples/funding-round.csv"),
    ..."--sample 5 --chance-column chance --name-column proposal".split(" "),
  ];
  const { stdout } = await ok("analyze", "fairness", ...round, "--group-column", "field", "--draws", "200");
  expect(stdout).toMatch(
    /P-101 +certain +always.*The lottery: PASS.*Engineering +1.450 +1 +2\n.*each of the 3 groups/s,
  );
  expect(stdout).not.toMatch(/seat/);

  writeFileSync(path("problem.json"), JSON.stringify(sharesOf(1, [[1], [2]])));
  for (const args of [
    ["minimum", ...parliament],
    ["paradoxes", "problem.json"],
  ]) {
    expect((await attempt("analyze", ...args)).stderr).toMatch(/no maximums and no groups.*analyze methods/);
  }
});
