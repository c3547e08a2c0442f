import { beaconHolds } from "../../shared/beacon/bls.ts";
import { QUICKNET } from "../../shared/beacon/drand.ts";
import { requireEd25519 } from "../../shared/crypto/claims.ts";
import type { Problem } from "../../shared/kinds/registry.ts";
import { type Frontier, leafHash } from "../../shared/log/merkle.ts";
import { signCheckpoint } from "../../shared/log/signer.ts";
import { type Document, MAX_DOCUMENT_BYTES } from "../../shared/record/document.ts";
import type { Entry } from "../../shared/record/entries.ts";
import { canonicalJson } from "../../shared/record/json.ts";
import { advance } from "../../shared/record/rules.ts";
import { type Draw, type History, statusOf } from "../../shared/record/state.ts";
import { Refusal } from "../faults.ts";
import { storeFingerprint } from "./fingerprints.ts";
import { keepLatest } from "./latest.ts";
import type { Ledger } from "./ledger.ts";
import { settleRegisters, writePendingRegister } from "./registers/files.ts";
import type { Register } from "./registers/format.ts";
import { damaged, type Store } from "./store.ts";
import { storeNoticeWitnesses } from "./witnesses.ts";

/** An entry, with the problem or outcome that it names. */
export interface Step {
  readonly entry: Entry;
  readonly document: Document | null;
  /** For an announcement with seals. It is kept privately, and is on the disk before the entry is. */
  readonly register?: Register;
}

/** The draw, once its three look-up tables agree. With a row lost, it could get a second result or lose a reveal. */
function wholeDraw(ledger: Ledger, id: string): Draw | null {
  const draw = ledger.findDraw(id);
  const start = ledger.store.value("SELECT position FROM draws WHERE id = ?", id);
  const entries = ledger.store.value("SELECT entries FROM open_draws WHERE id = ?", id);
  if (start === (draw?.positions[0] ?? null) && entries === (draw && !draw.end ? draw.positions.length : null))
    return draw;
  throw damaged(`its look-up tables disagree about the draw "${id}"`);
}

/** Throws unless the step may be logged now. Writes nothing. `known` saves reading its draw again. */
export function judge(ledger: Ledger, { entry, document }: Step, known?: Draw): Draw {
  if (document && Buffer.byteLength(document.text) > MAX_DOCUMENT_BYTES) {
    throw new Refusal("document-too-large", "The problem is larger than 256 MiB when written out. Use shorter names.");
  }
  const history: History = {
    origin: ledger.key.name,
    isWhole: true,
    chains: [QUICKNET],
    status(id: string) {
      const draw = ledger.store.read(() => wholeDraw(ledger, id));
      return draw ? statusOf(draw) : undefined;
    },
    // Only the parsed problem is borrowed, as it never changes. The draw's state is always read afresh.
    openDraw: (id: string) => ({ ...ledger.draw(id), ...(known && { problem: known.problem }) }),
    hasCommitment: (commitment: string) =>
      ledger.store.value("SELECT 1 FROM commitments WHERE commitment = ?", commitment) !== null,
    requireSignature(claim) {
      if (claim.scheme === "ed25519") requireEd25519(claim);
      else if (!beaconHolds(claim)) throw claim.fault();
    },
  };
  return advance(history, entry, document);
}

/** Stores a judged step at the end of `tree`, with its look-ups. It must be inside a transaction. */
export function storeStep(store: Store, tree: Frontier, { entry, document }: Step): void {
  const position = tree.size;
  const body = canonicalJson(entry);
  store.run("INSERT INTO entries VALUES (?, ?)", position, body);
  if (document && store.value("SELECT 1 FROM documents WHERE hash = ?", document.hash) === null) {
    store.run("INSERT INTO documents VALUES (?, ?)", document.hash, document.text);
  }
  tree.append(leafHash(body), (subtree, root) =>
    store.run("INSERT INTO subtrees VALUES (?, ?, ?)", subtree.level, subtree.position, root),
  );

  store.run("INSERT INTO draw_entries VALUES (?, ?)", entry.draw, position);
  if (entry.type === "announce") {
    storeFingerprint(store, entry.problem, document?.value as Problem | null);
    store.run("INSERT INTO draws VALUES (?, ?, ?)", position, entry.draw, entry.problem);
    store.run("INSERT INTO open_draws VALUES (?, 1)", entry.draw);
    for (const { commitment } of entry.contributors) store.run("INSERT INTO commitments VALUES (?)", commitment);
  } else if (entry.type === "reveal") {
    store.run("UPDATE open_draws SET entries = entries + 1 WHERE id = ?", entry.draw);
  } else {
    store.run("DELETE FROM open_draws WHERE id = ?", entry.draw);
  }
}

/**
 * The one way into the record. `plan` runs once this is the only writer, so what it reads of the ledger and
 * the clock cannot go stale; it returns a step, several, or null if there is nothing left to do. The entries, their
 * documents, the tree and the signed checkpoints are one transaction: after a crash there is all of it or none. O(log n).
 */
export function append(
  ledger: Ledger,
  plan: () => Step | Step[] | null,
  known?: Draw,
  notify: (message: string) => void = () => {},
): boolean {
  const isNew = ledger.write(() => {
    const { size } = keepLatest(ledger);
    const steps = [plan() ?? []].flat();
    const tree = ledger.frontier(size);
    for (const step of steps) {
      judge(ledger, step, known);
      const signer = ledger.signer();
      storeStep(ledger.store, tree, step);
      if (step.entry.type === "announce") storeNoticeWitnesses(ledger, step.entry.draw);
      ledger.store.run(
        "INSERT INTO checkpoints VALUES (?, ?)",
        tree.size,
        signCheckpoint(signer, tree.size, tree.root()),
      );
      if (step.register) writePendingRegister(ledger, step.entry.draw, step.register, step.document?.hash ?? "");
    }
    return steps.length > 0;
  });
  // A crash here leaves the outside checkpoint one entry short, until the ledger is next opened.
  try {
    if (isNew) {
      ledger.store.write(() => {
        keepLatest(ledger);
        settleRegisters(ledger);
      });
    }
  } catch (error) {
    notify(`The entry is logged, but no other can be until this is put right. ${(error as Error).message}`);
  }
  return isNew;
}
