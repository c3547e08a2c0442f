import fc from "fast-check";
import { expect, test } from "vitest";
import { sha256 } from "../../shared/crypto/hash.ts";
import { sign } from "../../shared/crypto/signing.ts";
import { CannotCheck } from "../../shared/faults.ts";
import { openLink, signLink } from "../../shared/record/link.ts";
import { isText, printable } from "../../shared/text.ts";
import { LEDGER } from "../support/forge.ts";
import { byteEdits, damaged, fuzz, UNHURRIED } from "./fuzz.ts";

const NOTICE = { draw: "d", key: LEDGER.key, announcement: sha256("announcement"), person: null };
const PERSON = { name: "A-1011", details: "Zoë O'Neill + twin, 100% (made up)", salt: sha256("salt").slice(32) };
const signatures = new Map();
const signText = (text) => signatures.get(text) ?? signatures.set(text, sign(LEDGER.privateKey, text)).get(text);
const linkOf = (link) => signLink("https://draws.example.org/", link, signText);

/** Null if the link is refused, which must be as damaged, and in words that are safe to print. */
function opened(text: string) {
  try {
    return openLink(text);
  } catch (error) {
    if (!(error instanceof CannotCheck)) throw error;
    expect([error.code, error.message]).toEqual(["link-damaged", printable(error.message)]);
    return null;
  }
}

test("a damaged notice or receipt opens only as what was signed", UNHURRIED, async () => {
  await fuzz(fc.tuple(fc.constantFrom(NOTICE, { ...NOTICE, person: PERSON }), byteEdits), ([link, edits]) => {
    const found = opened(damaged(linkOf(link), edits).toString());
    if (found) expect(found).toEqual(link);
    return found !== null;
  });
});

test(
  "whatever a receipt's details are, they come back as they went in, or are refused as not text",
  UNHURRIED,
  async () => {
    await fuzz(byteEdits, (edits) => {
      const details = damaged(PERSON.details, edits).toString();
      const link = { ...NOTICE, person: { ...PERSON, details } };
      const found = opened(new URL(linkOf(link)).href);
      expect(found).toEqual(isText(details, 500) ? link : null);
      return found !== null;
    });
  },
);
