import { quote } from "../../shared/text.ts";

/** What was read from a file, and what was not. Plain data, so that it can leave a worker thread. */

export interface Column {
  /** As a spreadsheet shows it: A, B, … */
  readonly letter: string;
  /** Empty if it has none. */
  readonly heading: string;
}

export type Role = "name" | "population" | "minimum" | "tier" | "weight";

/** Rows that were left out for one reason. */
export interface LeftOut {
  readonly reason: string;
  readonly count: number;
  /** The first thousand, numbered as a spreadsheet shows them. */
  readonly rows: readonly { readonly row: number; readonly text: string }[];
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
  readonly used: readonly (Column & { readonly role: Role })[];
  /** How many units or entrants were read. */
  readonly rows: number;
  /** The sum of the populations or of the weights, in digits, as it may pass 2^53. */
  readonly total: string;
  readonly leftOut: readonly LeftOut[];
  readonly notices: readonly string[];
}

export type OnProgress = (done: number, total: number) => void;

/** `B "Population"`, or `B` alone. */
export function columnLabel({ letter, heading }: Column): string {
  return heading === "" ? letter : `${letter} ${quote(heading)}`;
}
