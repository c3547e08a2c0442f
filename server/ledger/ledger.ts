import { existsSync, statSync } from "node:fs";
import { sha256 } from "../../shared/crypto/hash.ts";
import { Violation } from "../../shared/faults.ts";
import type { Outcome, Problem } from "../../shared/kinds/registry.ts";
import { type Checkpoint, openCheckpoint } from "../../shared/log/checkpoint.ts";
import { type NoteKey, parseNoteKey } from "../../shared/log/keys.ts";
import { coveringSubtrees, Frontier, leafHash, type Subtree } from "../../shared/log/merkle.ts";
import type { Signer } from "../../shared/log/signer.ts";
import type { Announcement, Cancel, Result, Reveal } from "../../shared/record/entries.ts";
import { type Draw, withEntry } from "../../shared/record/state.ts";
import { quote } from "../../shared/text.ts";
import { Refusal } from "../faults.ts";
import { openDatabase } from "./database.ts";
import { readKeyFile } from "./key-file.ts";
import { catchUpLatest } from "./latest.ts";
import { pathsIn } from "./paths.ts";
import { buildSchema, knownVersion, SCHEMA_VERSION } from "./schema.ts";
import { type Connection, damaged, Store } from "./store.ts";

export interface StoredDraw extends Draw {
  /** Where its entries stand in the ledger: the announcement, the reveals, then any result or cancellation. */
  readonly positions: readonly number[];
}

export function ledgerLost(dir: string): Refusal {
  return new Refusal(
    "ledger-lost",
    `${dir} holds a ledger's key but not its ledger. Bring it back with allot restore, or finish an allot init that was cut short.`,
  );
}

function inodeOf(path: string): bigint | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
}

/** Reading a ledger. `append.ts` is the only code that adds to the record. */
export class Ledger {
  readonly dir: string;
  readonly store: Store;
  readonly key: NoteKey;
  private readonly file: bigint | undefined;

  /** `file` is the database's inode, from before it was opened. */
  constructor(dir: string, db: Connection, file = inodeOf(db.name)) {
    this.dir = dir;
    this.file = file;
    this.store = new Store(db);
    this.key = parseNoteKey("ledger", this.store.value<string>("SELECT key FROM identity") ?? "");
  }

  /** Refuses a folder with no ledger, and a ledger whose head does not hold. */
  static open(dir: string): Ledger {
    const { database, key } = pathsIn(dir);
    const file = inodeOf(database);
    if (file === undefined) {
      if (existsSync(key)) throw ledgerLost(dir);
      throw new Refusal(
        "no-ledger",
        `There is no ledger in ${dir}. Make one with allot init --origin NAME, or name its folder with --dir.`,
      );
    }
    const db = openDatabase(database);
    try {
      const ledger = new Ledger(dir, db, file);
      catchUpLatest(ledger, ledger.head());
      return ledger;
    } catch (error) {
      db.close();
      throw error instanceof Violation ? damaged(error.message) : error;
    }
  }

  /**
   * Runs `work` as the only writer. A ledger of an older schema is migrated first, in the same transaction, so a
   * crash or a refusal leaves it as it was. Reading never migrates.
   */
  write<T>(work: () => T): T {
    return this.store.write(() => {
      const version = knownVersion(this.store.db);
      if (version < SCHEMA_VERSION) buildSchema(this.store, version);
      return work();
    });
  }

  /** Runs `work` on one snapshot, whatever is appended meanwhile. */
  read<T>(work: () => T): T {
    return this.store.read(work);
  }

  close(): void {
    this.store.db.close();
  }

  /** Throws if the file has been deleted or replaced since it was opened: SQLite would go on writing to the old one. */
  requireInPlace(): void {
    if (inodeOf(this.store.db.name) === this.file) return;
    throw new Refusal(
      "ledger-replaced",
      `${this.store.db.name} has been removed or replaced since this program opened it. Stop the program, run allot check, and start it again.`,
    );
  }

  /** The private key is read only when there is something to sign. */
  signer(): Signer {
    const path = pathsIn(this.dir).key;
    const signer = readKeyFile("ledger", path);
    if (signer.key.text === this.key.text) return signer;
    throw new Refusal(
      "wrong-key",
      `${path} holds the key ${signer.key.text}, but the ledger's is ${this.key.text}. Put the right key file back.`,
    );
  }

  size(): number {
    return this.store.value<number>("SELECT max(position) + 1 FROM entries") ?? 0;
  }

