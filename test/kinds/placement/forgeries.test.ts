import { expect, test } from "vitest";
import { sha256 } from "../../../shared/crypto/hash.ts";
import { placement } from "../../../shared/kinds/placement/rules.ts";
import { drawLines, reportOn, transcript } from "../../support/forge.ts";
import { applicant, many, placementOf, pool } from "./problems.ts";

const base = placementOf(
  [pool("Reserved", 1, { spill: "Open" }), pool("Open", 2)],
  many(6, (at) => applicant(`A-${at}`, at < 3 ? ["Reserved", "Open"] : ["Open"], { family: at < 2 ? 1 : null })),
  { families: { lastPlace: "split", tickets: "each", tier: null }, tiers: ["Sibling", "Other"] },
);

const byChoice = (problem) => Object.assign(problem, { rule: "by-choice" });
const faultIn = async (changes) => (await reportOn(transcript(drawLines("d", { base, ...changes }).drawn))).error;

test("the problem that the forgeries start from is valid", async () => {
  expect(await faultIn({})).toBeFalsy();
});

test.each([
  ["duplicate-name", "pools[0] and pools[1]", (p) => Object.assign(p.pools[1], { name: "Reserved" })],
  ["duplicate-name", "applicants[0] and applicants[4]", (p) => Object.assign(p.applicants[4], { name: "A-0" })],
  ["duplicate-name", "tiers[0] and tiers[2]", (p) => p.tiers.push("Sibling")],
  ["unknown-pool", '"A-5" lists "open"', (p) => Object.assign(p.applicants[5].choices[0], { pool: "open" })],
  ["repeated-choice", '"A-5" lists "Open" twice', (p) => p.applicants[5].choices.push({ pool: "Open", tier: 2 })],
  ["choices-out-of-order", '"A-2" lists "Reserved" after', (p) => p.applicants[2].choices.reverse()],
  ["bad-spill", "not a later pool", (p) => Object.assign(p.pools[1], { spill: "Reserved" })],
  ["bad-spill", "not a later pool", (p) => Object.assign(p.pools[1], { spill: "Open" })],
  ["bad-spill", "not a later pool", (p) => Object.assign(p.pools[0], { spill: "Nowhere" })],
  ["bad-spill", "no pool may spill", byChoice],
  ["bad-family", "families must be null", (p) => Object.assign(byChoice(p).pools[0], { spill: null })],
  ["bad-family", '"A-0" has a family', (p) => Object.assign(p, { families: null })],
  ["missing-seal", "applicants[0] has none", (p) => Object.assign(p.applicants[1], { seal: sha256("") })],
  ["duplicate-seal", "same seal", (p) => p.applicants.map((each) => Object.assign(each, { seal: sha256("") }))],
  ["bad-shape", "applicants[1].weight", (p) => Object.assign(p.applicants[1], { weight: 1_000_000_001 })],
  ["bad-shape", "applicants[1].weight", (p) => Object.assign(p.applicants[1], { weight: 0 })],
  ["bad-shape", "applicants[1].family", (p) => Object.assign(p.applicants[1], { family: 0 })],
  ["bad-shape", "applicants[1].choices", (p) => Object.assign(p.applicants[1], { choices: [] })],
  ["bad-shape", "choices[1].tier", (p) => Object.assign(p.applicants[1].choices[1], { tier: 0 })],
  ["bad-shape", "pools[0].places", (p) => Object.assign(p.pools[0], { places: 1_000_000_001 })],
  ["bad-shape", "pools[0].drum", (p) => Object.assign(p.pools[0], { drum: 0 })],
  ["bad-shape", "families.lastPlace", (p) => Object.assign(p.families, { lastPlace: "never" })],
  ["bad-shape", "families.tier", (p) => Object.assign(p.families, { tier: 0 })],
  ["bad-shape", "rule", (p) => Object.assign(p, { rule: 1 })],
  ["bad-shape", "does not belong", (p) => Object.assign(p, { winners: 1 })],
])("%s: %s", async (code, words, problem) => {
  const error = await faultIn({ problem });
  expect(error.code).toBe(code);
  expect(error.message).toContain(words);
});

test.each([
  ['Position 1 among those placed in "Open"', ({ pools }) => pools[1].placed.reverse()],
  [
    'Position 3 among those placed in "Open" is given to "A-9"; the seed gives it to nobody',
    ({ pools }) => pools[1].placed.push("A-9"),
  ],
  ['Position 3 on the waiting list for "Open" is given to nobody', ({ pools }) => pools[1].waiting.pop()],
  ['Pool 1 should be "Reserved"', ({ pools }) => pools.reverse()],
])("a forged outcome is named: %s", async (words, outcome) => {
  const error = await faultIn({ outcome });
  expect(error.code).toBe("wrong-outcome");
  expect(error.message).toContain(words);
});

test("too many choices, or names too long for the outcome, are refused just past their limits", () => {
  const pools = many(1_000, (at) => pool(`${at}`, 1));
  const { choices } = applicant(
    "",
    many(1_000, (at) => `${at}`),
  );
  const withNames = (names) =>
    placementOf(
      pools,
      names.map((name) => ({ ...applicant(name, []), choices })),
    );
  const long = (count) => many(count, (at) => `${at}`.padStart(4, "0") + "é".repeat(98));
  expect(() => placement.parse(withNames(long(335)))).not.toThrow();
  expect(() => placement.parse(withNames(long(336)))).toThrow(expect.objectContaining({ code: "names-too-long" }));
  const crowd = withNames(many(4_000, (at) => `${at}`));
  crowd.applicants.push(applicant("one more", ["0"]));
  expect(() => placement.parse(crowd)).toThrow("4,000,001 choices");
});

test("a second attempt is seen through renamed pools and other priorities, but other places are another question", async () => {
  const warningsWith = async (problem) => {
    const second = drawLines("e", { base, problem, drawEdited: true });
    const report = await reportOn(transcript([...drawLines("d", { base }).drawn, ...second.drawn]));
    return report.draws[1].warnings.map(({ code }) => code);
  };
  const disguised = (problem) => {
    problem.applicants.reverse()[0].choices[0].tier = 2;
    Object.assign(problem, JSON.parse(JSON.stringify(problem).replaceAll("Open", "General")));
  };
  expect(await warningsWith(disguised)).toContain("repeated-problem");
  expect(await warningsWith((problem) => problem.pools[1].places++)).not.toContain("repeated-problem");
});
