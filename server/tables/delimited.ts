import { pipeline } from "node:stream/promises";
import { CsvError, type Options, Parser } from "csv-parse";
import { parse } from "csv-parse/sync";
import type { Grid } from "./grid.ts";
import { requireTableSize } from "./limits.ts";
import type { OnProgress } from "./reading.ts";
import { stop } from "./table-error.ts";

/** CSV and its relatives. */

/** The first wins a tie: a comma is the likeliest to be part of a name or a number. */
const FORMATS = new Map([
  ["\t", "TSV"],
  [";", "CSV with semicolons"],
  ["|", "CSV with bars"],
  [",", "CSV"],
]);

export function formatOf(delimiter: string): string {
  return FORMATS.get(delimiter) ?? `CSV with sep=${delimiter}`;
}

function parserOptions(delimiter: string): Options {
  return {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r\r\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter.trim() !== "",
  };
}

/** A number beside a tab, a semicolon or a bar, inside one cell, shows that the line was cut in the wrong places. */
const MISCUT = /[\t;|][ "]*\d|\d[ "]*[\t;|]/;

interface Trial {
  readonly delimiter: string;
  /** How many of the first lines it cuts well. */
  readonly score: number;
  /** The usual number of cells in them. */
  readonly width: number;
}

function trial(text: string, delimiter: string): Trial {
  const options = { ...parserOptions(delimiter), skip_records_with_error: true, skip_empty_lines: true, to: 200 };
  const counts = new Map<number, number>();
  let score = 0;
  for (const row of parse(text.slice(0, 65_536), options) as string[][]) {
    counts.set(row.length, (counts.get(row.length) ?? 0) + 1);
    if (row.length > 1) score += row.some((cell) => MISCUT.test(cell)) ? 0.5 : 1;
  }
  const [width = 1] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  return { delimiter, score, width };
}

/** Counts rows and cells before any is made, so that too large a table is refused at once. */
function requireSize(text: string, delimiter: string): void {
  const separator = delimiter.charCodeAt(0);
  let [rows, separators, isQuoted] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === separator) separators++;
    else if (code === 0x22) isQuoted = !isQuoted;
    else if (isQuoted) continue;
    else if (code === 0x0a || (code === 0x0d && text[at + 1] !== "\n" && text[at + 1] !== "\r")) rows++;
  }
  requireTableSize(rows, rows + separators);
}

/**
 * The parser leaves the quotation marks on two kinds of cell: `="00007"`, by which an export keeps a spreadsheet from
 * dropping zeros, and one with a space after its closing mark.
 */
function unwrap(cell: string): string {
  return (/^="([^"]*)"$/.exec(cell) ?? /^"(.*)"\s+$/s.exec(cell))?.[1] ?? cell;
}

const CHUNK_BYTES = 65_536;

async function rowsIn(text: string, { delimiter, width }: Trial, onProgress: OnProgress): Promise<string[][]> {
  const bytes = Buffer.from(text);
  // The parser is twenty times slower on a row that is not as long as its first, which may be a title.
  // So it is first given an empty row of the usual length.
  function* chunks(): Generator<Buffer> {
    yield Buffer.from(`${delimiter.repeat(width - 1)}\n`);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      requireTableSize(rows.length, 0);
      onProgress(at, bytes.length);
      yield bytes.subarray(at, at + CHUNK_BYTES);
    }
  }
  const rows: string[][] = [];
  const hasWrapped = /="|"[^\S\r\n]/.test(text);
  const parser = new Parser(parserOptions(delimiter));
  parser.on("data", (row: string[]) => rows.push(hasWrapped ? row.map(unwrap) : row.slice()));
  try {
    await pipeline(chunks, parser);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    stop("bad-csv", `Row ${error.records} opens a quotation mark that is never closed. The file may be cut short.`);
  }
  rows.shift();
  requireTableSize(rows.length, 0);
  return rows;
}

export async function readDelimited(whole: string, onProgress: OnProgress): Promise<Grid & { delimiter: string }> {
  const declared = /^"?sep=([\t -~])"?[,;\t]*(?:\r\n?|\n)/i.exec(whole);
  // MS-DOS ends a file with Ctrl-Z.
  const text = whole.slice(declared?.[0].length ?? 0, whole.endsWith("\u001a") ? -1 : undefined);
  const trials = (declared?.[1] ? [declared[1]] : [...FORMATS.keys()]).map((each) => trial(text, each));
  const chosen = trials.reduce((best, each) => (each.score > best.score || best.score === 0 ? each : best));
  const { delimiter } = chosen;
  requireSize(text, delimiter);
  return { rows: await rowsIn(text, chosen, onProgress), delimiter };
}
