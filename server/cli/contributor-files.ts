import { type Card, parseCard, type RevealMessage } from "../../shared/record/entries.ts";
import { isObject } from "../../shared/shapes.ts";
import { readJsonFile } from "../../verifier/files/read.ts";
import { parseReveal } from "../draws/accept.ts";
import { Refusal } from "../faults.ts";

/** The files that contributors send to the office. They have three, and often send the wrong one. */

const ADVICE = {
  card: "A card is sent before the announcement. Ask the contributor for the reveal that they make after it.",
  reveal: "Each draw needs a new card. Ask the contributor to make one.",
  "secret file": "Nobody but the contributor should have it. Delete your copy, and tell them that they sent it.",
};

function sortOf(value: unknown): keyof typeof ADVICE | null {
  if (!isObject(value)) return null;
  if ("privateKey" in value) return "secret file";
  if ("signature" in value) return "reveal";
  return "commitment" in value ? "card" : null;
}

function read<T>(path: string, wanted: "card" | "reveal", parse: (value: unknown) => T): T {
  return readJsonFile(path, (value) => {
    const sort = sortOf(value);
    if (sort === null || sort === wanted) return parse(value);
    throw new Refusal("wrong-file", `This is a contributor's ${sort}, not a ${wanted}.`, ADVICE[sort]);
  });
}

export function readCard(path: string): Card {
  return read(path, "card", parseCard);
}

export function readReveal(path: string): RevealMessage {
  return read(path, "reveal", parseReveal);
}
