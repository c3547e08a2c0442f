import { describe, expect, test } from "vitest";
import { verifyTranscript } from "../../server/library.ts";
import { checkpoint, drawLines, LEDGER, ownChain, reportOn, START, transcript, WITNESSES } from "../support/forge.ts";

const options = { key: LEDGER.key.text, now: START };
const text = transcript(drawLines("d", { announce: (entry) => Object.assign(entry, { title: "Draw 🎲" }) }).drawn);

describe.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
])("a stream of %s that fills one buffer again and again", (_, bytes) => {
  test.each([1, 2, 7, 500])("is read truly, %i bytes at a time", async (size) => {
    function* chunks() {
      const buffer = Buffer.alloc(size);
      for (let at = 0; at < bytes.length; at += size) yield buffer.subarray(0, bytes.copy(buffer, 0, at));
      buffer.fill(0);
    }
    expect(await verifyTranscript(chunks(), options)).toEqual(await reportOn(text));
  });
});

test("a stream of text may be cut inside a character", async () => {
  expect(await verifyTranscript(text.split(""), options)).toMatchObject({ valid: true, draws: [{ title: "Draw 🎲" }] });
});

describe("though signatures are checked while reading goes on, the earliest fault decides", () => {
  const chain = ownChain();
  const flipped = (hex) => (hex[0] === "0" ? "1" : "0") + hex.slice(1);
  const badReveal = (entry, index) => index === 1 && Object.assign(entry, { signature: flipped(entry.signature) });
  const faults = {
    "bad-reveal-signature": (id) => drawLines(id, { reveal: badReveal }).open,
    "bad-drand-signature": (id) => drawLines(id, { drand: chain.round(1201), drandSignature: chain.sign(1202) }).drawn,
    "bad-cosignature": () => [checkpoint([{ ...WITNESSES[1], key: WITNESSES[0].key }, 5])],
    "wrong-seed": (id) => drawLines(id, { seed: "0".repeat(64) }).drawn,
  };
  const pairs = Object.keys(faults).flatMap((first) => Object.keys(faults).map((second) => [first, second]));

  test.each(pairs)("%s before %s", async (first, second) => {
    const lines = faults[first]("a");
    const report = await reportOn(transcript([...lines, ...faults[second]("b")]), {
      witnesses: [WITNESSES[0].key.text],
    });
    expect(report.error).toMatchObject({ code: first, line: lines.length + 1 });
  });

  test.each([
    ["a reveal's bad signature", () => faults["bad-reveal-signature"]("a"), "bad-reveal-signature", 5],
    ["no other fault", () => [], "not-canonical", 6],
  ])("an outcome that is not canonical, after %s and before a bad drand signature", async (_, before, code, line) => {
    const text = transcript([...before(), ...faults["bad-drand-signature"]("b")]);
    const spaced = text.replace('{"name":"unit 1","seats"', '{"name":"unit 1", "seats"');
    expect((await reportOn(spaced)).error).toMatchObject({ code, line });
  });

  test.each([
    ["nothing", ""],
    ["a line that is not JSON", "x\n"],
    ["bytes that are not text", "\xff\n"],
    ["another document", '{"document":0}\n{"entry":{"type":"newer"}}\n'],
    ["an entry of a newer type", '{"entry":{"type":"newer"}}\n'],
  ])("a document that is not canonical is the fault, though it is followed by %s", async (_, rest) => {
    const file = `${transcript([], { unsigned: true })}{"document":1.0}\n${rest}`;
    expect((await reportOn(Buffer.from(file, "latin1"))).error).toMatchObject({ code: "not-canonical", line: 2 });
  });

  test("a bad signature outweighs a stream that then breaks", async () => {
    function* chunks() {
      yield transcript(faults["bad-reveal-signature"]("a"));
      throw new Error("The connection was lost.");
    }
    expect((await verifyTranscript(chunks(), options)).error.code).toBe("bad-reveal-signature");
  });

  test("a bad signature stops the reading of a stream that never ends", async () => {
    const start = transcript(faults["bad-reveal-signature"]("a"));
    function* chunks() {
      yield start;
      for (;;) yield start.slice(start.lastIndexOf('{"checkpoint"'));
    }
    expect((await verifyTranscript(chunks(), options)).error).toMatchObject({ code: "bad-reveal-signature", line: 5 });
  });
});
