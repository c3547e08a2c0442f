import { isTime } from "../../../shared/time.ts";
import { Refusal } from "../../faults.ts";
import { openToRead } from "../database.ts";
import type { Ledger } from "../ledger.ts";
import { Store } from "../store.ts";
import {
  erasedAt,
  eraseRegister,
  hasRegister,
  readRegister,
  registeredIds,
  storedLines,
  writeRegister,
} from "./files.ts";
import { parseRegister, registerLines } from "./format.ts";

/** Registers on their way into a backup, and back. Each is checked against its draw's seals in both directions. */

/** Only a backup has these tables, and only if its ledger has had a register. */
const TABLES = `
  CREATE TABLE registers (draw TEXT NOT NULL, line INTEGER NOT NULL, text TEXT NOT NULL, PRIMARY KEY (draw, line)) STRICT;
  CREATE TABLE erased_registers (draw TEXT PRIMARY KEY, time TEXT NOT NULL) STRICT;
`;

/** What `read` gives or, if it finds a register damaged, the refusal. */
function orDamage<T>(read: () => T): T | Refusal {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal && error.code === "register-damaged") return error;
    throw error;
  }
}

/** A refusal for each register in the ledger's folder that does not open its draw's seals. */
export function damagedRegisters(ledger: Ledger): Refusal[] {
  return registeredIds(ledger).flatMap((id) => {
    const draw = ledger.draw(id);
    const register = hasRegister(ledger, draw) && orDamage(() => readRegister(ledger, draw));
    return register instanceof Refusal ? [register] : [];
  });
}

export interface RegistersCopied {
  readonly count: number;
  /** The ids of the draws whose registers were damaged, and so were left out. */
  readonly damaged: string[];
}

/** `copy` is a snapshot of the ledger, inside a transaction. One damaged register does not stop the rest being saved. */
export function backUpRegisters(ledger: Ledger, copy: Ledger): RegistersCopied {
  const draws = registeredIds(ledger).flatMap((id) => copy.findDraw(id) ?? []);
  const copied = { count: 0, damaged: [] as string[] };
  if (draws.length > 0) copy.store.db.exec(TABLES);
  for (const draw of draws) {
    const { draw: id, problem } = draw.announcement;
    const erased = erasedAt(ledger, id);
    if (erased !== null) copy.store.run("INSERT INTO erased_registers VALUES (?, ?)", id, erased);
    if (!hasRegister(ledger, draw)) continue;
    const register = orDamage(() => readRegister(ledger, draw));
    if (register instanceof Refusal) {
      copied.damaged.push(id);
      continue;
    }
    let line = 0;
    for (const text of registerLines(register, problem))
      copy.store.run("INSERT INTO registers VALUES (?, ?, ?)", id, line++, text);
    copied.count++;
  }
  return copied;
}

/** Where a restore finds registers: in a backup's tables, or in a copy of a ledger's folder. */
export type RegisterSource = { readonly backup: string } | { readonly dir: string };

interface Offer {
  readonly id: string;
  readonly erased: string | null;
  lines(): Iterable<string> | null;
}

function offersIn(backup: Store): Offer[] {
  if (!backup.hasTable("registers")) return [];
  return backup.column<string>("SELECT draw FROM registers UNION SELECT draw FROM erased_registers").map((id) => ({
    id,
    erased: backup.value<string>("SELECT time FROM erased_registers WHERE draw = ?", id),
    lines: () => backup.column<string>("SELECT text FROM registers WHERE draw = ? ORDER BY line", id),
  }));
}

function take(ledger: Ledger, offers: readonly Offer[]): RegistersCopied {
  const copied = { count: 0, damaged: [] as string[] };
  for (const { id, erased, lines } of offers) {
    const draw = ledger.findDraw(id);
    if (!draw || erasedAt(ledger, id) !== null) continue;
    if (hasRegister(ledger, draw) && !(orDamage(() => readRegister(ledger, draw)) instanceof Refusal)) continue;
    if (erased !== null && isTime(erased)) {
      eraseRegister(ledger, id, erased);
      continue;
    }
    const register = orDamage(() => parseRegister(lines() ?? [], draw));
    if (register instanceof Refusal) copied.damaged.push(id);
    else {
      writeRegister(ledger, draw, register);
      copied.count++;
    }
  }
  return copied;
}

/** Brings back the registers that the ledger lacks or has damaged, but never one that it has erased. */
export function restoreRegisters(ledger: Ledger, source: RegisterSource): RegistersCopied {
  if ("dir" in source) {
    const offers = registeredIds(ledger, source).map((id) => ({
      id,
      erased: erasedAt(source, id),
      lines: () => storedLines(source, ledger.draw(id)),
    }));
    return ledger.store.write(() => take(ledger, offers));
  }
  const backup = new Store(openToRead(source.backup));
  try {
    return ledger.store.write(() => take(ledger, offersIn(backup)));
  } finally {
    backup.db.close();
  }
}
