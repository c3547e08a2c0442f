import { existsSync, mkdirSync, readdirSync, renameSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { freshSecret } from "../../shared/crypto/signing.ts";
import { isKeyName, type NoteKey } from "../../shared/log/keys.ts";
import { Frontier } from "../../shared/log/merkle.ts";
import { signCheckpoint, signerOf } from "../../shared/log/signer.ts";
import { isText, quote, tidy } from "../../shared/text.ts";
import { fileError } from "../../verifier/files/file-error.ts";
import { removeDeadDrafts, removeQuietly, syncFolder } from "../../verifier/files/write.ts";
import { Refusal, UsageError } from "../faults.ts";
import { confirmLatest } from "./confirmation.ts";
import { createDatabase } from "./database.ts";
import { readKeyFile, writeKeyFile } from "./key-file.ts";
import { Ledger, ledgerLost } from "./ledger.ts";
import { filesOf, pathsIn } from "./paths.ts";
import { changeSettings, checkedSettings, type Settings } from "./settings.ts";
import { Store } from "./store.ts";
import { replaceToken } from "./token.ts";

/** A ledger's or a witness's name: it is signed into every checkpoint and can never change. */
export function checkedKeyName(option: string, typed: string): string {
  const name = tidy(typed);
  if (isKeyName(name) && isText(name, 200) && !name.includes("://")) return name;
  throw new UsageError(
    `${option} must be a name such as draws.example.org, of at most 200 bytes, with no spaces, no + and no https://; found ${quote(typed)}.`,
  );
}

/** Where a key's database waits until the key is on the disk. A file here has never been in use. */
function draftPath(dir: string, key: NoteKey): string {
  return join(dir, `.init-${key.id}.sqlite`);
}

function place(dir: string, key: NoteKey): void {
  const { database } = pathsIn(dir);
  try {
    renameSync(draftPath(dir, key), database);
    syncFolder(dir);
    syncFolder(dirname(resolve(dir)));
  } catch (error) {
    if (!existsSync(database)) throw fileError("write", database, error); // Else another `init` has just finished this one.
  }
  removeDeadDrafts(dir);
  for (const name of readdirSync(dir)) if (/^\.init-[0-9a-f]{8}\.sqlite/.test(name)) removeQuietly(join(dir, name));
  const ledger = Ledger.open(dir);
  try {
    confirmLatest(ledger);
  } finally {
    ledger.close();
  }
}

function refuseIfTaken(dir: string): void {
  const paths = pathsIn(dir);
  if (!existsSync(paths.database) && existsSync(paths.key)) {
    const { key } = readKeyFile("ledger", paths.key);
    // A new, empty ledger under a key that may have signed before would be a second history.
    if (!existsSync(draftPath(dir, key)) && !existsSync(paths.database)) throw ledgerLost(dir);
    place(dir, key); // An earlier `init` was cut short after its key was written.
  }
  const remnant = [...filesOf(paths.database), paths.checkpoint].find(existsSync);
  if (existsSync(paths.database)) {
    throw new Refusal(
      "ledger-exists",
      `${dir} already holds a ledger, which is never overwritten. allot key prints its key, and allot token makes a new console token.`,
    );
  }
  if (remnant) {
    throw new Refusal(
      "ledger-lost",
      `${remnant} is left from an earlier ledger. Bring that back with allot restore, or use another folder.`,
    );
  }
}

/** The folder is for its owner alone, as it holds the key. */
export function makeLedgerFolder(dir: string): void {
  try {
    mkdirSync(dir, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw fileError("write", dir, error);
  }
}

/** Makes a ledger, its key and the console's token. Nothing else ever creates a key. */
export function createLedger(
  dir: string,
  origin: string,
  settings: Partial<Settings> = {},
): { key: string; token: string } {
  const signer = signerOf("ledger", checkedKeyName("--origin", origin), freshSecret());
  const checked = checkedSettings(settings);
  refuseIfTaken(dir);
  makeLedgerFolder(dir);
  const draft = draftPath(dir, signer.key);
  try {
    const store = new Store(createDatabase(draft, signer.key.text));
    try {
      store.run("INSERT INTO checkpoints VALUES (0, ?)", signCheckpoint(signer, 0, new Frontier().root()));
      changeSettings(new Ledger(dir, store.db), checked);
      store.value("PRAGMA wal_checkpoint(TRUNCATE)"); // One file is moved into place, so all must be in it.
    } finally {
      store.db.close();
    }
    writeKeyFile(pathsIn(dir).key, signer); // Of two that race, only one gets past this line.
  } catch (error) {
    if (existsSync(pathsIn(dir).key) && readKeyFile("ledger", pathsIn(dir).key).key.text === signer.key.text)
      throw error;
    for (const file of filesOf(draft)) removeQuietly(file);
    refuseIfTaken(dir);
    throw error;
  }
  const token = replaceToken(dir);
  place(dir, signer.key);
  return { key: signer.key.text, token };
}
