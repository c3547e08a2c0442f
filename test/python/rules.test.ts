import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sha256 } from "../../shared/crypto/hash.ts";
import { at, drawLines, ownChain, problemOf, START, transcript } from "../support/forge.ts";
import { vectorPath } from "../support/vectors.ts";
import { agreed, saved } from "./both.ts";
import { CHAIN, ROUND, WITH_DRAND } from "./workshop.ts";

/** A signed forgery for each rule of the protocol that random damage seldom breaks alone. */

const set = (fields) => (value) => Object.assign(value, fields);
const [quicknet] = readFileSync(vectorPath("drand-alone.jsonl"), "utf8").match(/(?<="publicKey":")\w+/);

/** The protocol's own example of a problem of this kind. */
function example(kind: string) {
  const lines = readFileSync(new URL("../../docs/protocol.md", import.meta.url), "utf8").split("\n");
  return JSON.parse(lines.find((line) => line.startsWith("{") && line.includes(`"kind":"${kind}"`)));
}
const another = (rows, fields) => rows.push({ ...rows[0], name: "another", ...fields });
const heavy = (count) => Array.from({ length: count }, (_, n) => ({ name: `A-${n}`, tier: 1, weight: 1000 }));

// biome-ignore format: a table
test.each([
  ["apportionment", "duplicate-name", (p) => p.units.push(p.units[0])],
  ["apportionment", "no-population", set(problemOf([0, 0], 3))],
  ["apportionment", "minimums-exceed-seats", set({ seats: 1 })],
  ["apportionment", "infeasible", set(problemOf([1, 1, 98], 3, [1, 1, 0]))],
  ["apportionment", "bad-shape", set({ rule: 1 })],
  ["apportionment", "bad-shape", set({ kind: null })],
  ["apportionment", "bad-shape", set({ seats: true })],
  ["apportionment", "bad-shape", set({ note: "" })],
  ["ranking", "bad-shape", set({ rule: "newer" })],
  ["ranking", "too-many-tickets", set({ entrants: heavy(10_001) })],
  ["ranking", null, set({ entrants: heavy(10_000) })],
  ["ranking", null, (p) => another(p.entrants, { name: "é".repeat(100) })],
  ["ranking", null, (p) => another(p.entrants, { name: " e\u0301\ufeff\u200f\uffff " })],
  ["ranking", "bad-shape", (p) => another(p.entrants, { name: "a\n" })],
  ["ranking", "bad-shape", (p) => another(p.entrants, { weight: 1001 })],
  ["placement", "bad-spill", (p) => set({ spill: "K" })(p.pools[1])],
  ["placement", "bad-spill", (p) => { set({ rule: "by-choice", families: null })(p); p.applicants[0].family = null; }],
  ["placement", "missing-seal", (p) => another(p.applicants, { seal: sha256("x") })],
  ["placement", "unknown-pool", (p) => set({ pool: "1" })(p.applicants[0].choices[1])],
  ["placement", "repeated-choice", (p) => set({ pool: "K" })(p.applicants[0].choices[0])],
  ["placement", "choices-out-of-order", (p) => p.applicants[0].choices.reverse()],
  ["placement", "bad-family", set({ families: null })],
  ["placement", "bad-family", (p) => { p.rule = "by-choice"; p.pools[0].spill = null; }],
  ["placement", "duplicate-name", set({ tiers: ["A", "A"] })],
  ["panel", "minimum-above-maximum", (p) => set({ minimum: 2 })(p.categories[0].values[0])],
  ["panel", "unknown-value", (p) => another(p.members, { values: [] })],
  ["panel", "unknown-value", (p) => another(p.members, { values: ["Sea"] })],
  ["panel", "panel-size", set({ size: 3 })],
  ["panel", "panel-members", (p) => set({ members: [2, 0] })(p.panels[1])],
  ["panel", "panel-members", (p) => set({ members: [0, 3] })(p.panels[1])],
  ["panel", "household-repeated", (p) => p.members.forEach(set({ household: 4 }))],
  ["panel", "quota-broken", (p) => set({ members: [0, 1] })(p.panels[1])],
  ["panel", "duplicate-seal", (p) => p.members.forEach(set({ seal: sha256("x") }))],
  ["shares", "uneven-groups", (p) => another(p.units, { groups: [] })],
  ["shares", "maximum-below-minimum", (p) => another(p.units, { minimum: 1, maximum: 0 })],
  ["shares", "no-population", (p) => p.units.forEach(set({ size: 0 }))],
  ["shares", "minimums-exceed-seats", (p) => p.units.forEach(set({ minimum: 1 }))],
  ["shares", "seats-exceed-maximums", (p) => { another(p.units, { size: 0, maximum: null }); p.seats = 3; }],
])("problem %#: %s, %s", async (kind, code, problem) => {
  expect(await agreed(transcript(drawLines("d", { base: example(kind), problem }).announced))).toMatchObject({ code });
});

const signature = WITH_DRAND.drandSignature;
const flipped = (hex, bit) => (Number.parseInt(hex.slice(0, 2), 16) ^ bit).toString(16).padStart(2, "0") + hex.slice(2);
const infinity = (bytes) => "c0".padEnd(2 * bytes, "0");
const withDrand = (fields, drandSignature = signature) => ({
  drand: { ...WITH_DRAND.drand, ...fields },
  drandSignature,
});
const twin = (field) => ({ announce: ({ contributors: [a, b] }) => set({ [field]: a[field] })(b) });

// biome-ignore format: a table
test.each([
  ["wrong-origin", { announce: set({ origin: "other.example.org" }) }],
  ["contributor-name-repeated", twin("name")],
  ["contributor-key-repeated", twin("key")],
  ["commitment-reused", twin("commitment")],
  ["deadline-passed", { announce: set({ time: at(300) }) }],
  ["bad-replaces", { announce: set({ replaces: "d" }) }],
  ["bad-replaces", { announce: set({ replaces: "c" }) }],
  [null, { announce: set({ time: "0000-02-29T00:00:00Z" }) }],
  ["bad-shape", { announce: set({ time: "1900-02-29T00:00:00Z" }) }],
  ["bad-shape", { announce: set({ time: "2016-12-31T23:59:60Z" }) }],
  ["bad-shape", { announce: set({ time: "２016-12-31T23:59:59Z" }) }],
  ["bad-shape", { announce: set({ draw: "d\n" }) }],
  ["unknown-draw", { reveal: set({ draw: "c" }) }],
  ["unknown-contributor", { reveal: set({ key: sha256("x") }) }],
  ["time-runs-back", { result: set({ time: at(9) }) }],
  [null, { reveal: set({ time: at(300) }) }],
  ["late-reveal", { ...WITH_DRAND, reveal: set({ time: at(300) }) }],
  ["chain-clock", withDrand({ publicKey: quicknet })],
  ["deadline-after-round", { ...WITH_DRAND, announce: set({ deadline: at(601) }) }],
  [null, { ...WITH_DRAND, announce: set({ deadline: at(600) }), result: set({ time: at(600) }) }],
  ["result-too-early", { ...WITH_DRAND, result: set({ time: at(599) }) }],
  ["result-too-early", withDrand({ round: 2 ** 53 - 1, period: 2 ** 53 - 1 })],
  ["unannounced-drand", { drandSignature: signature }],
  ["bad-drand-signature", withDrand({}, null)],
  ["bad-drand-signature", withDrand({}, CHAIN.sign(ROUND + 1))],
  ["bad-drand-signature", withDrand({}, ownChain(START, 3, "other").sign(ROUND))],
  ["bad-drand-signature", withDrand({}, flipped(signature, 0x20))],
  ["bad-drand-signature", withDrand({}, flipped(signature, 0x40))],
  ["bad-drand-signature", withDrand({}, flipped(signature, 0x80))],
  ["bad-drand-signature", withDrand({ publicKey: infinity(96) }, infinity(48))],
  ["bad-drand-signature", withDrand({ publicKey: flipped(CHAIN.info.public_key, 0x20) })],
  [null, withDrand({ publicKey: flipped(CHAIN.info.public_key, 0x20) }, flipped(signature, 0x20))],
])("entry %#: %s", async (code, changes) => {
  expect(await agreed(transcript(drawLines("d", changes).drawn))).toMatchObject({ code });
});

test("a contributor who reveals twice", async () => {
  const { open } = drawLines();
  expect(await agreed(transcript([...open, open.at(-1)]))).toMatchObject({ code: "already-revealed" });
});

test.each([1, 2, 3, 4, 5, 6])("a true round of chain %i", async (n) => {
  const chain = ownChain(START - 3000, 3, `chain ${n}`);
  const { drawn } = drawLines("d", { drand: chain.round(ROUND + n), drandSignature: chain.sign(ROUND + n) });
  expect(await agreed(transcript(drawn), ["--trust-chain", saved(chain.info)])).toMatchObject({ verdict: "valid" });
});

test.each([
  [["overdue"], { announce: set({ time: "2020-01-01T00:00:00Z", deadline: "2020-01-02T00:00:00Z" }) }],
  [[], { announce: set({ deadline: "9999-12-31T23:59:59Z" }) }],
  [["untrusted-chain"], withDrand({ round: 2 ** 53 - 1, period: 2 ** 53 - 1 })],
])("an open draw has the warnings %j", async (warnings, changes) => {
  expect(await agreed(transcript(drawLines("d", changes).announced))).toMatchObject({ draws: [{ warnings }] });
});
