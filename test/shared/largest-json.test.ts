import { expect, test } from "vitest";
import { requireModestJson } from "../../shared/record/json-limits.ts";

test.each([
  ["17,000,000 commas", (extra: number) => `[${",".repeat(17_000_000 + extra)}]`],
  ["6,500,000 objects and lists", (extra: number) => `[${"{}".repeat(6_499_999 + extra)}]`],
])("JSON may have %s", (_name, textWith) => {
  expect(() => requireModestJson(textWith(0))).not.toThrow();
  expect(() => requireModestJson(textWith(1))).toThrow(/more than/);
});
