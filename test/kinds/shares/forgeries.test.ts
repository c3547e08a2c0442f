import { expect, test } from "vitest";
import { sha256 } from "../../../shared/crypto/hash.ts";
import { MAX_LEVELS, MAX_UNITS, shares } from "../../../shared/kinds/shares/rules.ts";
import { requireModestJson } from "../../../shared/record/json-limits.ts";
import { drawLines, reportOn, transcript } from "../../support/forge.ts";
import { sharesOf } from "./problems.ts";

// biome-ignore format: a table
const base = sharesOf(7, [[31, 1, 3, "x"], [24, 1, 3, "y"], [17, 1, 3, "x"], [0, 1, 3, "y"]]);
const set = (fields) => (problem) => Object.assign(problem, fields);
const first = (fields) => (problem) => Object.assign(problem.units[0], fields);
const every = (fields) => (problem) => problem.units.map((unit) => Object.assign(unit, fields));
const announced = (problem) => reportOn(transcript(drawLines("d", { base, problem }).announced));

// biome-ignore format: a table
test.each([
  ["no seats", set({ seats: 0 }), "bad-shape", /seats must be a whole number from 1/],
  ["no units", set({ units: [] }), "bad-shape", /1 to 1,000,000/],
  ["no measure", set({ measure: "" }), "bad-shape", /measure must be text/],
  ["a rule that is no string", set({ rule: 1 }), "bad-shape", /rule must be "systematic"/],
  ["a field too many", first({ population: 1 }), "bad-shape", /does not belong: "population"/],
  ["no maximum, not even null", ({ units }) => delete units[0].maximum, "bad-shape", /units\[0\].maximum is missing/],
  ["a negative size", first({ size: -1 }), "bad-shape", /units\[0\].size must be/],
  ["five levels", every({ groups: [..."abcde"] }), "bad-shape", /groups must be a list of 0 to 4 names/],
  ["a line feed in a group", first({ groups: ["x\ny"] }), "bad-shape", /groups\[0\] must be text/],
  ["a short seal", every({ seal: "ab" }), "bad-shape", /seal must be/],
  ["a name twice", first({ name: "B" }), "duplicate-name", /both named "B"/],
  ["one seal", first({ seal: sha256("s") }), "missing-seal", /units\[1\] has none/],
  ["a seal twice", every({ seal: sha256("s") }), "duplicate-seal", /same seal/],
  ["a unit in more groups", first({ groups: ["x", "y"] }), "uneven-groups", /"B" is in 1 group, but the first unit is in 2/],
  ["a unit in fewer groups", first({ groups: [] }), "uneven-groups", /"B" is in 1 group, but the first unit is in 0/],
  ["a maximum below the minimum", first({ maximum: 0 }), "maximum-below-minimum", /"A" has a maximum of 0.*minimum of 1/],
  ["no size", every({ size: 0 }), "no-population", /Every size is 0/],
  ["a seat too few", set({ seats: 3 }), "minimums-exceed-seats", /add up to 4 seats, but there are only 3.*at least 4/],
  ["a seat too many", set({ seats: 11 }), "seats-exceed-maximums", /room for 10 seats, but there are 11.*size 0.*at most 10/],
])("a signed problem with %s is invalid", async (_name, change, code, message) => {
  expect(await announced(change)).toMatchObject({ verdict: "invalid", error: { code, message: expect.stringMatching(message) } });
});

test.each([
  ["the fewest seats", set({ seats: 4 })],
  ["the most seats", set({ seats: 10 })],
  ["four levels", every({ groups: [..."abcd"] })],
  ["a maximum at the minimum", first({ maximum: 1 })],
  ["seals", ({ units }) => units.map((unit) => Object.assign(unit, { seal: sha256(unit.name) }))],
])("a problem with %s is valid, and can be drawn", async (_name, problem) => {
  expect((await reportOn(transcript(drawLines("d", { base, problem, drawEdited: true }).drawn))).error).toBeNull();
});

test("a unit of size 0 with no maximum makes no room", () => {
  expect(() => shares.parse(sharesOf(3, [[5, 0, 2], [0]]))).toThrow(/room for 2 seats/);
});

test("a seat that is moved inside a group is named", async () => {
  const outcome = ({ units }) => [units[0].seats--, units[2].seats++];
  const { error } = await reportOn(transcript(drawLines("d", { base, outcome }).drawn));
  expect(error).toMatchObject({
    code: "wrong-outcome",
    message: expect.stringMatching(/A is given \d seats?; the seed gives \d/),
  });
});

test("the same sizes under other groups, bounds or order are a repeated problem, and other sizes are not", async () => {
  const warningsWith = async (problem) => {
    const lines = [...drawLines("a", { base }).announced, ...drawLines("b", { base, problem }).announced];
    return (await reportOn(transcript(lines))).draws[1].warnings.map(({ code }) => code);
  };
  for (const change of [every({ groups: [], maximum: null }), ({ units }) => units.reverse()]) {
    expect(await warningsWith(change)).toContain("repeated-problem");
  }
  for (const change of [first({ size: 32 }), set({ seats: 8 })]) {
    expect(await warningsWith(change)).not.toContain("repeated-problem");
  }
});

test("the largest problem is within the verifier's limits on values", () => {
  // Only the punctuation is counted, so the names and numbers are left out.
  const unit = JSON.stringify(sharesOf(1, [[1, 0, 1, ..."g".repeat(MAX_LEVELS)]]).units[0]).replace(/[^{}[\],]/g, "");
  expect(() => requireModestJson(`{,,,,[${`${unit},`.repeat(MAX_UNITS)}]}`)).not.toThrow();
});
