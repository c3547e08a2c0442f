import { cardOf, parseSecretFile, type SecretFile } from "../../shared/beacon/contributor.ts";
import { canonicalJson } from "../../shared/record/json.ts";
import { attempt, store, stored } from "./storage.ts";

/**
 * A contributor's secrets in the browser's storage, which may be switched off or full. The announcement that a
 * secret was revealed for is noted apart and never removed, so that an old copy of the secret file is held to it too.
 */

const SECRET = "allot/v1/secret/";
const SPENT = "allot/v1/revealed-for/";

function slot(prefix: string, file: SecretFile): string {
  return prefix + cardOf(file).commitment;
}

export function keptSecrets(): SecretFile[] {
  const keys = attempt(() => Object.keys(localStorage))?.filter((key) => key.startsWith(SECRET)) ?? [];
  return keys.sort().flatMap((key) => attempt(() => parseSecretFile(JSON.parse(localStorage[key]))) ?? []);
}

/** False if the browser would not keep it. */
export function keepSecret(file: SecretFile): boolean {
  return store(slot(SECRET, file), canonicalJson(file));
}

export function forgetSecret(file: SecretFile): void {
  attempt(() => localStorage.removeItem(slot(SECRET, file)));
}

/** What was noted in this visit, for a browser that keeps nothing. */
const spentHere = new Map<string, string>();

/** The secret as it stands now, after whatever any tab has done with it. */
export function current(file: SecretFile): SecretFile {
  const key = slot(SPENT, file);
  return {
    ...file,
    revealedFor: file.revealedFor ?? stored(key) ?? spentHere.get(key) ?? null,
  };
}

/** Notes that the secret is spent. False if the browser would not keep the note. */
export function noteSpent(spent: SecretFile): boolean {
  const earlier = current({ ...spent, revealedFor: null }).revealedFor;
  if (earlier !== null && earlier !== spent.revealedFor) {
    throw new Error(`This secret has already been revealed for another announcement, ${earlier}.`);
  }
  spentHere.set(slot(SPENT, spent), `${spent.revealedFor}`);
  return store(slot(SPENT, spent), `${spent.revealedFor}`);
}
