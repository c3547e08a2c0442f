import type { Problem } from "../../shared/kinds/registry.ts";
import { counted, grouped, quote } from "../../shared/text.ts";
import type { Section } from "../../verifier/kinds/view.ts";
import { factLines } from "../../verifier/terminal/terminal.ts";
import type { People } from "../kinds/people.ts";
import { previewOf } from "../kinds/preview.ts";
import { withFlags } from "../phrase.ts";
import { columnLabel, type LeftOut, type Reading } from "../tables/reading.ts";
import { tableLines } from "./table.ts";

/** A problem before its draw, for a terminal. */

const ROWS_SHOWN = 30;

function leftOutLines({ reason, count, rows }: LeftOut): string[] {
  const shown = rows.slice(0, count > ROWS_SHOWN ? 5 : count).map(({ row, text }) => `  row ${row}: ${quote(text)}`);
  if (count > shown.length) shown.push(`  … and ${counted(count - shown.length, "more row")}`);
  return [`Left out, ${reason}:`, ...shown];
}

/** Warnings come last, where the eye stops. */
function noteLines({ notes }: Reading): string[] {
  return notes
    .toSorted((a, b) => Number(a.isWarning) - Number(b.isWarning))
    .map(({ isWarning, words }) => `${isWarning ? "Warning" : "Note"}: ${withFlags(words)}`);
}

/** What was read, and what was left out. */
export function readingLines(reading: Reading): string[] {
  const { format, encoding, sheet, columns, used, labels } = reading;
  const unused = columns.filter(({ letter }) => !used.some((column) => column.letter === letter));
  const facts: [string, string | null][] = [
    ["Format", format],
    ["Encoding", encoding],
    ["Sheet", sheet && quote(sheet)],
    ["Columns", used.map((column) => `${column.role} from ${columnLabel(column)}`).join("; ")],
    ["Not used", unused.map(columnLabel).join("; ")],
    [labels.rows, grouped(reading.rows)],
    [labels.total, labels.total === labels.rows ? null : grouped(BigInt(reading.total))],
  ];
  return [
    ...factLines(facts.flatMap(([label, value]) => (value ? [[label, value] as const] : []))),
    ...reading.leftOut.flatMap(leftOutLines),
    ...noteLines(reading),
  ];
}

function sectionLines({ text, table, note, isWarning }: Section): string[] {
  const lead = text && isWarning ? `Warning: ${text.charAt(0).toLowerCase()}${text.slice(1)}` : text;
  return [...(lead ? [lead] : []), ...(table ? tableLines(table) : []), ...(note ? [note] : [])];
}

/** Everybody's chances. */
export function oddsLines(problem: Problem, people?: People): string[] {
  const sections = previewOf(problem, people);
  return sections.flatMap((section, at) => [...(at > 0 ? [""] : []), ...sectionLines(section)]);
}
