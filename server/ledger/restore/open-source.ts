import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { startOf } from "../../../verifier/files/read.ts";
import { isUrl } from "../../../verifier/http/request.ts";
import type { Progress } from "../../../verifier/terminal/terminal.ts";
import { Refusal } from "../../faults.ts";
import { checkRecord, isDamage } from "../audit.ts";
import { keyInBackup } from "../backup.ts";
import { openToRead } from "../database.ts";
import { readKeyFile } from "../key-file.ts";
import { keptCheckpoint } from "../latest.ts";
import { Ledger } from "../ledger.ts";
import { pathsIn } from "../paths.ts";
import { storedNote } from "../record-lines.ts";
import { Damage } from "../storage-error.ts";
import { copyCosignatures, copyEntries, copyNotices, copySettings, storeCheckpoint } from "./copy.ts";
import type { Source } from "./source.ts";
import { openTranscript } from "./transcript.ts";

async function openSnapshot(path: string, bar?: Progress): Promise<Source> {
  const db = openToRead(path);
  try {
    db.exec("BEGIN"); // What is copied is what was verified, even if this is a ledger in use.
    const ledger = new Ledger(dirname(path), db);
    await checkRecord(ledger, bar);
    const beside = pathsIn(ledger.dir);
    const isInFolder = join(path) === beside.database;
    return {
      key: ledger.key,
      signer:
        keyInBackup(ledger.store) ?? (isInFolder && existsSync(beside.key) ? readKeyFile("ledger", beside.key) : null),
      kept: isInFolder ? keptCheckpoint(ledger.dir, ledger.key) : null,
      registers: isInFolder ? { dir: ledger.dir } : { backup: path },
      async fill(target) {
        storeCheckpoint(target, 0, storedNote(ledger.store, 0));
        copyEntries(target, ledger.store);
        copyNotices(target, ledger.store);
        copySettings(target, ledger.store);
        return copyCosignatures(target, ledger.store);
      },
      close: () => db.close(),
    };
  } catch (error) {
    db.close();
    throw error;
  }
}

/** Says that the fault is the source's, and not that of the ledger in use. */
export function blamingSource(name: string, error: unknown): unknown {
  if (!isDamage(error)) return error;
  const fault = error instanceof Damage ? error.finding : error.message;
  return new Refusal(
    "bad-source",
    `Nothing was restored, as ${name} does not verify: ${fault} Use another backup, or the public transcript.`,
  );
}

/** `name` is a backup, a transcript, a URL, a copy of a ledger's folder or a published site's folder. */
export async function openSource(name: string, bar?: Progress): Promise<Source> {
  if (name === "-" || isUrl(name)) return openTranscript(name, bar);
  let path = name;
  if (statSync(name, { throwIfNoEntry: false })?.isDirectory()) {
    path = existsSync(pathsIn(name).database) ? pathsIn(name).database : join(name, "transcript.jsonl");
  }
  return startOf(path, 6).toString() === "SQLite" ? openSnapshot(path, bar) : openTranscript(path, bar);
}
