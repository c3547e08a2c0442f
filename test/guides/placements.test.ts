import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { allot } from "../support/run.ts";
import { blocksOf, reader } from "./reader.ts";

/** Each case in the guide to placements, run as it is printed, must do what the guide says of it. */

const EXPECTED = {
  "A school's grades": [
    /^51 places in 6 pools among 150 applicants/,
    /^A-1011 (got a place in|is \w+ on the waiting list for) Kindergarten/m,
  ],
  "Twins and parties": [/A family has one lottery number/, /they are all passed over/],
  "Reserved places": [
    /“Studio, Mobility need” \(1 place\); then “Studio, Local resident” \(5 places\); then Studio \(4 places\)/,
    /“Kindergarten, Staff child” \(3 places\)/,
  ],
  "Open places first": [
    /Open places \(65 places\); then “Reserved places, Advanced degree” \(20 places\)/,
    /from 1 to 4 balls/,
    /stay empty/,
  ],
  "Ranked choices": [/Sibling; then In zone; then Everyone else/, /one lottery number/, /lottery numbers of its own/],
  "Reserved seats with ranked choices": [/“Alder, Low income” \(6 places\), Alder \(14 places\)/],
  "Growing numbers of tickets": [/from 1 to 2,048 balls/],
};

const blocks = blocksOf("placements.md");

test("every block of commands is under one of the cases", () => {
  expect([...new Set(blocks.map(({ heading }) => heading))]).toEqual(Object.keys(EXPECTED));
});

test.concurrent.each(Object.entries(EXPECTED))("%s", async (heading, patterns) => {
  const own = blocks.filter((block) => block.heading === heading);
  const printed = await reader().type(own.map(({ code }) => code).join(""));
  for (const pattern of patterns) expect(printed).toMatch(pattern);
});

test("the rules file is the one that the guide prints, and `allot demo school` draws the same problem", async () => {
  const { cwd } = reader();
  const [sheet, rules] = ["school.csv", "school.rules.json"].map((name) => join(cwd, "docs/examples/placements", name));
  expect(readFileSync(rules, "utf8")).toBe(blocksOf("placements.md", "json")[0].code);
  const { problem } = JSON.parse((await allot(["preview", sheet, "--rules", rules, "--json"])).stdout);
  const demo = JSON.parse((await allot(["demo", "school", "--json"], { env: { TMPDIR: cwd } })).stdout);
  expect(demo.verdict).toMatch(/^VALID/);
  expect(readFileSync(demo.transcript, "utf8")).toContain(JSON.stringify(problem));
});
