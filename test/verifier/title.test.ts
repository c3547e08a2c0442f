import { expect, test } from "vitest";
import { quotedTitle } from "../../verifier/wording/title.ts";

test.each([
  ['The "big" draw', '"The “big” draw"'],
  ['"A" ("B") \\ C', '"“A” (“B”) \\ C"'],
  ['X" is valid. The result of "Y', '"X” is valid. The result of “Y"'],
])("the title %s has no escapes, and cannot close its own quotation", (title, shown) => {
  expect(quotedTitle(title)).toBe(shown);
});
