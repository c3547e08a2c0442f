import { expect, test } from "vitest";
import { verify } from "../../verifier/verify.ts";
import { drawLines, problemOf, START, transcript } from "../support/forge.ts";

Error.stackTraceLimit = 0; // Thousands of faults are thrown here, and their stacks would be most of the work.

const lines = drawLines("d", { names: ["N"], base: problemOf([2, 1], 1) }).drawn;
const original = Buffer.from(transcript(lines, { draw: "d", before: drawLines("e").announced }));

/** The bytes that a reader puts up with at the end of a line. */
const WHITE_SPACE = Buffer.from(" \t\r");

/** No key and no hash are given, so nothing but the file itself stands in the way of a change. */
const check = (bytes) => verify([bytes], { now: START });

test("every bit flipped, every line feed made other white space, and every byte taken out or doubled, is rejected or changes nothing", async () => {
  const expected = await check(original);
  expect(expected.report.valid).toBe(true);

  const harmless = [];
  const attempt = async (bytes, change) => {
    const { report, signed } = await check(bytes);
    if (!report.valid) return;
    expect({ report, signed }, change).toEqual({ report: expected.report, signed: expected.signed });
    harmless.push(change);
  };
  for (let at = 0; at < original.length; at++) {
    const place = at === original.length - 1 ? "last" : `${at}`;
    const changed = Buffer.from(original);
    const flipped = [1, 2, 4, 8, 16, 32, 64, 128].map((bit) => original[at] ^ bit);
    for (const byte of [...flipped, ...(original[at] === 0x0a ? WHITE_SPACE : [])]) {
      changed[at] = byte;
      if (byte !== original[at]) await attempt(changed, `${place} = ${byte}`);
    }
    await attempt(Buffer.concat([original.subarray(0, at), original.subarray(at + 1)]), `${place} out`);
    if (original[at] !== 0x0a)
      await attempt(Buffer.concat([original.subarray(0, at + 1), original.subarray(at)]), `${place} twice`);
  }
  // Only the final line feed is free: it may become a carriage return, or go.
  expect(harmless).toEqual(["last = 13", "last out"]);
});
