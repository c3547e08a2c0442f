import { type SealedRow, sealOf } from "../../shared/kinds/seals.ts";
import { isText } from "../../shared/text.ts";
import { enteredTwice } from "./entered-twice.ts";
import type { RegisterRow } from "./register-file.ts";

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

/** A cell as it stands, and without the apostrophe that Allot puts before text that a spreadsheet would run. */
function readingsOf(cell: string): string[] {
  // Text has no line feed, so the fields of a seal split one way only.
  return [cell, ...(cell.startsWith("'") ? [cell.slice(1)] : [])].filter((text) =>
    isText(text, Number.POSITIVE_INFINITY),
  );
}

export function auditRegister(sealed: readonly SealedRow[], rows: readonly RegisterRow[]): RegisterReport {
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
