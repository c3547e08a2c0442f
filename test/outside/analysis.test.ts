import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { analyzeMinimum, apportion } from "../../server/index.ts";
import { EXAMPLES, readFigures } from "../analysis/problems.ts";
import { outsideFile } from "../support/run.ts";

test.each([
  ["us/1790.csv", "Jefferson", 105, 1],
  ["us/1910.csv", "Webster", 433, 1],
  ["us/1930.csv", "Webster", 435, 1],
  ...[1940, 1950, 1960, 1970, 1980, 1990, 2000, 2010, 2020].map((year) => [`us/${year}.csv`, "Hill", 435, 1]),
  ["other/germany-laender-2021.csv", "Sainte-Laguë", 598, 0],
  ["other/israel-knesset-22.csv", "D'Hondt", 120, 0],
])("%s: %s gives the official %i seats", (file, method, seats, minimum) => {
  const { problem, official } = readFigures(outsideFile(file), seats, minimum);
  expect(apportion(problem, method)).toEqual({ seats: official, ties: [] });
});

test.each([2010, 2020])("%i has three small states, and nobody below lower quota", (year) => {
  const { small, belowQuota } = analyzeMinimum(readFigures(outsideFile(`us/${year}.csv`), 435, 1).problem);
  expect([small.length, belowQuota]).toEqual([3, []]);
});

test("the European Parliament's minimum of 6 leaves only the rule equal", () => {
  const { rules } = analyzeMinimum(readFigures(outsideFile("other/european-parliament-2024.csv"), 720, 6).problem);
  expect(rules).toMatchObject({ "keep-quota": null, scaled: null, equal: { boundIsExact: false } });
});

test.each([
  ...readdirSync(join(EXAMPLES, "us")).map((file) => [`us/${file}`, `us/${file}`]),
  ["us-counties-2023.csv", "other/us-counties-2023.csv"],
])("the example %s holds the published figures", (example, published) => {
  expect(readFigures(join(EXAMPLES, example), 1).problem).toEqual(readFigures(outsideFile(published), 1).problem);
});
