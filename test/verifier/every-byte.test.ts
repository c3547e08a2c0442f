import { expect, test } from "vitest";
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { verify } from "../../verifier/verify.ts";
import { drawLines, problemOf, START, transcript } from "../support/forge.ts";

usePrimitives(nodePrimitives);
Error.stackTraceLimit = 0; // Half a million faults are thrown here, and their stacks would be most of the work.

const lines = drawLines("d", { names: ["N"], base: problemOf([2, 1], 1) }).drawn;
const original = Buffer.from(transcript(lines, { draw: "d", before: drawLines("e").announced }));

/** No key and no hash are given, so nothing but the file itself stands in the way of a change. */
const check = (bytes) => verify([bytes], { now: START });

test("every other value of every byte, and every byte taken out or doubled, is rejected or changes nothing", async () => {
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
    for (let byte = 0; byte < 256; byte++) {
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
