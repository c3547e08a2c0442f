import { CannotCheck, Violation } from "../../shared/faults.ts";
import { sealedRowsOf } from "../../shared/kinds/registry.ts";
import { sealOf } from "../../shared/kinds/seals.ts";
import type { NoteKey } from "../../shared/log/keys.ts";
import type { Link } from "../../shared/record/link.ts";
import { quote } from "../../shared/text.ts";
import type { Draws } from "./draws.ts";

/** Holds a transcript to the reader's notice or receipt (protocol §9). The link's own signature has been checked. */

function mismatch(why: string): CannotCheck {
  return new CannotCheck(
    "link-mismatch",
    `The link and the file do not belong together: ${why}. Get the transcript from the site that the link names.`,
  );
}

/** Anybody can sign a link with a key of their own, so another key says nothing against the office. */
export function requireLinksKey(link: Link, key: NoteKey): void {
  if (link.key.text !== key.text)
    throw mismatch(`the link is under the key ${link.key.text}, and the file under ${key.text}`);
}

const KEEP_BOTH = "Keep the link and this file: together they prove that the office signed both.";

/** Past the first check, the link and the record are under one key, so any difference is the office's own doing. */
export function requireLinkHolds(link: Link, { summaries, shown }: Draws): void {
  const summary = summaries.get(link.draw);
  if (!summary) throw mismatch(`the link is for the draw "${link.draw}", which the file does not have`);
  if (summary.hash !== link.announcement) {
    throw new Violation(
      "link-contradicted",
      `The office signed your link for the announcement ${link.announcement}, but its record of the draw "${link.draw}" has another, ${summary.hash}. ${KEEP_BOTH}`,
    );
  }
  // A draw that is newer than this verifier has no problem to look in, and gets the verdict "cannot check".
  if (link.person === null || summary.status === "unchecked") return;
  const { name, details, salt } = link.person;
  const row = shown && sealedRowsOf(shown.draw.problem()).find((each) => each.name === name);
  if (row?.seal === sealOf(salt, name, details)) return;
  const found = row ? "that number is sealed for somebody else" : "no sealed entry has that number";
  throw new Violation(
    "not-entered",
    `The office signed a receipt for ${quote(details)} with the number ${quote(name)}, but in its list ${found}. ${KEEP_BOTH}`,
  );
}
