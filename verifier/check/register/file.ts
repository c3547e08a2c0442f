import { CannotCheck } from "../../../shared/faults.ts";
import type { Opening } from "../../../shared/kinds/seals.ts";

/** Reads the register that an auditor is given: CSV with the columns `name`, `details` and `salt` (RFC 4180). */

export const REGISTER_COLUMNS = ["name", "details", "salt"] as const;

export interface RegisterRow extends Opening {
  /** As a spreadsheet numbers it. */
  readonly row: number;
}

function unreadable(why: string): CannotCheck {
  return new CannotCheck(
    "bad-register",
    `The register cannot be read: ${why}. Use the file as allot receipts --register wrote it.`,
  );
}

function* rowsIn(text: string, delimiter: string): Generator<string[]> {
  const cell = new RegExp(`(?:"([^"]*(?:""[^"]*)*)"|([^${delimiter}\\r\\n]*))(${delimiter}|\\r\\n?|\\n|$)`, "y");
  while (cell.lastIndex < text.length) {
    const cells: string[] = [];
    for (let end: string | undefined = delimiter; end === delimiter; ) {
      const [, quoted, plain = "", after] = cell.exec(text) as RegExpExecArray;
      cells.push(quoted?.replaceAll('""', '"') ?? plain);
      end = after;
    }
    yield cells;
  }
}

/** The file may have been saved again with semicolons or tabs, more columns, or lines above its headings. */
export function parseRegisterFile(text: string): RegisterRow[] {
  const delimiter =
    /(?:name|details|salt)"? *([,;\t]) *"?(?:name|details|salt)/i.exec(text.slice(0, 10_000))?.[1] ?? ",";
  const rows: RegisterRow[] = [];
  let columns: number[] | null = null;
  let row = 0;
  for (const cells of rowsIn(text.replace(/^\ufeff/, ""), delimiter)) {
    row++;
    const trimmed = cells.map((cell) => cell.trim());
    if (columns === null) {
      const found = REGISTER_COLUMNS.map((column) => trimmed.findIndex((cell) => cell.toLowerCase() === column));
      if (!found.includes(-1)) columns = found;
    } else if (trimmed.some((cell) => cell !== "")) {
      const [name = "", details = "", salt = ""] = columns.map((at) => trimmed[at]);
      if (!/^[0-9a-f]{32}$/i.test(salt)) throw unreadable(`the salt in row ${row} is not 32 hex digits`);
      rows.push({ name, details, salt: salt.toLowerCase(), row });
    }
  }
  if (columns === null) throw unreadable("no row has the headings name, details and salt");
  return rows;
}
