import { expect, test } from "vitest";
import { blocksOf, reader } from "./reader.ts";

/** This guide solves a whole assembly's panel more than once, which is slow. */
test("the commands of panels.md run", async () => {
  const commands = blocksOf("panels.md").map(({ code }) => code);
  expect(await reader().type(commands.join(""))).toMatch(
    /The list is the fairest possible.*^VALID.*a panel of 2 from.*It follows from the first draw/ms,
  );
});
