import { expect, test } from "vitest";
import { sha256 } from "../../shared/crypto/hash.ts";
import { at, checkpoint, drawLines, LEDGER, lastCheckpoint, transcript } from "../support/forge.ts";
import { agreed, saved, warningsIn } from "./both.ts";
import { chooser, PROBLEMS, personOf, rowsOf } from "./problems.ts";
import { CHAIN, linkTo, registerOf, THREE_WITNESSES, WITH_DRAND, WITNESS_LINES } from "./workshop.ts";

const SEED = process.env.ALLOT_FUZZ_SEED ?? "1";
const KINDS = Object.keys(PROBLEMS);
const cases = (count) => Array.from({ length: count }, (_, n) => ({ n, kind: KINDS[n % KINDS.length] }));

/** Every verdict, fault and warning that the random cases have met. */
const met = new Set();
function noted(found) {
  for (const each of [found.verdict, found.code, ...warningsIn(found)]) met.add(each);
  return found;
}

/** A checkpoint that some of the witnesses cosign, at times on and around the edge of the margin. */
function cosigned(random, times) {
  return checkpoint(...THREE_WITNESSES.filter(() => !random.oneIn(5)).map((witness) => [witness, random.pick(times)]));
}

/** An honest draw, which may be open, cancelled or drawn. */
function randomDraw(random, id, base, changes = {}) {
  const hasDrand = random.oneIn(2);
  const names = ["Notary", "Observer"].slice(0, random.between(hasDrand ? 0 : 1, 2));
  const revealers = hasDrand && random.oneIn(4) ? names.slice(1) : names;
  const draw = drawLines(id, { base, names, revealers, ...(hasDrand ? WITH_DRAND : {}), ...changes });
  const ending = random.pick([[], [draw.cancel], ...Array(6).fill(draw.ending)]);
  const inputs = [...draw.open];
  inputs.splice(random.oneIn(5) ? 2 : inputs.length, 0, cosigned(random, [20, 20, 20, 540, 541]));
  const lines = [...inputs, ...ending, cosigned(random, [901, 901, 901, 540, 539])];
  // The reader has the true cards, whatever `changes` did to the announcement.
  const { cards } = drawLines(id, { names, revealers: [] });
  return { ...draw, cards, id, base, lines, isOpen: ending.length === 0 };
}

/** Some of the true things that a reader might know about the draw. */
function randomReader(random, draw) {
  const sometimes = (times, options) => (random.oneIn(times) ? options() : []);
  const row = random.pick(rowsOf(draw.base));
  const link = linkTo(draw.id, draw.hash, row.seal && !random.oneIn(4) ? personOf(row.name) : null);
  const held = random.pick([[], ["--announcement", draw.hash], ["--notice", link], ["--notice", link]]);
  const policy = random.pick([
    "group g 2 w0 w1 w2\nquorum g",
    "group g any w0 w1\nquorum g",
    "group g any w0 w1\ngroup h all g w2\nquorum h",
    "quorum w2",
    "quorum none",
  ]);
  return [
    ...held,
    ...(held.length ? sometimes(2, () => ["--held-since", at(random.pick([5, 19, 20, 540, 541, 899, 900]))]) : []),
    ...sometimes(2, () => ["--key", LEDGER.key.text]),
    ...draw.cards.flatMap((card) => sometimes(2, () => ["--contributor", saved(card)])),
    ...sometimes(8, () => ["--contributor", saved({ commitment: sha256("c"), key: sha256("k"), name: "Notary" })]),
    ...THREE_WITNESSES.flatMap((witness) => sometimes(4, () => ["--witness", witness.key.text])),
    ...sometimes(3, () => ["--policy", saved(`log ${LEDGER.key.text}\n${WITNESS_LINES}${policy}\n`)]),
    ...sometimes(5, () => ["--margin", random.pick(["0", "59", "61"])]),
    ...sometimes(2, () => ["--trust-chain", saved(CHAIN.info)]),
    ...sometimes(4, () => ["--draw", draw.id]),
  ];
}

test.each(cases(200))("honest draw $n, $kind", async ({ n, kind }) => {
  const random = chooser(`${SEED} honest ${n}`);
  const draw = randomDraw(random, "d", PROBLEMS[kind](random));
  const before = random.list(0, 11, (index) => ({ entry: { index } }));
  const text = transcript(draw.lines, random.oneIn(4) ? {} : { draw: "d", before });
  const options = randomReader(random, draw);
  const rows = rowsOf(draw.base);
  if (rows[0].seal && random.oneIn(3)) {
    options.push("--register", saved(registerOf(random.shuffled(rows).map(({ name }) => personOf(name)))));
    if (!options.includes("--draw")) options.push("--draw", "d");
  }
  const found = noted(await agreed(text, options));
  expect(found.verdict).toBe("valid");
  const strict = await agreed(text, [...options, "--strict"]);
  expect(strict.verdict).toBe(warningsIn(found).length ? "invalid" : "valid");
});

