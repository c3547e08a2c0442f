import { beforeAll, describe, expect, test } from "vitest";
import { QUICKNET } from "../../shared/beacon/drand.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { at, drawLines, ownChain, problemOf, reportOn, START, transcript } from "../support/forge.ts";

/** Every forgery here is signed with the ledger's real key, and breaks one rule of the protocol's §2 or §5. */

beforeAll(() => usePrimitives(nodePrimitives));

const set = (fields) => (value) => Object.assign(value, fields);
/** An ordinary field in JSON, though JavaScript treats the name specially. */
const addProto = (value) => Object.defineProperty(value, "__proto__", { value: {}, enumerable: true });
const drawn = (changes) => drawLines("d", changes).drawn;
const problem = (edit, base?) => drawn({ problem: edit, base });
const firstUnit = (fields) => problem((value) => Object.assign(value.units[0], fields));
const announce = (edit) => drawLines("d", { announce: edit }).announced;
const card = (index, fields) => announce((entry) => Object.assign(entry.contributors[index], fields));
const third = (field) =>
  drawLines("d", {
    names: ["A", "B", "C"],
    announce: ({ contributors: [, b, c] }) => Object.assign(c, { [field]: b[field] }),
  }).announced;

const entrants = ["A-1", "A-2", "A-3"].map((name) => ({ name, tier: 1, weight: 1 }));
const RANKING = { entrants, kind: "ranking", winners: 2 };
const ranking = (edit) => problem(edit, RANKING);
const firstEntrant = (fields) => ranking((value) => Object.assign(value.entrants[0], fields));
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const chain = ownChain();
/** Round 1201 is due 600 seconds after the announcement; the deadline is at 300 and the result at 900. */
const DRAND = { drand: chain.round(1201), drandSignature: chain.sign(1201) };
const withDrand = (changes) => drawn({ ...DRAND, ...changes });
const round = (fields) => drawLines("d", { drand: { ...DRAND.drand, ...fields } }).announced;
const good = drawLines();
const after = (lines, changes) => [...lines, ...drawLines("e", changes).announced];

