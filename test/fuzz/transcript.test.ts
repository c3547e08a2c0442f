import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { jsonPieces, reportLines } from "../../verifier/cli/layout.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { verify } from "../../verifier/verify.ts";
import { explain } from "../../verifier/wording/explain.ts";
import { find } from "../../verifier/wording/find.ts";
import { at, drawLines, ownChain, problemOf, START, transcript } from "../support/forge.ts";
import { optionsOf, VECTORS, vectorPath } from "../support/vectors.ts";
import { byteEdits, damaged, editValue, fuzz, UNHURRIED, valueEdit } from "./fuzz.ts";

usePrimitives(nodePrimitives);

/** Verifies, and words the result in every way that the command can. None of it may throw. */
async function checked(chunks: Uint8Array[], options = {}) {
  const verification = await verify(chunks, { now: START, ...options });
  const { report, shown } = verification;
  expect([...reportLines(verification, options, null)][0]).toMatch(report.valid ? /^VALID: / : /^(INVALID|CANNOT)/);
  expect(JSON.parse([...jsonPieces(report, {})].join(""))).toEqual(report);
  if (shown) expect([...explain(shown), ...find(shown, "unit 1").lines].join("\n")).toContain(shown.draw.hash);
  return verification;
}

const entriesIn = (bytes: Buffer) => bytes.toString().match(/\{"entry":[^\r\n]*/g) ?? [];

test("a damaged transcript is valid only if it still holds what was signed", UNHURRIED, async () => {
  // One drand draw is enough, as a pairing costs as much as twenty other inputs.
  const vectors = VECTORS.filter(({ file }) => !file.startsWith("drand") || file === "drand-witnessed.jsonl");
  const inputs = fc.record({ index: fc.nat(vectors.length - 1), edits: byteEdits, cut: fc.nat() });
  await fuzz(inputs, async ({ index, edits, cut }) => {
    const vector = vectors[index];
    const original = readFileSync(vectorPath(vector.file));
    const bytes = damaged(original, edits);
    const { report } = await checked([bytes], optionsOf(vector));

    const middle = cut % (bytes.length + 1);
    const inTwo = await verify([bytes.subarray(0, middle), bytes.subarray(middle)], {
      now: START,
      ...optionsOf(vector),
    });
    expect(inTwo.report).toEqual(report);
    if (!report.valid) return false;

    expect(vector.exit).toBe(0);
    const entries = entriesIn(bytes);
    expect(entries).toEqual(entriesIn(original).slice(0, entries.length));
    for (const { id, seed } of report.draws) expect([null, vector.draws.find((d) => d.id === id).seed]).toContain(seed);
    return true;
  });
});

/** Protocol §1, §2 and §5 over again, with none of the product's code: what each field of the draws below may become. */
const whole =
  (min: number, max = 2 ** 53 - 1) =>
  (value) =>
    Number.isInteger(value) && value >= min && value <= max;
const matching = (pattern: RegExp) => (value) => typeof value === "string" && pattern.test(value);
const isBarred = (code: number) =>
  [
    [0, 0x1f],
    [0x7f, 0x9f],
    [0x2028, 0x202e],
    [0x2066, 0x2069],
    [0xd800, 0xdfff],
  ].some(([a, b]) => a <= code && code <= b);
const text = (bytes: number) => (value) =>
  typeof value === "string" &&
  whole(1, bytes)(Buffer.byteLength(value)) &&
  ![...value].some((each) => isBarred(each.codePointAt(0)));
const time =
  (from: string, to = "9999-12-31T23:59:59Z") =>
  (value) =>
    matching(/^\d{4}-.{14}Z$/)(value) &&
    new Date(value).toJSON() === value.replace("Z", ".000Z") &&
    from <= value &&
    value <= to;
const hash = matching(/^[0-9a-f]{64}$/);
const gone = (value) => value === undefined;

// biome-ignore format: a table
const FREE = {
  problem: {
    item: gone, name: text(200), population: whole(0), minimum: whole(0, 10), seats: whole(4), rule: matching(/^(equal|scaled)$/),
    tier: whole(1), weight: whole(1, 1000), winners: whole(1),
  },
  announce: {
    item: gone, contributors: (value) => isDeepStrictEqual(value, []), name: text(200), key: hash, commitment: hash,
    title: text(500), time: time("0000", at(299)), deadline: time(at(1), at(600)),
    drand: (value) => value === null, genesisTime: whole(START - 3300), period: whole(3), round: whole(1101), publicKey: matching(/^[0-9a-f]{192}$/),
  },
  reveal: { time: time(at(0), at(900)) },
  outcome: {},
  result: { time: time(at(10)) },
  cancel: { reason: text(2000), time: time(at(10)) },
};

const BASES = [
  problemOf([31, 24, 1, 9], 10, 1),
  { entrants: [1, 2, 3].map((n) => ({ name: `unit ${n}`, tier: 1, weight: n })), kind: "ranking", winners: 2 },
];
const ROUND = ownChain().round(1201);

/** One value of a draw is edited. All that follows is made to agree, and the ledger's own key signs it. */
function forged(part: string, base, change, drawEdited = false) {
  const drand = part === "announce" ? { ...ROUND } : null;
  const lines = drawLines("d", { base, drand, drawEdited, [part]: (value, index) => index || change(value) });
  if (part === "cancel") change(lines.cancel.entry);
  const chosen = { announce: lines.announced, cancel: lines.cancelled, problem: drawEdited ? null : lines.announced };
  return Buffer.from(transcript(chosen[part] ?? lines.drawn, { draw: "d" }));
}

test("a signed forgery is valid only if the protocol leaves that field free", UNHURRIED, async () => {
  const parts = fc.constantFrom("problem", "announce", ...Object.keys(FREE));
  await fuzz(
    fc.record({ part: parts, base: fc.constantFrom(...BASES), edit: valueEdit }),
    async ({ part, base, edit }) => {
      let made: ReturnType<typeof editValue>;
      const change = (value) => {
        made = editValue(value, edit);
      };
      const { report } = await checked([forged(part, base, change)]);
      if (!report.valid) return false;

      const { field, before, after } = made;
      if (isDeepStrictEqual(before, after)) return true;
      // A draw's transcript cannot tell whether the draw that it replaces exists, or whose another entry is.
      const isId = matching(/^[a-z0-9][a-z0-9-]{0,63}$/)(after) && after !== "d";
      const isElsewhere = field === "replaces" ? isId : field === "draw" && part === "cancel";
      const isFree = Object.hasOwn(FREE[part], field) && FREE[part][field](after);
      expect(isFree || isElsewhere, `${part}: ${field} = ${JSON.stringify(after)}`).toBe(true);
      // Whatever may be announced can be drawn.
      if (part === "problem") expect((await checked([forged(part, base, change, true)])).report.valid).toBe(true);
      return true;
    },
  );
});
