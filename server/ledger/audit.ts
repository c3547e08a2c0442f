import { statSync } from "node:fs";
import { dirname } from "node:path";
import { utf8 } from "../../shared/bytes.ts";
import { Violation } from "../../shared/faults.ts";
import { parseNoteKey } from "../../shared/log/keys.ts";
import { Frontier, leafHash } from "../../shared/log/merkle.ts";
import type { Entry } from "../../shared/record/entries.ts";
import { grouped, listed, quote } from "../../shared/text.ts";
import type { Progress } from "../../verifier/terminal/terminal.ts";
import { verify } from "../../verifier/verify.ts";
import { Refusal } from "../faults.ts";
import { createDatabase, headerForbidsWrites, openToRead } from "./database.ts";
import { computeFingerprint, storedFingerprint } from "./fingerprints.ts";
import { Ledger } from "./ledger.ts";
import { filesOf } from "./paths.ts";
import { cosignatureIn, recordLines, storedCosignatures } from "./record-lines.ts";
import { knownVersion } from "./schema.ts";
import { cutOff, Damage } from "./storage-error.ts";
import { type Connection, damaged, Store } from "./store.ts";
import { storedNotices } from "./witnesses.ts";

/** Everything in a database, checked from the first entry on. Each check throws at its first fault. */

/** Whether the error is about what a file holds, and not about the disk, a lock or a permission. */
export function isDamage(error: unknown): error is Error {
  return (
    error instanceof Damage || error instanceof Violation || (error instanceof Refusal && error.code === "not-a-ledger")
  );
}

function checkPages({ store }: Ledger): void {
  // SQLite reads the missing end of a page as zeros. After a full disk, the write-ahead log may hold that page.
  const [size = 0, logged] = filesOf(store.db.name).map((file) => statSync(file, { throwIfNoEntry: false })?.size);
  if (!logged && size % (store.value<number>("PRAGMA page_size") as number) !== 0)
    throw cutOff(store.db.name, "it ends in the middle of a page");
  const finding = store.value<string>("PRAGMA integrity_check(1)");
  if (finding !== "ok") throw damaged(`SQLite finds a fault in its pages (${finding?.split("\n").at(-1)})`);
}

function checkSchema({ key, store }: Ledger): void {
  const schemaOf = (each: Store): Map<string, string | null> => {
    const sql = "SELECT type || ' ' || name AS name, sql FROM sqlite_schema WHERE name NOT GLOB 'sqlite_*'";
    return new Map(
      each.rows<{ name: string; sql: string }>(sql).map((row) => [row.name, String(row.sql).replace(/\s+/g, " ")]),
    );
  };
  const fresh = new Store(createDatabase(":memory:", key.text, knownVersion(store.db)));
  const [expected, found] = [schemaOf(fresh), schemaOf(store)];
  fresh.db.close();
  const changed = [...new Set([...expected.keys(), ...found.keys()])].filter(
    (name) => expected.get(name) !== found.get(name),
  );
  if (changed.length === 0) return;

  throw damaged(`its tables or append-only triggers have been removed, added or changed (${listed(changed, 3)})`);
}

/** The verifier's own replay, with a checkpoint after every entry, so that a fault is pinned to one entry. */
export async function checkRecord(ledger: Ledger, bar?: Progress): Promise<void> {
  const size = ledger.size();
  function* chunks(): Generator<Uint8Array> {
    let done = 0;
    for (const [, line] of recordLines(ledger)) {
      if (line.startsWith('{"entry"')) bar?.update(done++, size);
      yield utf8(line);
    }
  }
  const { error } = (await verify(chunks()).finally(bar?.finish)).report;
  if (!error) return;
  let [place, line] = ["its end", 0];
  for (const [name] of recordLines(ledger)) {
    if (++line !== error.line) continue;
    place = name;
    break;
  }
  throw damaged(`${place} does not hold. ${error.message}`);
}

