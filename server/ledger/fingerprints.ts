import { sha256 } from "../../shared/crypto/hash.ts";
import type { Problem } from "../../shared/kinds/registry.ts";
import { fingerprintOf } from "../../verifier/check/fingerprint.ts";
import { damaged, type Store } from "./store.ts";

/** A look-up of each problem's fingerprint, by which the server finds repeated problems just as the verifier does. */

/** Works it out from the stored problem with this hash. */
export function computeFingerprint(store: Store, hash: string): string {
  const text = store.value<string>("SELECT body FROM documents WHERE hash = ?", hash);
  if (text === null || sha256(text) !== hash) throw damaged(`the document ${hash} is missing or altered`);
  return fingerprintOf(JSON.parse(text) as Problem);
}

/** `problem` saves parsing the stored document again. */
export function storeFingerprint(store: Store, hash: string, problem?: Problem | null): void {
  if (store.value("SELECT 1 FROM fingerprints WHERE problem = ?", hash) !== null) return;
  const fingerprint = problem ? fingerprintOf(problem) : computeFingerprint(store, hash);
  store.run("INSERT INTO fingerprints VALUES (?, ?)", hash, fingerprint);
}

/** A ledger of version 1 has no such table, so its fingerprints are worked out once for each connection. */
const computed = new WeakMap<Store, Map<string, string>>();

/** The fingerprint of a problem that the ledger holds, by the problem's hash. */
export function storedFingerprint({ store }: { store: Store }, hash: string): string {
  if (store.hasTable("fingerprints")) {
    const fingerprint = store.value<string>("SELECT fingerprint FROM fingerprints WHERE problem = ?", hash);
    if (fingerprint === null) throw damaged(`the fingerprint of the problem ${hash} is missing`);
    return fingerprint;
  }
  const known = computed.get(store) ?? new Map<string, string>();
  const fingerprint = known.get(hash) ?? computeFingerprint(store, hash);
  computed.set(store, known.set(hash, fingerprint));
  return fingerprint;
}

/** The ids of the draws whose problem has this fingerprint, oldest first. */
export function drawsWithFingerprint({ store }: { store: Store }, fingerprint: string): string[] {
  if (store.hasTable("fingerprints")) {
    const sql = "SELECT id FROM fingerprints JOIN draws USING (problem) WHERE fingerprint = ? ORDER BY position";
    return store.column(sql, fingerprint);
  }
  return store
    .rows<{ id: string; problem: string }>("SELECT id, problem FROM draws ORDER BY position")
    .filter(({ problem }) => storedFingerprint({ store }, problem) === fingerprint)
    .map(({ id }) => id);
}
