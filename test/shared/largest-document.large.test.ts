import { expect, test } from "vitest";
import { parseLine } from "../../shared/record/transcript.ts";

test("a document may have 256 MiB, counted in bytes", () => {
  // Each euro sign is three bytes, and the quotation marks are two.
  const lineWith = (tail: string) => `{"document":"${"€".repeat((2 ** 28 - 4) / 3)}${tail}"}`;
  expect(parseLine(lineWith("é")).type).toBe("document");
  expect(() => parseLine(lineWith("€"))).toThrow(/larger than 256 MiB/);
});