// biome-ignore format: a table
const FORGERIES = {
  "§2, apportionments": [
    ["an extra field", () => problem(set({ note: "x" })), "bad-shape", /does not belong: "note"/],
    ["a field called __proto__", () => problem(addProto), "bad-shape", /does not belong: "__proto__"/],
    ["a unit with a field called __proto__", () => problem(({ units }) => addProto(units[0])), "bad-shape", /units\[0\] has a field/],
    ["null", () => announce(set({ problem: sha256("null") })).with(0, { document: null }), "bad-shape", /kind must be/],
    ["no kind", () => problem((value) => delete value.kind), "bad-shape", /kind must be/],
    ["no rule", () => problem((value) => delete value.rule), "bad-shape", /rule is missing/],
    ["a rule that is no text", () => problem(set({ rule: 1 })), "bad-shape", /rule must be "keep-quota"/],
    ["no seats", () => problem(set({ seats: 0 })), "bad-shape", /seats must be a whole number from 1/],
    ["no units", () => problem(set({ units: [] })), "bad-shape", /units must be a list of 1 to 2,000,000/],
    ["too many units", () => problem(set({ units: new Array(2_000_001).fill(0) })), "bad-shape", /units must be a list/],
    ["a unit that is no object", () => problem(set({ units: [null] })), "bad-shape", /units\[0\] must be an object/],
    ["a unit with an extra field", () => firstUnit({ seats: 3 }), "bad-shape", /units\[0\] has a field/],
    ["a unit with no minimum", () => problem((value) => delete value.units[2].minimum), "bad-shape", /units\[2\].minimum is missing/],
    ["a negative population", () => firstUnit({ population: -1 }), "bad-shape", /population must be .* found -1/],
    ["a fractional population", () => firstUnit({ population: 1.5 }), "bad-shape", /found 1.5/],
    ["a population of 2^53", () => firstUnit({ population: 2 ** 53 }), "bad-shape", /found 9007199254740992/],
    ["a population in quotes", () => firstUnit({ population: "31" }), "bad-shape", /found "31"/],
    ["a negative minimum", () => firstUnit({ minimum: -1 }), "bad-shape", /minimum must be/],
    ["an empty name", () => firstUnit({ name: "" }), "bad-shape", /name must be text/],
    ["a name of 201 bytes", () => firstUnit({ name: `${"é".repeat(100)}x` }), "bad-shape", /name must be text of 1 to 200 bytes/],
    ["a name with a line feed", () => firstUnit({ name: "a\n1" }), "bad-shape", /name must be text/],
    ["a name with a C1 control", () => firstUnit({ name: "a\u009b2J" }), "bad-shape", /found "a\\u009b2J"/],
    ["a name with a direction override", () => firstUnit({ name: "a\u202eb" }), "bad-shape", /found "a\\u202eb"/],
    ["a name with half a surrogate pair", () => firstUnit({ name: "a\ud800" }), "bad-shape", /name must be text/],
    ["a name used twice", () => firstUnit({ name: "unit 3" }), "duplicate-name", /units\[0\] and units\[2\]/],
    ["nobody at all", () => problem(set({ units: problemOf([0, 0], 1).units })), "no-population", /Every population is 0/],
    ["minimums above the house", () => firstUnit({ minimum: 11 }), "minimums-exceed-seats", /11 seats, but the house has 10/],
    ["floors above the house", () => problem(set(problemOf([1, 1, 7], 3, 1))), "infeasible", /4 seats.*cannot be met\.$/],
    ["floors above the house, scaled", () => problem(set(problemOf([1, 1, 7], 3, 1, "scaled"))), "infeasible", /rule scaled/],
  ],
  "§2, rankings": [
    ["an extra field", () => ranking(set({ seats: 1 })), "bad-shape", /does not belong: "seats"/],
    ["no winners", () => ranking(set({ winners: 0 })), "bad-shape", /winners must be/],
    ["no entrants", () => ranking(set({ entrants: [] })), "bad-shape", /entrants must be a list/],
    ["an entrant with an extra field", () => firstEntrant({ note: "x" }), "bad-shape", /entrants\[0\] has a field/],
    ["tier 0", () => firstEntrant({ tier: 0 }), "bad-shape", /tier must be/],
    ["weight 0", () => firstEntrant({ weight: 0 }), "bad-shape", /weight must be .* found 0/],
    ["weight 1,001", () => firstEntrant({ weight: 1001 }), "bad-shape", /from 1 to 1,000; found 1001/],
    ["a name used twice", () => firstEntrant({ name: "A-2" }), "duplicate-name", /entrants\[0\] and entrants\[1\]/],
    ["one ticket too many", () => ranking(set({ entrants: many(10_001, (n) => ({ name: `${n}`, tier: 1, weight: n ? 1000 : 1 })) })), "too-many-tickets", /10,000,001/],
    ["two entrants swapped", () => drawn({ base: RANKING, outcome: (value) => value.order.reverse() }), "wrong-outcome", /^Position 1 is given to "A-\d"; the seed gives it to "A-\d"/],
    ["an entrant added", () => drawn({ base: RANKING, outcome: (value) => value.order.push("A-4") }), "wrong-outcome", /not the one that the seed gives/],
    ["an order that is no list", () => drawn({ base: RANKING, outcome: set({ order: null }) }), "wrong-outcome", /not the one that the seed gives/],
  ],
  "§5, announcements": [
    ["an extra field", () => announce(set({ note: "x" })), "bad-shape", /does not belong/],
    ["a field called __proto__", () => announce(addProto), "bad-shape", /does not belong: "__proto__"/],
    ["a card with an extra field", () => card(0, { note: "x" }), "bad-shape", /contributors\[0\] has a field/],
    ["a round with an extra field", () => round({ note: "x" }), "bad-shape", /drand has a field/],
    ["a field left out", () => announce((entry) => delete entry.replaces), "bad-shape", /replaces is missing/],
    ["no protocol", () => announce(set({ protocol: null })), "bad-shape", /protocol must be "allot\/v1"/],
    ["no type", () => announce((entry) => delete entry.type), "bad-shape", /known type/],
    ["an id in capitals", () => announce(set({ draw: "D" })), "bad-shape", /draw must be/],
    ["an id that starts with a dash", () => announce(set({ draw: "-d" })), "bad-shape", /draw must be/],
    ["an id that ends in a line feed", () => announce(set({ draw: "d\n" })), "bad-shape", /draw must be/],
    ["an id of 65 characters", () => announce(set({ draw: "d".repeat(65) })), "bad-shape", /draw must be/],
    ["a title of 501 bytes", () => announce(set({ title: "t".repeat(501) })), "bad-shape", /title must be/],
    ["30 February", () => announce(set({ time: "2027-02-30T00:00:00Z" })), "bad-shape", /time must be a real/],
    ["a time with an offset", () => announce(set({ deadline: "2030-01-01T00:00:00+00:00" })), "bad-shape", /deadline must be/],
    ["a key in capitals", () => card(0, { key: "AB".repeat(32) }), "bad-shape", /contributors\[0\].key must be 64 lower-case/],
    ["a contributor's name of 201 bytes", () => card(1, { name: "n".repeat(201) }), "bad-shape", /contributors\[1\].name/],
    ["65 contributors", () => drawLines("d", { names: many(65, String), revealers: [] }).announced, "bad-shape", /0 to 64/],
    ["an id used by an open draw", () => [...good.announced, ...drawLines("d", { secretsOf: "e" }).announced], "id-reused", /"d"/],
    ["an id used by a cancelled draw", () => [...good.cancelled, ...drawLines("d", { secretsOf: "e" }).announced], "id-reused", /"d"/],
    ["another ledger's origin", () => announce(set({ origin: "other.example.org" })), "wrong-origin", /other.example.org/],
    ["no problem", () => good.announced.slice(1), "missing-document", /problem/],
    ["another problem", () => announce(set({ problem: "0".repeat(64) })), "wrong-document", /problem/],
    ["no randomness", () => announce(set({ contributors: [] })), "no-randomness", /no contributor and no drand/],
    ["a name used twice", () => card(1, { name: "Notary" }), "contributor-name-repeated", /Notary/],
    ["the second of three names used again", () => third("name"), "contributor-name-repeated", /"B"/],
    ["the second of three keys used again", () => third("key"), "contributor-key-repeated", /^C has/],
    ["the second of three commitments used again", () => third("commitment"), "commitment-reused", /of C has/],
    ["a key used twice", () => card(1, { key: good.cards[0].key }), "contributor-key-repeated", /Observer/],
    ["a commitment used twice", () => card(1, { commitment: good.cards[0].commitment }), "commitment-reused", /Observer/],
    ["a commitment from an earlier draw", () => after(good.cancelled, { secretsOf: "d" }), "commitment-reused", /Notary/],
    ["a deadline at the announcement", () => announce(set({ deadline: at(0) })), "deadline-passed", /not after/],
    ["a period of 0", () => round({ period: 0 }), "bad-shape", /drand.period/],
    ["round 0", () => round({ round: 0 }), "bad-shape", /drand.round/],
    ["a chain key of 48 bytes", () => round({ publicKey: "ab".repeat(48) }), "bad-shape", /drand.publicKey/],
    ["a deadline one second after the round", () => drawLines("d", { ...DRAND, announce: set({ deadline: at(601) }) }).announced, "deadline-after-round", /round 1201/],
    ["quicknet with a later genesis", () => round({ publicKey: QUICKNET.publicKey }), "chain-clock", /starts at 1692803367/],
    ["quicknet with a longer period", () => round({ publicKey: QUICKNET.publicKey, genesisTime: QUICKNET.genesisTime, period: 3_000_000 }), "chain-clock", /with 3 s/],
    ["replacing a draw that never was", () => announce(set({ replaces: "c" })), "bad-replaces", /never announced/],
    ["replacing an open draw", () => after(good.open, { announce: set({ replaces: "d" }) }), "bad-replaces", /neither drawn nor cancelled/],
    ["replacing itself", () => announce(set({ replaces: "d" })), "bad-replaces", /neither drawn nor cancelled/],
  ],
  "§5, later entries": [
    ["a reveal for no draw", () => good.open.slice(2), "unknown-draw", /"d"/],
    ["a cancellation of no draw", () => [good.cancel], "unknown-draw", /"d"/],
    ["a reveal after the cancellation", () => [...good.announced, good.cancel, good.open[2]], "draw-closed", /already cancelled/],
    ["a result after the cancellation", () => [...good.cancelled, ...good.ending], "draw-closed", /already cancelled/],
    ["a cancellation after the result", () => [...good.drawn, { entry: { ...good.cancel.entry, time: at(999) } }], "draw-closed", /already drawn/],
    ["a second result", () => [...good.drawn, ...good.ending], "draw-closed", /already drawn/],
    ["a reveal before the announcement", () => drawn({ reveal: set({ time: at(-1) }) }), "time-runs-back", /reveal is dated/],
    ["a reveal before the one before it", () => drawn({ reveal: (entry, index) => set({ time: at(10 - index) })(entry) }), "time-runs-back", /reveal is dated/],
    ["a result before the reveals", () => drawn({ result: set({ time: at(9) }) }), "time-runs-back", /result is dated/],
    ["a result between the reveals", () => drawn({ reveal: (entry, index) => set({ time: at(10 + 900 * index) })(entry) }), "time-runs-back", /result is dated/],
    ["a cancellation before the reveals", () => [...good.open, { entry: { ...good.cancel.entry, time: at(9) } }], "time-runs-back", /cancel is dated/],
    ["a cancellation with an extra field", () => [...good.open, { entry: { ...good.cancel.entry, note: "x" } }], "bad-shape", /cancellation has a field/],
    ["a reason of 2,001 bytes", () => [...good.open, { entry: { ...good.cancel.entry, reason: "r".repeat(2001) } }], "bad-shape", /reason must be/],
  ],
  "§5, reveals": [
    ["an extra field", () => drawn({ reveal: set({ name: "x" }) }), "bad-shape", /reveal has a field/],
    ["a short secret", () => drawn({ reveal: set({ secret: "ab" }) }), "bad-shape", /secret must be 64/],
    ["a stranger's key", () => drawn({ reveal: set({ key: drawLines("e").cards[0].key }) }), "unknown-contributor", /not a listed/],
    ["a second reveal, after another's", () => [...good.open, good.open[3]], "already-revealed", /Observer/],
    ["a second reveal", () => [...good.open, good.open[2]], "already-revealed", /Notary/],
    ["another secret", () => drawn({ reveal: set({ secret: "ab".repeat(32) }) }), "wrong-secret", /Notary/],
    ["another's signature", () => drawn({ reveal: set({ signature: good.open[3].entry.signature }) }), "bad-reveal-signature", /Notary/],
    ["a signature for another announcement", () => [...announce(set({ title: "Other" })), good.open[2]], "bad-reveal-signature", /Notary/],
    ["a reveal at the deadline, with drand", () => withDrand({ reveal: set({ time: at(300) }) }), "late-reveal", /closed at/],
  ],
  "§5, results": [
    ["an extra field", () => drawn({ result: set({ note: "x" }) }), "bad-shape", /result has a field/],
    ["a secret left out", () => drawn({ revealers: ["Notary"] }), "missing-secret", /Observer/],
    ["a drand signature that was not announced", () => drawn({ drandSignature: DRAND.drandSignature }), "unannounced-drand", /no round/],
    ["no drand signature", () => withDrand({ drandSignature: null }), "bad-drand-signature", /round 1201/],
    ["the next round's signature", () => withDrand({ drandSignature: chain.sign(1202) }), "bad-drand-signature", /round 1201/],
    ["another chain's signature", () => withDrand({ drandSignature: ownChain(1, 3, "other").sign(1201) }), "bad-drand-signature", /round 1201/],
    ["a signature and a chain key at infinity", () => withDrand({ drand: { ...DRAND.drand, publicKey: "c0".padEnd(192, "0") }, drandSignature: "c0".padEnd(96, "0") }), "bad-drand-signature", /round 1201/],
    ["a drand signature of 96 bytes", () => withDrand({ drandSignature: "ab".repeat(96) }), "bad-shape", /drandSignature must be 96/],
    ["a result one second before the round", () => withDrand({ result: set({ time: at(599) }) }), "result-too-early", /round 1201/],
    ["a seed of the official's choosing", () => drawn({ seed: "ab".repeat(32) }), "wrong-seed", /given as abab/],
    ["no outcome", () => [...good.open, good.ending[1]], "missing-document", /outcome/],
    ["a true outcome shown, another logged", () => drawn({ result: set({ outcome: "0".repeat(64) }) }), "wrong-document", /outcome/],
    ["a seat added", () => drawn({ outcome: (value) => set({ seats: 9 })(value.units[1]) }), "wrong-outcome", /^unit 2 is given 9 seats; the seed gives [23]\.$/],
    ["the outcome in another order", () => drawn({ outcome: (value) => value.units.reverse() }), "wrong-outcome", /unit 1 is not in its place/],
    ["an outcome with an extra field", () => drawn({ outcome: set({ note: "x" }) }), "wrong-outcome", /not the one that the seed gives/],
    ["an outcome that is null", () => drawn({ result: set({ outcome: sha256("null") }) }).with(4, { document: null }), "wrong-outcome", /not the one that the seed gives/],
    ["units that are no list", () => drawn({ outcome: set({ units: null }) }), "wrong-outcome", /not the one that the seed gives/],
  ],
};

