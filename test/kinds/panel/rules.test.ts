import { expect, test } from "vitest";
import { sha256, taggedHash } from "../../../shared/crypto/hash.ts";
import { panel } from "../../../shared/kinds/panel/rules.ts";
import { viewOf } from "../../../verifier/kinds/registry.ts";
import { drawLines, reportOn, transcript } from "../../support/forge.ts";
import { listing, question } from "./support.ts";

const ASKED = question(2, "a1 a b1 b c", { a: [1, 1], b: [0, 1], c: [0, 1] });
const BASE = listing(ASKED, [[0, 3], 3], [[1, 2], 5], [[1, 4], 2]);
const verdictOn = (changes) => reportOn(transcript(drawLines("d", { base: BASE, ...changes }).drawn));

test.each([
  ["bad-shape", (p) => (p.size = 0)],
  ["bad-shape", (p) => (p.panels = [])],
  ["bad-shape", (p) => (p.panels[2].tickets = 0)],
  ["bad-shape", (p) => (p.panels[2].tickets = 1_000_000_001)],
  ["bad-shape", (p) => (p.members[1].household = 0)],
  ["bad-shape", (p) => (p.members[1].address = "1 High Street")],
  ["bad-shape", (p) => (p.chances = [])],
  ["bad-shape", (p) => (p.categories[0].values = [])],
  ["bad-shape", (p) => (p.rule = 1)],
  ["duplicate-name", (p) => (p.members[1].name = "V-0")],
  ["duplicate-name", (p) => p.categories.push(p.categories[0])],
  ["duplicate-name", (p) => (p.categories[0].values[2].name = "a")],
  ["minimum-above-maximum", (p) => (p.categories[0].values[1].minimum = 2)],
  ["missing-seal", (p) => (p.members[0].seal = sha256("one"))],
  ["duplicate-seal", (p) => p.members.map((member) => (member.seal = sha256("one")))],
  ["unknown-value", (p) => (p.members[4].values = ["d"])],
  ["unknown-value", (p) => (p.members[4].values = [])],
  ["unknown-value", (p) => (p.members[4].values = ["c", "c"])],
  ["panel-size", (p) => (p.panels[2].members = [1])],
  ["panel-size", (p) => (p.panels[2].members = [1, 3, 4])],
  ["panel-members", (p) => (p.panels[2].members = [4, 1])],
  ["panel-members", (p) => (p.panels[2].members = [1, 1])],
  ["panel-members", (p) => (p.panels[2].members = [1, 5])],
  ["household-repeated", (p) => (p.panels[2].members = [0, 2])],
  ["quota-broken", (p) => (p.panels[2].members = [0, 1])],
  ["quota-broken", (p) => (p.panels[2].members = [3, 4])],
])("%s: %s", async (code, problem) => {
  const { verdict, error } = await verdictOn({ problem });
  expect([verdict, error.code]).toEqual(["invalid", code]);
});

test("a list may have 5,000,000 members in all, and no more", () => {
  const asked = question(1_000, Array(1_000).fill("0").join(" "));
  const everybody = { members: [...asked.members.keys()], tickets: 1 };
  const problem = { ...listing(asked), panels: Array(5_001).fill(everybody) };
  expect(() => panel.parse(problem)).toThrow("5,001,000 members in all");
});

test("another member in the right panel is named", async () => {
  const { error } = await verdictOn({ outcome: (outcome) => (outcome.members[1] = "V-9") });
  expect(error).toMatchObject({ code: "wrong-outcome", message: expect.stringContaining('Seat 2 is given to "V-9"') });
});

test("the ticket is ⌊U·T⌋, counted from 0 through the panels", () => {
  const owners = [0, 0, 0, 1, 1, 1, 1, 1, 2, 2];
  const seen = new Set();
  for (let trial = 0; trial < 100; trial++) {
    const seed = sha256(`${trial}`);
    const ticket = Number((BigInt(`0x${taggedHash("uniform", seed)}`) * 10n) >> 256n);
    const members = BASE.panels[owners[ticket]].members.map((index) => `V-${index}`);
    expect(panel.draw(BASE, seed)).toEqual({ kind: "panel", members, panel: owners[ticket] });
    seen.add(ticket);
  }
  expect(seen.size).toBe(10);
});

test("a chance of exactly a tenth of an equal share is not low, and anything less is", () => {
  const withTickets = (many: number) => listing(question(1, "0 0"), [[0], 1], [[1], many]);
  expect(panel.warnings(withTickets(19))).toEqual([]);
  expect(panel.warnings(withTickets(20))).toEqual([{ code: "low-chance", members: 1 }]);
});

test("the same volunteers and size are a repeated problem, whatever the quotas and the list", () => {
  const other = listing(question(2, "0 0 0 0 0"), [[0, 1], 1]);
  expect(panel.identity(other)).toEqual(panel.identity(BASE));
  expect(panel.identity({ ...other, size: 3 })).not.toEqual(panel.identity(BASE));
});

test("reports give each exact chance, the lowest and the highest", async () => {
  const { draws } = await reportOn(transcript(drawLines("d", { base: BASE }).drawn, { draw: "d" }));
  expect(draws[0].chances).toEqual({ lowest: "1/5", highest: "7/10" });
  const view = viewOf(BASE);
  expect(view.summary(BASE)).toBe("a panel of 2 from 5 volunteers, with chances from 20% to 70%");
  const { members, lowest, highest } = view.odds(BASE).json();
  expect([lowest, highest, ...members.map(({ chance }) => chance)]).toEqual([
    "1/5",
    "7/10",
    "3/10",
    "7/10",
    "1/2",
    "3/10",
    "1/5",
  ]);
  expect(view.entries(BASE).entry(0)).toContain("Their household has 1 other volunteer");
  const seed = sha256("1");
  const outcome = panel.draw(BASE, seed);
  const results = view.results(BASE, { seed, outcome });
  expect(BASE.members.filter((_, row) => results.fields(row).result === "selected").map(({ name }) => name)).toEqual(
    outcome.members,
  );
  expect(results.working(1).data).toMatchObject({ panels: 2, tickets: 7, chance: "7/10" });
});
