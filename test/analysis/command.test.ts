import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { allot, scratch } from "../support/run.ts";
import { EXAMPLES, problemOf } from "./problems.ts";

const analyze = (words: string, ...more: string[]) =>
  allot(["analyze", ...words.split(" "), ...more], { cwd: EXAMPLES });
const records = (csv: string) => parse(csv, { bom: true, columns: true });

function fileOf(name: string, text: string) {
  const path = join(scratch(), name);
  writeFileSync(path, text);
  return path;
}

describe("minimum", () => {
  test("prints Table 1 from the census figures", async () => {
    const files = [1920, 1930, 1940, 1950, 1960, 1970, 1980, 1990, 2000].map((year) => `us/${year}.csv`);
    const { stdout } = await analyze("minimum --seats 435 --minimum 1", ...files);
    expect(stdout).toBe(`file  small states  below lower quota   quota  new quota
1920             3  Florida             4.004      3.995
                    Pennsylvania       36.053     35.972
1930             3  none
1940             3  none
1950             3  New York           43.038     42.961
1960             4  none
1970             3  none
1980             3  none
1990             3  none
2000             4  Pennsylvania       19.013     18.999
`);
  });

  test("shows the bound, the rounds and each rule", async () => {
    const { stdout } = await analyze("minimum us/1950.csv --seats 435 --minimum 1");
    expect(stdout).toContain("(Grimmett's bound 4.4): exactly 3.89%");
    expect(stdout).toMatch(
      /Round 1: 432 seats for 45 units.*\n.*\n +New York +43\.038 +42\.961 +43\nRound 2: 389 seats/,
    );
    expect(stdout).toMatch(/^equal +45 +New York: 0\.076 +exactly 3\.89%$/m);
  });

  test("answers for a problem that cannot be announced", async () => {
    const file = fileOf("problem.json", JSON.stringify(problemOf([1, 1, 7], 3, 1)));
    const { stdout } = await analyze("minimum --csv", file);
    expect(records(stdout)[2]).toMatchObject({
      name: "C",
      "keep-quota": "",
      equal: "1.000000",
      "pays equal": "1.333333",
    });
  });
});

describe("methods", () => {
  const tied = () => fileOf("tied.csv", "name,population\n=A,3\nB,3\nC,4\n");

  test("gives all six in JSON", async () => {
    const { methods } = JSON.parse((await analyze("methods wards.csv --seats 10 --json")).stdout);
    expect(Object.keys(methods)).toEqual(["adams", "dean", "hill", "webster", "jefferson", "hamilton"]);
    expect(methods.webster).toMatchObject({ seats: [4, 3, 2, 1], ties: [] });
  });

  test("shows a tie in the table", async () => {
    const { stdout } = await analyze("methods --seats 2 --method dhondt", tied());
    expect(stdout).toMatch(/^=A .* 0 or 1\nB .* 0 or 1\nC .* 1$/m);
    expect(stdout).toContain("Tie under Jefferson: =A and B are tied for 1 seat.");
  });

  test("shows a tie in CSV, where a name stays text", async () => {
    const rows = records((await analyze("methods --seats 2 --method hill --csv", tied())).stdout);
    expect(rows.map((row) => [row.name, row["tied under"]])).toEqual([
      ["'=A", "hill"],
      ["B", "hill"],
      ["C", ""],
    ]);
  });
});

describe("paradoxes", () => {
  test("finds Alabama", async () => {
    const { stdout } = await analyze("paradoxes us/1880.csv --seats 299 --to 300 --minimum 1 --draws 20");
    expect(stdout).toMatch(/^Hamilton +Alabama +300 +Alabama +8 +7$/m);
    expect(stdout).toContain('20 times from the seed "allot"');
  });

  test("gives a new state its share of seats", async () => {
    const { stdout } = await analyze(
      "paradoxes us/1900.csv us/1907.csv --seats 386 --to 387 --minimum 1 --draws 1 --csv",
    );
    expect(parse(stdout, { from: 2 })).toEqual([
      ["hamilton", "new-state", "391", "New York", "38", "37", ""],
      ["hamilton", "new-state", "391", "Maine", "3", "4", ""],
    ]);
  });
});

describe("fairness", () => {
  const words = "fairness small-and-large.csv --seats 3 --draws 2000 --seed ours --subject all";

  test("states its seed, the verdicts, the outcomes and a group's chance", async () => {
    const { stdout } = await analyze(`${words} --group A --group B --group C --at-least 3`);
    expect(stdout).toContain('2,000 trial draws from the seed "ours"');
    expect(stdout).toMatch(/The lottery: PASS.*Conditional sampling: FAIL/s);
    expect(stdout).toMatch(/^A, B and C +1\/100 +1\.00%/m);
    expect(stdout).toContain("Its chance of 3 seats or more is 1.00% (exactly 1/100).");
  });

  test("with CSV, gives the verdicts on stderr", async () => {
    const { stdout, stderr } = await analyze(`${words} --csv`);
    expect(records(stdout)).toHaveLength(18);
    expect(stderr).toContain("Conditional sampling: FAIL");
  });
});

test.each([
  ["methods wards.csv --seats 3 --method droop", 2, 'No method is called "droop"'],
  ["methods wards.csv --seats 3 --csv --json", 2, "not both"],
  ["methods wards.csv --winners 3", 2, "for sharing seats"],
  ["minimum wards.csv us/1920.csv --seats 10 --minimum 1", 1, "us/1920.csv: "],
  ["paradoxes wards.csv --seats 9 --to 3", 2, "from 9 to 3 seats"],
  ["fairness wards.csv --seats 9 --draws 0", 2, "--draws must be a whole number from 1"],
  ["fairness wards.csv --seats 9 --group Nord", 1, 'No unit is named "Nord"'],
  ["fairness small-and-large.csv --seats 6 --minimum 1 --at-least 2", 2, "needs a group"],
])("%s is refused", async (words, status, message) => {
  expect(await analyze(words)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
