import { createReadStream, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { drawFromSeed, expectedSeats, verifyTranscript } from "../../dist/index.js";
import { problemOf } from "../support/forge.ts";
import { optionsOf, vector, vectorPath } from "../support/vectors.ts";

const file = vectorPath("us-house-2020.jsonl");
const documents = readFileSync(file, "utf8")
  .trimEnd()
  .split("\n")
  .flatMap((line) => JSON.parse(line).document ?? []);

test("drawFromSeed gives the outcome that another implementation logged", () => {
  expect(drawFromSeed(documents[0], vector("us-house-2020").draws[0].seed)).toEqual(documents[1]);
});

test("expectedSeats is exact", () => {
  expect(expectedSeats(problemOf([1, 9], 3, 1))).toEqual([
    { name: "unit 1", quota: "3/10", expected: "1/1" },
    { name: "unit 2", quota: "27/10", expected: "2/1" },
  ]);
});

test("bad input throws an error with a code", () => {
  expect(() => drawFromSeed(documents[0], "42")).toThrow(
    expect.objectContaining({ code: "bad-shape", message: expect.stringContaining("seed") }),
  );
  expect(() => expectedSeats(problemOf([1, 1, 7], 3, 1))).toThrow(expect.objectContaining({ code: "infeasible" }));
});

test("verifyTranscript takes text, bytes or a stream, and reports a forgery without throwing", async () => {
  const options = { ...optionsOf(vector("us-house-2020")), strict: true };
  for (const input of [
    readFileSync(file, "utf8"),
    readFileSync(file),
    createReadStream(file, { highWaterMark: 99 }),
    createReadStream(file, "utf8"),
  ]) {
    expect(await verifyTranscript(input, options)).toMatchObject({ valid: true, draws: [{ outcome: documents[1] }] });
  }
  expect(await verifyTranscript(readFileSync(vectorPath("u-chosen.jsonl")))).toMatchObject({
    valid: false,
    error: { code: "wrong-outcome" },
  });
});