/** Every row that the entries give must be there, and no other. */
function checkLookUps(ledger: Ledger): void {
  const { store } = ledger;
  const counts = { entries: 0, checkpoints: 1, subtrees: 0, draws: 0, draw_entries: 0, commitments: 0, open_draws: 0 };
  const requireRow = (table: keyof typeof counts, row: Record<string, string | number>): void => {
    counts[table]++;
    const test = Object.keys(row).map((column) => `${column} = ?`);
    if (store.value(`SELECT 1 FROM ${table} WHERE ${test.join(" AND ")}`, ...Object.values(row)) !== null) return;
    const words = Object.entries(row).map(([column, value]) => `${column} ${value}`);
    throw damaged(`the look-up table ${table} lacks the row that the entries give (${words.join(", ")})`);
  };
  const tree = new Frontier();
  const open = new Map<string, number>();
  const documents = new Set<string>();
  for (const size = ledger.size(); tree.size < size; counts.entries++, counts.checkpoints++) {
    const position = tree.size;
    const [body = ""] = ledger.entries(position, position + 1);
    const entry = JSON.parse(body) as Entry;
    tree.append(leafHash(body), (subtree, root) => requireRow("subtrees", { ...subtree, root }));
    requireRow("draw_entries", { draw: entry.draw, position });
    open.set(entry.draw, (open.get(entry.draw) ?? 0) + 1);
    if (entry.type === "announce") {
      requireRow("draws", { position, id: entry.draw, problem: entry.problem });
      for (const { commitment } of entry.contributors) requireRow("commitments", { commitment });
      documents.add(entry.problem);
    } else if (entry.type !== "reveal") open.delete(entry.draw);
    if (entry.type === "result") documents.add(entry.outcome);
  }
  for (const [id, entries] of open) requireRow("open_draws", { id, entries });
  for (const [table, expected] of Object.entries({ ...counts, documents: documents.size })) {
    const found = store.value<number>(`SELECT count(*) FROM ${table}`) ?? 0;
    if (found !== expected)
      throw damaged(`the table ${table} has ${grouped(found)} rows, and the entries give ${grouped(expected)}`);
  }
}

function checkFingerprints({ store }: Ledger): void {
  if (!store.hasTable("fingerprints")) return;
  const problems = store.column<string>("SELECT DISTINCT problem FROM draws");
  const altered = problems.find((hash) => storedFingerprint({ store }, hash) !== computeFingerprint(store, hash));
  if (altered) throw damaged(`the fingerprint of the problem ${altered} is altered`);
  if (store.value("SELECT count(*) FROM fingerprints") !== problems.length)
    throw damaged("the table fingerprints has a row for a problem that no draw has");
}

function checkCosignatures(ledger: Ledger): void {
  for (const { witness, size, time, line } of storedCosignatures(ledger.store)) {
    const found = cosignatureIn(ledger, witness, size, line);
    if (found?.time === time && found.line === line) continue;
    throw damaged(`the cosignature of ${quote(witness)} on checkpoint ${size} does not hold`);
  }
}

function checkWitnesses({ store }: Ledger): void {
  for (const witness of store.column<string>("SELECT key FROM witnesses")) parseNoteKey("witness", witness);
  for (const { draw } of storedNotices(store)) {
    if (store.value("SELECT 1 FROM draws WHERE id = ?", draw) === null)
      throw damaged(`it has a notice for ${quote(draw)}, which is none of its draws`);
  }
}

/** What is wrong with the database: nothing, if it is sound. It looks at one snapshot, so writers may go on. */
export function audit(ledger: Ledger, bar?: Progress): Promise<Error[]> {
  const checks = [
    checkPages,
    checkSchema,
    // The look-ups are compared with the entries, so they are checked only if the entries verify.
    async () => {
      await checkRecord(ledger, bar);
      checkLookUps(ledger);
      checkFingerprints(ledger);
    },
    checkCosignatures,
    checkWitnesses,
  ];
  return ledger.store.holding(async () => {
    const faults = new Map<string, Error>();
    for (const check of checks) {
      try {
        await check(ledger);
      } catch (error) {
        // Past the first fault, a value may be of any type, and any error may follow from it.
        if (isDamage(error)) faults.set(error.message, error);
        else if (faults.size === 0) throw error;
      }
    }
    return [...faults.values()];
  });
}

/** The same for a file that may not even open. Not a byte of it is changed. */
export async function auditFile(path: string, bar?: Progress): Promise<Error[]> {
  let db: Connection | undefined;
  try {
    if (headerForbidsWrites(path)) throw damaged("its header is altered, so that SQLite will not write to it");
    db = openToRead(path);
    return await audit(new Ledger(dirname(path), db), bar);
  } catch (error) {
    if (!isDamage(error)) throw error;
    return [error instanceof Violation ? damaged(error.message) : error];
  } finally {
    db?.close();
  }
}