describe.each(Object.entries(FORGERIES))("%s", (_, forgeries) => {
  test.each(forgeries)("%s", async (_name, lines, code, message) => {
    const report = await reportOn(transcript(lines()));
    expect(report).toMatchObject({ valid: false, verdict: "invalid", draws: [], error: { code } });
    expect(report.error.message).toMatch(message);
  });
});

// biome-ignore format: a table
describe("the last value that each rule allows", () => {
  test.each([
    ["the draw that the forgeries start from", () => good.drawn],
    ["the ranking that they start from", () => drawn({ base: RANKING })],
    ["the drand draw that they start from", () => withDrand({})],
    ["a name of 200 bytes", () => drawn({ problem: (value) => set({ name: "é".repeat(100) })(value.units[0]), drawEdited: true })],
    ["names that differ only in composition", () => drawn({ problem: (value) => ["é", "e\u0301"].map((name, index) => set({ name })(value.units[index])), drawEdited: true })],
    ["populations of 2^53 − 1, and of 0", () => drawn({ base: problemOf([2 ** 53 - 1, 2 ** 53 - 1, 0], 2 ** 53 - 1) })],
    ["minimums that fill the house", () => drawn({ base: problemOf([1, 1, 7], 3, 1, "equal") })],
    ["floors that fill the house", () => drawn({ base: problemOf([1, 9], 3, 1) })],
    ["more winners than entrants, and weight 1,000", () => drawn({ base: { ...RANKING, winners: 9, entrants: [{ name: "A", tier: 7, weight: 1000 }] } })],
    ["10,000,000 tickets", () => drawLines("d", { base: RANKING, problem: set({ entrants: many(10_000, (n) => ({ name: `${n}`, tier: 1, weight: 1000 })) }) }).announced],
    ["64 contributors, a title of 500 bytes, an id of 64", () => drawLines("d".repeat(64), { names: many(64, String), announce: set({ title: "t".repeat(500) }) }).drawn],
    ["a reason of 2,000 bytes", () => [...good.open, { entry: { ...good.cancel.entry, reason: "r".repeat(2000) } }]],
    ["every entry in one second", () => drawn({ reveal: set({ time: at(0) }), result: set({ time: at(0) }) })],
    ["a reveal after the deadline, without drand", () => drawn({ reveal: set({ time: at(800) }) })],
    ["a deadline and a result at the round, a reveal just before", () => withDrand({ announce: set({ deadline: at(600) }), reveal: set({ time: at(599) }), result: set({ time: at(600) }) })],
    ["round 1, a period of 1 and a genesis at 0", () => [...round({ genesisTime: START + 600, period: 1, round: 1 }), ...drawLines("e", { drand: { ...DRAND.drand, genesisTime: 0, round: START } }).announced]],
    ["one unit, one seat", () => drawn({ base: problemOf([1], 1) })],
    ["one entrant, one winner", () => drawn({ base: { ...RANKING, entrants: entrants.slice(0, 1), winners: 1 } })],
    ["drand alone", () => withDrand({ names: [] })],
    ["a draw dated before another's entries", () => after(good.drawn, { announce: set({ time: at(-9999) }) })],
    ["replacing a drawn draw", () => after(good.drawn, { announce: set({ replaces: "d" }) })],
    ["a key that is no point, until it must sign", () => card(0, { key: "02".padEnd(64, "0") })],
  ])("%s", async (_name, lines) => {
    expect(await reportOn(transcript(lines()))).toMatchObject({ valid: true, error: null });
  });
});
