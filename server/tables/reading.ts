import { quote } from "../../shared/text.ts";
import type { Phrase } from "../phrase.ts";
import type { Choice } from "./table-error.ts";

/** What was read from a file, and what was not. Plain data, so that it can leave a worker thread. */

export interface Column {
  /** As a spreadsheet shows it: A, B, … */
  readonly letter: string;
  /** Empty if it has none. */
  readonly heading: string;
}

/** Rows that were left out for one reason. */
export interface LeftOut {
  /** As the command line words it. */
  readonly reason: string;
  /** The same, with its options still to be worded. */
  readonly words: Phrase;
  readonly count: number;
  /** The first thousand, numbered as a spreadsheet shows them. */
  readonly rows: readonly { readonly row: number; readonly text: string }[];
}

/** Something to know about a file that was read all the same. */
export interface Note {
  readonly code: string;
  readonly words: Phrase;
  /** It says that the draw may have somebody too many or too few, so it must not be missed. */
  readonly isWarning: boolean;
  /** Settings that would act on it. */
  readonly choices?: readonly Choice[];
  /** The words without the options to type, for a front end that offers the choices. */
  readonly fact?: string;
}

export interface Reading {
  /** Such as "CSV with semicolons", "xlsx" or "problem document". */
  readonly format: string;
  /** Null for a workbook. */
  readonly encoding: string | null;
  /** Null for a text file. */
  readonly sheet: string | null;
  readonly sheets: readonly string[];
  readonly columns: readonly Column[];
  readonly used: readonly (Column & { readonly role: string })[];
  /** How many names were read. */
  readonly rows: number;
  /** The sum of the populations or of the weights, in digits, as it may pass 2^53. */
  readonly total: string;
  /** What to call those two: "Entrants" and "Tickets". */
  readonly labels: { readonly rows: string; readonly total: string };
  readonly leftOut: readonly LeftOut[];
  readonly notes: readonly Note[];
  /** The notes, as the command line words them. */
  readonly notices: readonly string[];
}

export type OnProgress = (done: number, total: number) => void;

/** `B "Population"`, or `B` alone. */
export function columnLabel({ letter, heading }: Column): string {
  return heading === "" ? letter : `${letter} ${quote(heading)}`;
}
