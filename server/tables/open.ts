import { isUtf8 } from "node:buffer";
import { phrase, setting } from "../phrase.ts";
import { formatOf, readDelimited } from "./delimited.ts";
import { Findings, type FurtherFile } from "./findings.ts";
import type { Table, TableForm } from "./form.ts";
import type { Grid } from "./grid.ts";
import { requireFileSize } from "./limits.ts";
import { sheetOptionOf, type TableOptions, valuesOf } from "./options.ts";
import { readTable } from "./read-table.ts";
import type { OnProgress, Reading } from "./reading.ts";
import { chooseSheet, identify, type SheetSetting, type Source } from "./source.ts";
import { stop, TableError } from "./table-error.ts";

/** From a file's bytes to its cells and its table. */

export interface Cells extends Pick<Reading, "format" | "encoding" | "sheet" | "sheets"> {
  readonly grid: Grid;
  readonly isEncodingGuessed: boolean;
}

export function bufferOf(bytes: Uint8Array): Buffer {
  requireFileSize(bytes.length);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function refuseSheetOfText({ option, wanted }: SheetSetting): void {
  if (wanted === undefined) return;
  const remedy = phrase`Leave out ${setting(option)}.`;
  stop("no-such-sheet", "The file is text, and has no sheets.", { remedy, option });
}

export async function readCells(
  source: Source,
  form: TableForm,
  sheet: SheetSetting,
  findings: Findings,
  onProgress: OnProgress = () => {},
): Promise<Cells> {
  if (source.kind === "workbook") {
    const { readWorkbook } = await import("./workbook.ts");
    const { format, sheets } = readWorkbook(source.bytes, source.isZip);
    const { name, grid } = chooseSheet(sheets, form, sheet, findings);
    const names = sheets.map((each) => each.name);
    return { grid, isEncodingGuessed: false, format, encoding: null, sheet: name, sheets: names };
  }
  if (source.kind === "document") stop("not-a-table", "The file is JSON. Give a table as CSV, TSV, xlsx, xls or ods.");
  refuseSheetOfText(sheet);
  const grid = await readDelimited(source.text, onProgress);
  const format = formatOf(grid.delimiter);
  return { grid, isEncodingGuessed: source.isGuess, format, encoding: source.encoding, sheet: null, sheets: [] };
}

/** A further file's faults name it, even those that stop the reading. */
async function aboutFile<Result>(file: FurtherFile, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof TableError) || error.report.faults.some(({ option }) => option === file.option)) throw error;
    const findings = new Findings().about(file);
    for (const fault of error.report.faults) findings.fault(fault);
    findings.throwIfFaults();
    throw error;
  }
}

/** The cells of a table other than the main one. It shares the main file's encoding, unless it is plainly Unicode. */
export function readFurtherCells(
  file: FurtherFile,
  bytes: Uint8Array,
  form: TableForm,
  options: TableOptions,
  findings: Findings,
): Promise<Cells> {
  const option = sheetOptionOf(file.option);
  const sheet = { option, wanted: valuesOf(options, option)[0] as string | undefined };
  const isUnicode = isUtf8(bytes) || bytes.includes(0);
  return aboutFile(file, async () => {
    const source = await identify(bufferOf(bytes), isUnicode ? undefined : options.encoding);
    return readCells(source, form, sheet, findings.about(file));
  });
}

/** The options that choose the main table's rows and columns do not apply to it. */
export async function readFurtherTable(
  file: FurtherFile,
  bytes: Uint8Array,
  form: TableForm,
  options: TableOptions,
  findings: Findings,
): Promise<Table> {
  findings.throwIfFaults();
  const { grid, isEncodingGuessed } = await readFurtherCells(file, bytes, form, options, findings);
  return aboutFile(file, async () =>
    readTable(grid, form, { thousands: options.thousands }, isEncodingGuessed, findings.about(file)),
  );
}
