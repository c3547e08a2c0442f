import * as xlsx from "@e965/xlsx";
import * as codePages from "@e965/xlsx/dist/cpexcel.full.mjs";
import type { Cell, Grid } from "./grid.ts";
import { requireTableSize } from "./limits.ts";
import { stop, TableError } from "./table-error.ts";
import { requireUnpackedSize } from "./unpacked-size.ts";

/** xlsx, xls and ods. This file loads SheetJS, which is slow to start. */

// For the text in workbooks from before 1997.
xlsx.set_cptable(codePages);

export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  readonly grid: Grid;
}

/** A footnote mark that is raised by its font alone would pass for a last digit. */
function withSuperscripts(richText: string): string {
  const runs = richText.split(/<\/(?:\w+:)?r>/).map((run) => {
    const text = run.replace(/<[^<>]*>/g, "");
    if (!run.includes('"superscript"')) return text;
    return text.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit)));
  });
  return runs.join("");
}

function cellOf(cell: xlsx.CellObject | undefined): Cell {
  if (cell?.v === undefined) return "";
  if (typeof cell.v === "string") {
    const isRaised = typeof cell.r === "string" && cell.r.includes('"superscript"');
    return isRaised ? { shown: cell.v, value: withSuperscripts(cell.r) } : cell.v;
  }
  if (cell.t !== "n" || typeof cell.v !== "number") return cell.w ?? "#VALUE!";
  if (cell.z !== undefined && xlsx.SSF.is_date(cell.z)) return cell.w ?? "#DATE!";
  // The general format shortens a long number to 1.23457E+11, although the cell holds every digit.
  const saved = cell.w === undefined || /E\+/.test(cell.w) ? String(cell.v) : cell.w;
  // An ods file's text may lack the zeros that its format shows.
  const shown = typeof cell.z === "string" && /^0+$/.test(cell.z) ? saved.padStart(cell.z.length, "0") : saved;
  return /^\d{1,15}$/.test(shown) && shown === String(cell.v) ? shown : { shown, value: cell.v };
}

function gridOf(sheet: xlsx.WorkSheet): Grid {
  const data: (xlsx.CellObject[] | undefined)[] = sheet["!data"] ?? [];
  requireTableSize(data.length, 0);
  let cells = 0;
  const rows = Array.from(data, (row = []) => {
    cells += row.length;
    requireTableSize(0, cells);
    return Array.from(row, cellOf);
  });
  // A cell that is merged downwards, such as a region beside its states, belongs to each of those rows.
  for (const { s: first, e: last } of sheet["!merges"] ?? []) {
    const cell = rows[first.r]?.[first.c];
    if (first.c !== last.c || typeof cell !== "string" || typeof data[first.r]?.[first.c]?.v !== "string") continue;
    for (const row of rows.slice(first.r + 1, last.r + 1)) if (row.length > first.c) row[first.c] ||= cell;
  }
  const hidden = new Set((sheet["!rows"] ?? []).flatMap((row, index) => (row?.hidden ? [index] : [])));
  return { rows, delimiter: null, hidden };
}

export function readWorkbook(bytes: Buffer, isZip: boolean): { format: string; sheets: Sheet[] } {
  try {
    if (isZip) requireUnpackedSize(bytes);
    // Hidden rows are marked only with cellStyles. A sheet that cannot be parsed is missing, and so throws below.
    const options = { dense: true, cellNF: true, cellStyles: true, cellFormula: false, cellHTML: false };
    const book = xlsx.read(bytes, options);
    const sheets = book.SheetNames.map((name, index) => ({
      name,
      isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
      grid: gridOf(book.Sheets[name] as xlsx.WorkSheet),
    }));
    return { format: book.bookType ?? (isZip ? "xlsx" : "xls"), sheets };
  } catch (error) {
    if (error instanceof TableError) throw error;
    if (/password|encrypt/i.test(String(error))) {
      stop("bad-workbook", "The workbook has a password. Save a copy without one.");
    }
    stop("bad-workbook", "The file is damaged, or is not a workbook. Open it in a spreadsheet, and save it as xlsx.");
  }
}
