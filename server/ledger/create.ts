import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { freshSecret } from "../../shared/crypto/signing.ts";
import { isKeyName, type NoteKey } from "../../shared/log/keys.ts";
import { Frontier } from "../../shared/log/merkle.ts";
import { signCheckpoint, signerOf } from "../../shared/log/signer.ts";
import { isText, quote, tidy } from "../../shared/text.ts";
import { fileError, syncFolder } from "../../verifier/node/files.ts";
import { Refusal, UsageError } from "../faults.ts";
import { readKeyFile, writeKeyFile } from "./key-file.ts";
import { pathsIn } from "./paths.ts";
import { createDatabase } from "./schema.ts";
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
}

function refuseIfTaken(dir: string): void {
  const paths = pathsIn(dir);
  if (!existsSync(paths.database) && existsSync(paths.key)) {
    const { key } = readKeyFile("ledger", paths.key);
    // A new, empty ledger under a key that may have signed before would be a second history.
    if (!existsSync(draftPath(dir, key)) && !existsSync(paths.database)) {
      throw new Refusal(
        "ledger-lost",
        `${dir} holds the key of ${key.name} but not its ledger. Bring it back with allot restore, or use another folder.`,
      );
    }
    place(dir, key); // An earlier `init` was cut short after its key was written.
  }
  if (existsSync(paths.database)) {
    throw new Refusal(
      "ledger-exists",
      `${dir} already holds a ledger, which is never overwritten. allot key prints its key, and allot token makes a new console token.`,
    );
  }
}

/** Makes a ledger, its key and the console's token. Nothing else ever creates one. */
export function createLedger(dir: string, origin: string): { key: string; token: string } {
  const signer = signerOf("ledger", checkedKeyName("--origin", origin), freshSecret());
  refuseIfTaken(dir);
  try {
    mkdirSync(dir, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw fileError("write", dir, error);
  }
  const draft = draftPath(dir, signer.key);
  try {
    const db = createDatabase(draft, signer.key.text);
    db.prepare("INSERT INTO checkpoints VALUES (0, ?)").run(signCheckpoint(signer, 0, new Frontier().root()));
    db.close();
    writeKeyFile(pathsIn(dir).key, signer); // Of two that race, only one gets past this line.
  } catch (error) {
    for (const suffix of ["", "-wal", "-shm"]) rmSync(draft + suffix, { force: true });
    throw error;
  }
  const token = replaceToken(dir);
  place(dir, signer.key);
  return { key: signer.key.text, token };
}
