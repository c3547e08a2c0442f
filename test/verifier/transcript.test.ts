import { beforeAll, describe, expect, test } from "vitest";
import { hexToBase64, utf8 } from "../../shared/bytes.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { signerOf, signNote } from "../../shared/log/signer.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { verify } from "../../verifier/verify.ts";
import {
  checkpoint,
  drawLines,
  LEDGER,
  lastCheckpoint,
  ownChain,
  problemOf,
  reportOn,
  START,
  transcript,
  WITNESSES,
} from "../support/forge.ts";

beforeAll(() => usePrimitives(nodePrimitives));

const d = drawLines("d");
const e = drawLines("e", { base: problemOf([5, 6], 3) });
const set = (fields) => (value) => Object.assign(value, fields);
const entriesOf = (lines) => lines.filter((line) => line.entry);
const whole = transcript(d.drawn);
const noteAfter = (lines) => lastCheckpoint(transcript(lines));
const [, , root] = lastCheckpoint(whole).split("\n");
const signed = (text) => transcript([...d.drawn, { checkpoint: signNote(LEDGER, text) }]);
const STRANGER = signerOf("ledger", LEDGER.key.name, sha256("stranger"));

async function expectFault(text, options, verdict, code, line?) {
  const report = await reportOn(text, options);
  expect(report).toMatchObject({ valid: false, verdict, error: line === undefined ? { code } : { code, line } });
}