test.each(cases(50))("honest ledger $n, with reruns and repeats of a $kind", async ({ n, kind }) => {
  const random = chooser(`${SEED} ledger ${n}`);
  const problems = [PROBLEMS[kind](random), PROBLEMS[random.pick(KINDS)](random)];
  const draws = [];
  for (const id of random.list(2, 5, (index) => `d${index}`)) {
    const replaces = random.pick([null, ...draws.filter((draw) => !draw.isOpen).map((draw) => draw.id)]);
    const protocol = id !== "d0" && random.oneIn(6) ? "allot/v2" : "allot/v1";
    const announce = (entry) => Object.assign(entry, { replaces, protocol });
    draws.push(randomDraw(random, id, random.pick(problems), { announce }));
  }
  const lines = draws.flatMap((draw) => draw.lines);
  const pin = lastCheckpoint(transcript(draws[0].lines));
  const options = [...randomReader(random, draws[0]), "--pin", saved(pin)];
  expect(noted(await agreed(transcript(lines), options)).verdict).toBe("valid");
  await agreed(transcript(lines), [...options, "--strict"]);
  noted(await agreed(transcript(lines), randomReader(random, random.pick(draws))));
});

/** Changes one value somewhere in an object: to a near miss, to another of its values, or to something of another form. */
function damage(random, root) {
  const places = [];
  const visit = (parent) => {
    for (const [key, value] of Object.entries(parent)) {
      places.push({ parent, key, value });
      if (value && typeof value === "object") visit(value);
    }
  };
  visit(root);
  // A field is chosen first, so that a long list does not take all the damage.
  const fieldOf = ({ parent, key, value }) => (Array.isArray(parent) ? typeof value : key);
  const field = random.pick([...new Set(places.map(fieldOf))]);
  const alike = places.filter((place) => fieldOf(place) === field);
  const { parent, key, value } = random.pick(alike);

  const near = [random.pick(alike).value];
  if (typeof value === "number") near.push(value + 1, value - 1, 0, value * 1000);
  if (Array.isArray(value)) near.push(value.slice(1), [...value].reverse(), [...value, ...value.slice(-1)]);
  if (typeof value === "string") near.push(value.replace(/.$/u, (last) => (last === "0" ? "1" : "0")));
  if (/^\d{4}-/.test(value)) near.push(...[-1, 0, 9, 299, 300, 599, 600, 601].map(at));
  if (value === null) near.push(1, "d", "pool 1", sha256("x"));
  const far = [null, true, "", "x\u202e", "\ud800", "é".repeat(101), 0.5, -1, 2 ** 53, [], {}];
  if (random.oneIn(15)) Array.isArray(parent) ? parent.splice(Number(key), 1) : delete parent[key];
  else parent[key] = structuredClone(random.pick(random.oneIn(5) ? far : near));
}

test.each(cases(500))("signed forgery $n, $kind", async ({ n, kind }) => {
  const random = chooser(`${SEED} forged ${n}`);
  const part = random.pick(["problem", "problem", "problem", "announce", "announce", "reveal", "outcome", "result"]);
  const changes = random.oneIn(25) ? { seed: sha256("chosen") } : { [part]: (value) => damage(random, value) };
  const draw = randomDraw(random, "d", PROBLEMS[kind](random), changes);
  // A changed problem is only announced, as the forge has no outcome for it.
  const text = transcript(changes.problem ? draw.announced : draw.lines, { draw: random.pick([null, "d"]) });
  noted(await agreed(text, randomReader(random, draw), { mayBreakSeveral: true }));
});

test.each(cases(150))("signed file $n, with a line dropped, repeated, moved or added, $kind", async ({ n, kind }) => {
  const random = chooser(`${SEED} lines ${n}`);
  const draw = randomDraw(random, "d", PROBLEMS[kind](random));
  const lines = [...draw.lines];
  const strangers = [{ entry: { type: "note", draw: random.pick(["d", "e"]) } }, { entry: {} }, { document: {} }];
  for (let changes = random.between(1, 2); changes > 0; changes--) {
    const removed = random.oneIn(2) ? lines.splice(random.below(lines.length), 1) : [];
    const added = random.pick([[], removed, [random.pick(draw.lines)], [random.pick([draw.cancel, ...strangers])]]);
    lines.splice(random.below(lines.length + 1), 0, ...added);
  }
  const text = transcript(lines, { draw: random.pick([null, "d"]) });
  noted(await agreed(text, randomReader(random, draw), { mayBreakSeveral: true }));
});

test.each(cases(150))("file $n, with a byte changed after signing, $kind", async ({ n, kind }) => {
  const random = chooser(`${SEED} bytes ${n}`);
  const draw = randomDraw(random, "d", PROBLEMS[kind](random));
  const lines = transcript(draw.lines, { draw: "d", before: [{ entry: {} }] })
    .split(/(?<=\n)/)
    .map((line) => Buffer.from(line));
  const line = random.pick(lines);
  line[random.below(line.length)] ^= 1 << random.pick([0, 0, 0, 1, 2, 5, 7]);
  noted(await agreed(Buffer.concat(lines), randomReader(random, draw), { mayBreakSeveral: true }));
});

test("the random cases reach every verdict, and the warnings and faults that they are meant to", () => {
  const due = `valid invalid cannot-check key-unchecked announcement-unchecked contributors-unchecked card-not-listed
    small-quorum unwitnessed untrusted-chain timing-unproven missing-reveal cancelled rerun replaced repeated-problem
    low-chance unchecked-draw bad-shape duplicate-name wrong-document missing-document stray-document wrong-seed
    wrong-outcome bad-reveal-signature draw-closed`;
  expect(due.split(/\s+/).filter((each) => !met.has(each))).toEqual([]);
});
