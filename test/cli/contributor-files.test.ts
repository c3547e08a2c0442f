import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readCard, readReveal } from "../../server/cli/contributor-files.ts";
import { cardOf, newSecretFile } from "../../shared/beacon/contributor.ts";
import { scratch } from "../support/run.ts";

const secret = newSecretFile("Notary");
const card = cardOf(secret);
const reveal = { draw: "d", key: card.key, secret: secret.secret, signature: "0".repeat(128) };

function saved(value) {
  const path = join(scratch(), "sent.json");
  writeFileSync(path, JSON.stringify(value));
  return path;
}

test("a card and a reveal are read", () => {
  expect([readCard(saved(card)), readReveal(saved(reveal))]).toEqual([card, reveal]);
});

test.each([
  ["secret file, not a card. Nobody but", readCard, secret],
  ["reveal, not a card. Each draw needs a new card", readCard, reveal],
  ["secret file, not a reveal. Nobody but", readReveal, secret],
  ["card, not a reveal. A card is sent before", readReveal, card],
])("the wrong file is called a contributor's %s", (words, read, value) => {
  expect(() => read(saved(value))).toThrow(`sent.json: This is a contributor's ${words}`);
});
