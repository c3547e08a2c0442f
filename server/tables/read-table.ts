import { quote } from "../../shared/text.ts";
import { phrase, setting } from "../phrase.ts";
import { chooseColumns } from "./columns.ts";
import type { Findings } from "./findings.ts";
import type { Table, TableForm } from "./form.ts";
import { type Grid, isBlank, type Row, rowText } from "./grid.ts";
import { findLayout, looksLikeData } from "./layout.ts";
import { TABLE_OPTIONS, type TableOptions } from "./options.ts";
import { requireOneTable } from "./repeated-names.ts";
import { selectRows } from "./rows.ts";
import { stop } from "./table-error.ts";
import { filterOf } from "./where.ts";

/** From cells to a table: its headings, its columns and its rows. */

const SAMPLE_ROWS = 1_000;
/** The last row of an xls sheet, and of an xlsx sheet. */
const SPREADSHEET_LIMITS = [2 ** 16, 2 ** 20];

/** The headings that the form and the options mention. */
function knownHeadings({ names, columns, headings: more = [] }: TableForm, { where = [] }: TableOptions): string[] {
  const filtered = where.map((condition) => TABLE_OPTIONS.where.columnIn?.(condition) ?? condition);
  return [
    ...filtered,
    ...more,
    ...[names ?? [], columns].flat().flatMap(({ named = [], headings = [] }) => [...named, ...headings]),
  ];
}

function firstRows(rows: readonly Row[], test: (row: Row) => boolean): Row[] {
  const found: Row[] = [];
  for (const row of rows) if (test(row) && found.push(row) === SAMPLE_ROWS) break;
  return found;
}

/** Throws if the user must choose columns or rows. Other faults are left among the findings. */
export function readTable(
  grid: Grid,
  form: TableForm,
  options: TableOptions,
  isEncodingGuessed: boolean,
  findings: Findings,
): Table {
  const layout = findLayout(grid.rows, form.rows, knownHeadings(form, options));
  const body = grid.rows.slice(layout.start);
  const matches = filterOf(options.where ?? [], layout.columns, body, findings);
  let sample = form.rows === "figures" ? firstRows(body, (row) => matches(row) && looksLikeData(row)) : [];
  if (sample.length === 0) sample = firstRows(body, (row) => matches(row) && !isBlank(row));
  if (sample.length === 0)
    stop("empty", options.where?.length ? phrase`No row meets every ${setting("where")}.` : "The table has no rows.");

  const heading = layout.headingRows.at(-1);
  if (heading === undefined)
    findings.notice("no-headings", "No headings were found, so the first row is read like the others.");
  else if (!layout.isRecognised) {
    findings.notice(
      "guessed-headings",
      `Row ${heading + 1}, ${quote(rowText(grid.rows[heading] as Row))}, is taken for the headings.`,
    );
  }
  if (SPREADSHEET_LIMITS.includes(grid.rows.length)) {
    findings.notice(
      "perhaps-cut-off",
      "The table ends on the last row that a spreadsheet has. Check that no rows were cut off.",
    );
  }
  const roles = chooseColumns(layout.columns, sample, form, findings);
  const headed = { form, grid, layout, roles, options, findings, isEncodingGuessed };
  const table = { ...headed, entries: selectRows(headed, matches) };
  if (!form.mayRepeat) requireOneTable(table);
  return table;
}
