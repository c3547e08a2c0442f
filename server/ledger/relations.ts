import { type Related, Relations } from "../../verifier/check/relations.ts";
import type { Ledger } from "./ledger.ts";

/** Gives the ledger's draws to the verifier's `Relations`. The ledger only grows, so each draw is read once. */

const known = new WeakMap<Ledger, { position: number; readonly relations: Relations }>();

export function relationsIn(ledger: Ledger): Relations {
  const read = known.get(ledger) ?? { position: -1, relations: new Relations() };
  known.set(ledger, read);
  const draws = ledger.store.rows<Related & { position: number }>(
    `SELECT position, id, body ->> 'replaces' AS replaces, problem AS fingerprint
     FROM draws JOIN entries USING (position) WHERE position > ? ORDER BY position`,
    read.position,
  );
  for (const draw of draws) {
    read.relations.add(draw);
    read.position = draw.position;
  }
  return read.relations;
}

/** The fingerprint of an announced draw's problem, without reading the problem. */
export function storedFingerprint({ store }: Ledger, id: string): string | null {
  return store.value<string>("SELECT problem FROM draws WHERE id = ?", id);
}
