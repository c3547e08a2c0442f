import { Relations } from "../../verifier/check/relations.ts";
import { storedFingerprint } from "./fingerprints.ts";
import type { Ledger } from "./ledger.ts";

/** Gives the ledger's draws to the verifier's `Relations`. The ledger only grows, so each draw is read once. */

const known = new WeakMap<Ledger, { position: number; readonly relations: Relations }>();

export function relationsIn(ledger: Ledger): Relations {
  const read = known.get(ledger) ?? { position: -1, relations: new Relations() };
  known.set(ledger, read);
  const draws = ledger.store.rows<{ position: number; id: string; replaces: string | null; problem: string }>(
    `SELECT position, id, body ->> 'replaces' AS replaces, problem
     FROM draws JOIN entries USING (position) WHERE position > ? ORDER BY position`,
    read.position,
  );
  for (const { position, id, replaces, problem } of draws) {
    read.relations.add({ id, replaces, fingerprint: storedFingerprint(ledger, problem) });
    read.position = position;
  }
  return read.relations;
}