// biome-ignore format: a table
describe("a transcript is invalid with", () => {
  test.each([
    ["an extra field in the header", transcript(d.drawn, { header: { note: 1 } }), "bad-shape", 1],
    ["a mistyped key", transcript(d.drawn, { header: { key: LEDGER.key.text.replace("draws", "drews") } }), "bad-key", 1],
    ["a witness's key for the ledger's", transcript(d.drawn, { header: { key: WITNESSES[0].key.text } }), "bad-key", 1],
    ["another key under the same name", transcript(d.drawn, { signer: STRANGER }), "other-key", 1],
    ["a whole ledger that starts late", transcript(d.drawn, { before: e.drawn }), "bad-start", 1],
    ["too few hashes before its start", transcript(d.drawn, { draw: "d", before: e.drawn, header: { frontier: [] } }), "bad-frontier", 1],
    ["other hashes before its start", transcript(d.drawn, { draw: "d", before: e.drawn, header: { frontier: [sha256("")] } }), "checkpoint-root", 8],
    ["a draw that starts at a reveal", transcript(d.drawn.slice(2), { draw: "d", before: d.announced }), "no-announcement", 2],
    ["a draw that starts with another", transcript([...entriesOf(e.announced), ...d.drawn], { draw: "d" }), "no-announcement", 2],
    ["a draw with no entries", transcript([], { draw: "d" }), "no-announcement", null],
    ["a draw announced twice", transcript([...d.cancelled, ...drawLines("d", { secretsOf: "x" }).drawn], { draw: "d" }), "id-reused", 8],
    ["a draw that replaces itself", transcript(drawLines("d", { announce: set({ replaces: "d" }) }).drawn, { draw: "d" }), "bad-replaces", 3],
    ["a line of no known sort", transcript([{ note: "x" }]), "bad-line", 2],
    ["a line of two sorts", transcript([{ document: {}, entry: {} }]), "bad-line", 2],
    ["an entry that is a list", transcript([{ entry: [] }]), "bad-line", 2],
    ["a second header", whole + whole, "bad-line", 9],
    ["a document before a reveal", transcript([...d.announced, d.ending[0], d.open[2]]), "stray-document", 5],
    ["a document before a cancellation", transcript([...d.open, d.ending[0], d.cancel]), "stray-document", 7],
    ["a document before a checkpoint", transcript([...d.open, d.ending[0]]), "stray-document", 7],
    ["two documents before an entry", transcript([d.ending[0], ...d.drawn]), "stray-document", 4],
    ["another draw's document", transcript([...d.open, ...e.announced], { draw: "d" }), "stray-document", 7],
    ["no checkpoint", transcript(d.drawn, { unsigned: true }), "no-checkpoint", null],
    ["entries after the last checkpoint", transcript([...d.open, checkpoint(), ...d.ending], { unsigned: true }), "no-checkpoint", null],
    ["a document after the last checkpoint", transcript([...d.open, checkpoint(), d.ending[0]], { unsigned: true }), "no-checkpoint", null],
    ["a cancellation cut out", transcript([...d.open, { checkpoint: noteAfter(d.cancelled) }]), "checkpoint-size", 6],
    ["an early checkpoint at the end", transcript([...d.drawn, { checkpoint: noteAfter(d.open) }]), "checkpoint-size", 8],
    ["a result put in for a cancellation", transcript([...d.drawn, { checkpoint: noteAfter(d.cancelled) }]), "checkpoint-root", 8],
    ["a false checkpoint before a true one", transcript([...d.open, { checkpoint: noteAfter(e.open) }, ...d.ending]), "checkpoint-root", 6],
    ["a checkpoint signed by another key", transcript(d.drawn, { signer: STRANGER, header: { key: LEDGER.key.text } }), "unsigned-checkpoint", 8],
    ["a signature of another checkpoint", whole.replace(/— [^"]*/, noteAfter(d.open).split("\n\n")[1].replace("\n", "\\n")), "bad-signature", 8],
    ["a bad signature beside a good one", transcript([...d.drawn, { checkpoint: lastCheckpoint(whole) + noteAfter(d.open).split("\n\n")[1] }]), "bad-signature", 8],
    ["a checkpoint for another origin", signed(`other.example.org\n4\n${root}\n`), "checkpoint-origin", 8],
    ["an extension line", signed(`draws.example.org\n4\n${root}\nmore\n`), "bad-checkpoint", 8],
    ["a size with a leading zero", signed(`draws.example.org\n04\n${root}\n`), "bad-checkpoint", 8],
    ["a root without its padding", signed(`draws.example.org\n4\n${root.slice(0, -1)}\n`), "bad-checkpoint", 8],
  ])("%s", (_name, text, code, line) => expectFault(text, {}, "invalid", code, line));
});

// biome-ignore format: a table
describe("a file cannot be checked with", () => {
  test.each([
    ["nothing in it", "", "no-header", null],
    ["a web page in it", "<!doctype html>\n", "no-header", 1],
    ["no header", whole.slice(whole.indexOf("\n") + 1), "no-header", 1],
    ["a later format", whole.replace("v1/transcript", "v2/transcript"), "unknown-format", 1],
    ["a space", whole.replace('"seats":10', '"seats": 10'), "not-canonical", 2],
    ["10.0 for 10", whole.replace('"seats":10', '"seats":10.0'), "not-canonical", 2],
    ["keys out of order", whole.replace('"kind":"apportionment","rule":"keep-quota"', '"rule":"keep-quota","kind":"apportionment"'), "not-canonical", 2],
    ["a needless escape", whole.replace("Notary", "N\\u006ftary"), "not-canonical", 3],
    ["its last line cut", whole.slice(0, -9), "not-json", 8],
    ["a byte that is no UTF-8", Buffer.from(whole.replace("Notary", "Notéry"), "latin1"), "not-text", 3],
  ])("%s", (_name, text, code, line) => expectFault(text, {}, "cannot-check", code, line));
});

describe("saving a file does it no harm", () => {
  const named = transcript(drawLines("d", { names: ["公証人 𠮷"] }).drawn);
  const utf16 = Buffer.from(`\ufeff${named.replaceAll("\n", "\r\n")}`, "utf16le");
  test.each([
    ["a byte-order mark", utf8(`\ufeff${named}`)],
    ["CRLF", utf8(named.replaceAll("\n", "\r\n"))],
    ["blank lines", utf8(`\n${named.replaceAll("\n", "\n \r\n")}`)],
    ["no final line feed", utf8(named.trimEnd())],
    ["UTF-16LE", utf16],
    ["UTF-16BE", Buffer.from(utf16).swap16()],
  ])("%s, whole or a byte at a time", async (_name, bytes) => {
    const expected = await reportOn(named);
    expect(expected.valid).toBe(true);
    expect(await reportOn(bytes)).toEqual(expected);
    const trickle = Array.from(bytes, (byte) => Uint8Array.of(byte));
    expect((await verify(trickle, { key: LEDGER.key.text, now: START })).report).toEqual(expected);
  });
});

test("signatures by unknown keys are ignored, up to a hundred lines", async () => {
  const unknown = (count) =>
    Array.from({ length: count }, (_, n) => `— w${n} ${hexToBase64("ab".repeat(2432))}\n`).join("");
  const withLines = (count) => transcript([...d.drawn, { checkpoint: lastCheckpoint(whole) + unknown(count) }]);
  expect((await reportOn(withLines(99))).valid).toBe(true);
  await expectFault(withLines(100), {}, "invalid", "bad-note");
});

test("in a draw's transcript, other draws' entries are hashed but not judged", async () => {
  const others = [{ entry: { draw: "x", type: "result" } }, ...entriesOf(e.drawn)];
  const rerun = drawLines("d", { announce: set({ replaces: "earlier" }) });
  const report = await reportOn(transcript([...rerun.open, ...others, ...rerun.ending], { draw: "d", before: e.open }));
  expect(report).toMatchObject({ valid: true, scope: "draw", size: 12, draws: [{ id: "d", status: "drawn" }] });
});

describe("pins", () => {
  const ledger = [...e.drawn, ...d.drawn];
  const entries = entriesOf(ledger);
  const pin = (size) => noteAfter(entries.slice(0, size));
  const oneDraw = transcript(d.drawn, { draw: "d", before: e.drawn });

  test("every checkpoint that the ledger passed through holds, however it was saved", async () => {
    const pins = [0, 1, 2, 3, 4, 5, 6, 7, 8].map(pin);
    expect((await reportOn(transcript(ledger), { pins })).valid).toBe(true);
    expect(
      (await reportOn(oneDraw, { pins: pins.slice(4).map((note) => note.replaceAll("\n", "\r\n").trim()) })).valid,
    ).toBe(true);
  });

  const fork = (size) => noteAfter([d.cancel, ...entries.slice(1, size)]);
  const ahead = noteAfter([...ledger, d.cancel]);
  // biome-ignore format: a table
  test.each([
    ["another history", transcript(ledger), fork(6), "invalid", "pin-contradicted"],
    ["another history at the very start", oneDraw, fork(4), "invalid", "pin-contradicted"],
    ["a longer ledger", transcript(ledger), ahead, "invalid", "pin-ahead"],
    ["another ledger", transcript(ledger), lastCheckpoint(transcript([], { signer: STRANGER })), "invalid", "pin-other-ledger"],
    ["a pin past a draw's end", oneDraw, ahead, "cannot-check", "pin-out-of-range"],
    ["a pin before a draw's start", oneDraw, pin(3), "cannot-check", "pin-out-of-range"],
    ["a pin that was edited", transcript(ledger), pin(3).replace("\n3\n", "\n2\n"), "cannot-check", "usage"],
    ["a pin that is no checkpoint", transcript(ledger), "hello", "cannot-check", "usage"],
  ])("%s", (_name, text, note, verdict, code) => expectFault(text, { pins: [note] }, verdict, code));
});

describe("the draw asked about", () => {
  const ledger = transcript([...d.drawn, ...e.drawn]);
  const withOutcome = async (options) =>
    (await reportOn(ledger, options)).draws.filter((draw) => draw.outcome).map((draw) => [draw.id, draw.outcome]);

  test("is picked by id, by hash or by both, and it alone carries its outcome", async () => {
    expect(await withOutcome({})).toEqual([]);
    expect(await withOutcome({ draw: "d" })).toEqual([["d", d.ending[0].document]]);
    expect(await withOutcome({ announcement: e.hash.toUpperCase() })).toEqual([["e", e.ending[0].document]]);
    expect(await withOutcome({ draw: "d", announcement: d.hash })).toEqual([["d", d.ending[0].document]]);
  });

  test("must be in the file, and be one draw", async () => {
    await expectFault(ledger, { announcement: sha256("") }, "invalid", "announcement-missing");
    await expectFault(ledger, { draw: "d", announcement: e.hash }, "invalid", "announcement-differs");
    await expectFault(ledger, { draw: "f" }, "cannot-check", "usage");
    const unjudged = transcript([...d.drawn, ...entriesOf(e.drawn)], { draw: "d" });
    await expectFault(unjudged, { announcement: e.hash }, "invalid", "announcement-missing");
  });

  test("does not excuse the rest of the file", async () => {
    await expectFault(
      transcript([...d.drawn, ...drawLines("e", { seed: sha256("") }).drawn]),
      { draw: "d" },
      "invalid",
      "wrong-seed",
    );
  });
});

describe("what is newer", () => {
  const NEWER = {
    protocol: { announce: set({ protocol: "allot/v2", extra: [1] }), seed: sha256("") },
    kind: { problem: set({ kind: "sortition" }), seed: sha256("") },
    rule: { problem: set({ rule: "other" }), seed: sha256("") },
  };

  test.each(Object.entries(NEWER))(
    "an unknown %s is never called forged, and ends no audit",
    async (_name, changes) => {
      const newer = drawLines("d", changes).drawn;
      await expectFault(transcript(newer, { draw: "d" }), {}, "cannot-check", "newer");
      const ledger = transcript([...newer, ...drawLines("e", { announce: set({ replaces: "d" }) }).drawn]);
      await expectFault(ledger, { draw: "d" }, "cannot-check", "newer");
      const unchecked = {
        status: "unchecked",
        seed: null,
        warnings: [{ code: "unchecked-draw" }, { code: "replaced" }],
      };
      expect(await reportOn(ledger)).toMatchObject({ valid: true, draws: [unchecked, { status: "drawn" }] });
    },
  );

  test("an unknown type cannot be checked, and a fault after it still decides", async () => {
    const unknown = [{ document: {} }, { entry: { type: "rotate-key" } }];
    await expectFault(transcript([...unknown, ...d.drawn]), {}, "cannot-check", "newer", 3);
    await expectFault(transcript([...unknown, d.cancel]), {}, "invalid", "unknown-draw", 4);
    await expectFault(transcript(unknown, { unsigned: true }), {}, "invalid", "no-checkpoint");
  });

  test("a newer draw can take no earlier draw's id, and its own id and commitments are spent", async () => {
    const newer = drawLines("d", NEWER.protocol).announced;
    await expectFault(transcript([...d.drawn, ...newer]), {}, "invalid", "id-reused");
    await expectFault(transcript([...newer, ...d.drawn]), {}, "invalid", "id-reused");
    await expectFault(
      transcript([...newer, ...drawLines("e", { secretsOf: "d" }).drawn]),
      {},
      "invalid",
      "commitment-reused",
    );
  });

  test("a forged draw cannot hide behind a newer document that was never announced", async () => {
    await expectFault(
      transcript([{ document: { kind: "sortition" } }, ...d.drawn.slice(1)]),
      {},
      "invalid",
      "wrong-document",
    );
  });
});

describe("drand signatures that are checked together", () => {
  const chains = [ownChain(), ownChain(START - 3000, 3, "second")];
  const drandDraw = (n, signedRound = n) => {
    const chain = chains[n % 3 === 0 ? 1 : 0];
    return drawLines(`d${n}`, {
      names: [],
      drand: chain.round(1200 + n),
      drandSignature: chain.sign(1200 + signedRound),
    }).drawn;
  };
  const honest = [1, 2, 3, 4, 5, 6].map((n) => drandDraw(n));

  test("hold, on several chains", async () => {
    expect((await reportOn(transcript(honest.flat()))).valid).toBe(true);
  });

  test("name the first bad one, even when two are swapped and so sum to the same", async () => {
    const swapped = honest.with(1, drandDraw(2, 4)).with(3, drandDraw(4, 2));
    await expectFault(transcript(swapped.flat()), {}, "invalid", "bad-drand-signature", 9);
  });

  test("come before any later fault", async () => {
    await expectFault(
      `${transcript(honest.with(2, drandDraw(3, 9)).flat())}not JSON\n`,
      {},
      "invalid",
      "bad-drand-signature",
      13,
    );
  });
});
