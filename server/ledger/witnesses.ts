import { Violation } from "../../shared/faults.ts";
import { parseNoteKey } from "../../shared/log/keys.ts";
import { quote } from "../../shared/text.ts";
import { cosigners, firstCosigned } from "./cosignatures.ts";
import type { Ledger, StoredDraw } from "./ledger.ts";
import { NOTICES_OF_VERSION_1 } from "./schema.ts";
import { damaged, type Store } from "./store.ts";

/** The witnesses that the ledger asks today, and those that each draw's notice names. Keys are in their text form. */

export function witnessRows({ store }: Ledger): { key: string; url: string }[] {
  return store.rows("SELECT key, url FROM witnesses ORDER BY key");
}

export function witnessKeys(ledger: Ledger): string[] {
  return witnessRows(ledger).map(({ key }) => key);
}

export function storeWitness(ledger: Ledger, key: string, url: string): void {
  ledger.write(() => ledger.store.run("INSERT OR REPLACE INTO witnesses VALUES (?, ?)", key, url));
}

export function deleteWitness(ledger: Ledger, key: string): void {
  ledger.write(() => ledger.store.run("DELETE FROM witnesses WHERE key = ?", key));
}

/** Fixes today's witnesses as those of a draw's notice. It must be in the announcement's transaction. */
export function storeNoticeWitnesses(ledger: Ledger, id: string): void {
  ledger.store.run("INSERT INTO notices VALUES (?, ?)", id, JSON.stringify(witnessKeys(ledger)));
}

function noticesIn(store: Store): string {
  return store.hasTable("notices") ? "notices" : `(${NOTICES_OF_VERSION_1})`;
}

function parseKeys(id: string, list: string): string[] {
  try {
    return (JSON.parse(list) as string[]).map((key) => parseNoteKey("witness", key).text);
  } catch (error) {
    if (!(error instanceof Violation || error instanceof SyntaxError || error instanceof TypeError)) throw error;
    throw damaged(`the list of witnesses for the notice of ${quote(id)} is altered`);
  }
}

/** Every notice's witnesses, from a database of any version. */
export function storedNotices(store: Store): { draw: string; keys: string[] }[] {
  return store
    .rows<{ draw: string; witnesses: string }>(`SELECT draw, witnesses FROM ${noticesIn(store)}`)
    .map(({ draw, witnesses }) => ({ draw, keys: parseKeys(draw, witnesses) }));
}

/**
 * The witnesses that the ledger had when it announced the draw. A transcript does not hold that list, so for a draw
 * that was restored from one, they are the witnesses that cosigned the announcement while the draw was open.
 */
export function noticeWitnesses(ledger: Ledger, { announcement, end, positions }: StoredDraw): string[] {
  const { store } = ledger;
  const list = store.value<string>(`SELECT witnesses FROM ${noticesIn(store)} WHERE draw = ?`, announcement.draw);
  if (list !== null) return parseKeys(announcement.draw, list);
  return cosigners(ledger).filter((witness) => {
    const first = firstCosigned(ledger, witness, (positions[0] as number) + 1);
    return first !== null && (!end || first.size <= (positions.at(-1) as number));
  });
}
