import { closeSync, existsSync, fstatSync, openSync, readSync, realpathSync } from "node:fs";
import { join, sep } from "node:path";
import { Violation } from "../../../shared/faults.ts";
import { type Checkpoint, openCheckpoint } from "../../../shared/log/checkpoint.ts";
import { fileError } from "../../../verifier/files/file-error.ts";
import { readSmallText } from "../../../verifier/files/read.ts";
import { shellWord } from "../../../verifier/terminal/terminal.ts";
import { Refusal } from "../../faults.ts";
import { conflictWith } from "../../ledger/latest.ts";
import type { Ledger } from "../../ledger/ledger.ts";
import { pathsIn } from "../../ledger/paths.ts";

/** Whether a folder may take this ledger's site. */

/** More than any checkpoint's line takes. */
const TAIL_BYTES = 65_536;

/** The checkpoint with which a transcript ends, or "" if it does not end with one. */
function closingNote(path: string): string {
  const tail = Buffer.alloc(TAIL_BYTES);
  try {
    const file = openSync(path, "r");
    try {
      const length = readSync(file, tail, 0, TAIL_BYTES, Math.max(0, fstatSync(file).size - TAIL_BYTES));
      const lastLine = tail.toString("utf8", 0, length).trimEnd().split("\n").at(-1) as string;
      return `${JSON.parse(lastLine)?.checkpoint ?? ""}`;
    } finally {
      closeSync(file);
    }
  } catch (error) {
    if (error instanceof SyntaxError) return "";
    throw fileError("read", path, error);
  }
}

function ownCheckpoint(ledger: Ledger, note: string, path: string): Checkpoint {
  try {
    return openCheckpoint(note, ledger.key);
  } catch (error) {
    if (!(error instanceof Violation)) throw error;
    throw new Refusal(
      "another-site",
      `${path} is another ledger's, or is damaged. ${error.message} Nothing was written. Publish to another folder.`,
    );
  }
}

function refuseToExposeLedger(ledger: Ledger, folder: string): void {
  const isAround = join(realpathSync(ledger.dir), sep).startsWith(join(realpathSync(folder), sep));
  if (!isAround && !existsSync(pathsIn(folder).key)) return;
  throw new Refusal(
    "holds-ledger",
    `${folder} holds a ledger's own folder or key, and whatever is in a published folder becomes public. Nothing was written. Name an empty folder.`,
  );
}

export function requirePublishable(ledger: Ledger, folder: string): void {
  if (!existsSync(folder)) return;
  refuseToExposeLedger(ledger, folder);
  // The transcript is written first and the checkpoint last, so after an interrupted run the transcript is ahead.
  const readers = { checkpoint: readSmallText, "transcript.jsonl": closingNote };
  const found = Object.entries(readers).filter(([name]) => existsSync(join(folder, name)));
  for (const [name, read] of found) {
    const path = join(folder, name);
    const source = shellWord(join(folder, "transcript.jsonl"));
    const conflict = conflictWith(ledger, ownCheckpoint(ledger, read(path), path), path, source);
    if (conflict) throw conflict;
  }
  if (found.length > 0) return;
  const taken = ["index.html", "verify.html", "feed.xml", "assets", "draws", "older", "tile"].find((name) =>
    existsSync(join(folder, name)),
  );
  if (taken === undefined) return;
  throw new Refusal(
    "another-site",
    `${join(folder, taken)} is no part of a ledger's site, and would be overwritten. Nothing was written. Name an empty folder, such as a new one inside this.`,
  );
}