  /** The latest checkpoint, once it is found to be signed and to match the tree and the last entry. O(log n). */
  head(): Checkpoint {
    return this.store.read(() => {
      const size = this.size();
      const note = this.store.value<string>("SELECT note FROM checkpoints ORDER BY size DESC LIMIT 1");
      const checkpoint = openCheckpoint(note ?? "", this.key);
      if (checkpoint.size !== size)
        throw damaged(`it has ${size} entries, but its latest checkpoint covers ${checkpoint.size}`);
      const tree = this.frontier(Math.max(0, size - 1));
      for (const body of this.entries(size - 1, size)) tree.append(leafHash(body));
      if (tree.root() !== checkpoint.root || this.frontier(size).root() !== checkpoint.root) {
        throw damaged("its last entry or its tree does not match its latest checkpoint");
      }
      return checkpoint;
    });
  }

  readonly subtree = ({ level, position }: Subtree): string => {
    const root = this.store.value<string>(
      "SELECT root FROM subtrees WHERE level = ? AND position = ?",
      level,
      position,
    );
    if (root !== null && /^[0-9a-f]{64}$/.test(root)) return root;
    throw damaged(`hash ${position} of the tree's level ${level} is missing or altered`);
  };

  frontier(size: number): Frontier {
    return new Frontier(size, coveringSubtrees(size).map(this.subtree));
  }

  /** The canonical text of the entries from `start` up to, but not including, `end`. */
  entries(start: number, end: number): string[] {
    return this.store.column(
      "SELECT body FROM entries WHERE position >= ? AND position < ? ORDER BY position",
      start,
      end,
    );
  }

  document(hash: string): string {
    const body = this.store.value<string>("SELECT body FROM documents WHERE hash = ?", hash);
    if (body === null || sha256(body) !== hash) throw damaged(`the document ${hash} is missing or altered`);
    return body;
  }

  /** The checkpoint for a size as the ledger signed it, without cosignatures. */
  signedNote(size: number): string {
    const note = this.store.value<string>("SELECT note FROM checkpoints WHERE size = ?", size);
    if (note === null) throw damaged(`the checkpoint for ${size} entries is missing`);
    return note;
  }

  /** The signed checkpoint for a size, with every cosignature that it has. */
  checkpoint(size: number): string {
    const note = this.signedNote(size);
    return note + this.store.column("SELECT line FROM cosignatures WHERE size = ? ORDER BY witness", size).join("");
  }

  findDraw(id: string): StoredDraw | null {
    const rows = this.store.rows<{ position: number; body: string | null }>(
      "SELECT position, body FROM draw_entries LEFT JOIN entries USING (position) WHERE draw = ? ORDER BY position",
      id,
    );
    const [first, ...later] = rows.map(({ position, body }) => {
      // Each entry is checked against the tree, as a result that was computed from an altered one would never verify.
      if (body !== null && leafHash(body) === this.subtree({ level: 0, position })) return body;
      throw damaged(`entry ${position} is missing or altered`);
    });
    if (first === undefined) return null;
    const announcement = JSON.parse(first) as Announcement;
    let parsed: Problem | undefined;
    const problem = (): Problem => {
      parsed ??= JSON.parse(this.document(announcement.problem)) as Problem;
      return parsed;
    };
    const announced: Draw = { announcement, hash: leafHash(first), problem, reveals: [], end: null };
    const draw = later.reduce(
      (state, body) => withEntry(state, JSON.parse(body) as Reveal | Result | Cancel),
      announced,
    );
    return { ...draw, positions: rows.map((row) => row.position) };
  }

  draw(id: string): StoredDraw {
    const draw = this.findDraw(id);
    if (draw) return draw;
    throw new Refusal("unknown-draw", `The ledger has no draw ${quote(id)}. allot status lists its draws.`);
  }

  outcome({ end }: Draw): Outcome | null {
    return end?.type === "result" ? (JSON.parse(this.document(end.outcome)) as Outcome) : null;
  }

  drawCount(): number {
    return this.store.value<number>("SELECT count(*) FROM draws") ?? 0;
  }

  /** Newest first. */
  drawIds(limit: number, skip = 0): string[] {
    return this.store.column("SELECT id FROM draws ORDER BY position DESC LIMIT ? OFFSET ?", limit, skip);
  }

  /** Oldest first. */
  openDrawIds(): string[] {
    return this.store.column("SELECT id FROM open_draws CROSS JOIN draws USING (id) ORDER BY position");
  }
}
