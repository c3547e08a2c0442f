import { type Checkpoint, openCheckpoint } from "../../../shared/log/checkpoint.ts";
import { parseNoteKey } from "../../../shared/log/keys.ts";
import { Frontier, leafHash } from "../../../shared/log/merkle.ts";
import { storeStep } from "../append.ts";
import type { Ledger } from "../ledger.ts";
import { cosignatureIn, storedCosignatures, storedNote, storedStep } from "../record-lines.ts";
import { damaged, type Store } from "../store.ts";
import { storedNotices } from "../witnesses.ts";

/** Copying from one database into another. An entry or a cosignature is copied only if it verifies in the target. */

export function storeCheckpoint(target: Ledger, size: number, note: string): void {
  target.store.run("INSERT INTO checkpoints VALUES (?, ?)", size, note);
}

/** The source's checkpoint of this tree's size. Throws unless it is signed and has this tree's root. */
function signedFor(target: Ledger, tree: Frontier, source: Store): Checkpoint {
  const checkpoint = openCheckpoint(storedNote(source, tree.size), target.key);
  if (checkpoint.size === tree.size && checkpoint.root === tree.root()) return checkpoint;
  throw damaged(`the checkpoint for ${tree.size} entries is not theirs`);
}

/** Adds the entries that `source` has past the target's end. At a fault it throws, and those before it stand. */
export function copyEntries(target: Ledger, source: Store): void {
  const end = source.value<number>("SELECT max(position) + 1 FROM entries") ?? 0;
  for (const tree = target.frontier(target.size()); tree.size < end; ) {
    const step = storedStep(source, tree.size);
    const grown = new Frontier(tree.size, tree.roots);
    grown.append(leafHash(step.body));
    const { note } = signedFor(target, grown, source);
    storeStep(target.store, tree, step);
    storeCheckpoint(target, tree.size, note);
  }
}

/** Whether the target now has the witness's cosignature of that size. */
export function keepCosignature(target: Ledger, witness: string, size: number, lines: string): boolean {
  if (target.store.value("SELECT 1 FROM cosignatures WHERE witness = ? AND size = ?", witness, size)) return true;
  const found = cosignatureIn(target, witness, size, lines);
  if (found) target.store.run("INSERT INTO cosignatures VALUES (?, ?, ?, ?)", witness, size, found.time, found.line);
  return found !== undefined;
}

/** Copies the cosignatures that verify, and returns how many did not. */
export function copyCosignatures(target: Ledger, source: Store): number {
  let lost = 0;
  for (const { witness, size, line } of storedCosignatures(source))
    if (!keepCosignature(target, witness, size, line)) lost++;
  return lost;
}

/** Copies the notices' witnesses for the draws that the target has. A notice that the target has already is kept. */
export function copyNotices({ store }: Ledger, source: Store): void {
  const sql = `INSERT INTO notices SELECT id, ? FROM draws
    WHERE id = ? AND NOT EXISTS (SELECT 1 FROM notices WHERE draw = id)`;
  for (const { draw, keys } of storedNotices(source)) store.run(sql, JSON.stringify(keys), draw);
}

/** The tables of settings that a restore brings back. */
export const SETTINGS = ["witnesses", "chains", "sites", "settings"];

/** The target's own setting stands where both have one. */
export function copySetting(target: Ledger, source: Store, table: string): void {
  if (table === "settings" && !source.hasTable(table)) return; // Version 1 has none.
  for (const row of source.rows<Record<string, string>>(`SELECT * FROM ${table}`)) {
    const values = Object.values(row);
    if (table === "witnesses") parseNoteKey("witness", String(row.key));
    target.store.run(`INSERT OR IGNORE INTO ${table} VALUES (${values.map(() => "?").join(", ")})`, ...values);
  }
}

export function copySettings(target: Ledger, source: Store): void {
  for (const table of SETTINGS) copySetting(target, source, table);
}
