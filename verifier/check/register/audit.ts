import { CannotCheck, Violation } from "../../../shared/faults.ts";
import { sealedRowsOf } from "../../../shared/kinds/registry.ts";
import { sealOf } from "../../../shared/kinds/seals.ts";
import { counted, isText } from "../../../shared/text.ts";
import type { Shown } from "../draws.ts";
import { enteredTwice } from "./entered-twice.ts";
import type { RegisterRow } from "./file.ts";

/** Compares the office's private register with the seals that it announced. */

export interface RegisterReport {
  /** How many of the announced seals the register opens. */
  readonly opened: number;
  /** The announced numbers whose seals no row opens. */
  readonly unopened: string[];
  /** The rows that open no seal, or one that an earlier row has opened. */
  readonly leftOver: { readonly row: number; readonly name: string }[];
  /** Groups of entries that seem to be one person. They are for a human to judge, and leave the verdict alone. */
  readonly enteredTwice: { readonly name: string; readonly details: string }[][];
}

/**
 * A cell as it stands; without the apostrophe that Allot puts before text that a spreadsheet would run; and with its
 * accents composed again, as some programs take them apart.
 */
function readingsOf(cell: string): string[] {
  // Text has no line feed, so the fields of a seal split one way only.
  const readings = [cell, cell.replace(/^'/, "")].flatMap((text) => [text, text.normalize("NFC")]);
  return [...new Set(readings)].filter((text) => isText(text, Number.POSITIVE_INFINITY));
}

export function auditRegister(shown: Shown | null, rows: readonly RegisterRow[]): RegisterReport {
  if (!shown)
    throw new CannotCheck("usage", "The file is a whole ledger, and a register is one draw's. Name it with --draw ID.");
  const sealed = sealedRowsOf(shown.draw.problem());
  if (sealed.length === 0) {
    throw new CannotCheck(
      "no-seals",
      `The draw "${shown.draw.announcement.draw}" has no seals, so no register can be checked against it.`,
    );
  }
  const unopened = new Map(sealed.map(({ name, seal }) => [name, seal]));
  const opened: { name: string; details: string }[] = [];
  const leftOver: { row: number; name: string }[] = [];
  for (const row of rows) {
    const person = readingsOf(row.name)
      .flatMap((name) => readingsOf(row.details).map((details) => ({ name, details })))
      .find(({ name, details }) => unopened.get(name) === sealOf(row.salt, name, details));
    if (person) {
      unopened.delete(person.name);
      opened.push(person);
    } else leftOver.push({ row: row.row, name: row.name });
  }
  const groups = enteredTwice(opened.map(({ details }) => details));
  return {
    opened: opened.length,
    unopened: [...unopened.keys()],
    leftOver,
    enteredTwice: groups.map((group) => group.flatMap((index) => opened[index] ?? [])),
  };
}

export function registerDiffers({ unopened, leftOver }: RegisterReport): Violation {
  return new Violation(
    "register-differs",
    `The register is not the list that was announced: it leaves ${counted(unopened.length, "seal")} unopened, and has ${counted(leftOver.length, "row")} left over.`,
  );
}
