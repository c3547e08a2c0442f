import { parseApportionment } from "../../shared/kinds/apportionment/rules.ts";
import { type Problem, parseProblem } from "../../shared/kinds/registry.ts";
import { isObject } from "../../shared/shapes.ts";
import { counted, grouped } from "../../shared/text.ts";
import { formatOf, readDelimited } from "./delimited.ts";
import { inspectDocument, parseDocument, rowsOfProblem } from "./document.ts";
import { Findings } from "./findings.ts";
import { requireFileSize } from "./limits.ts";
import { checkOptions, type ProblemOptions, requireHouse } from "./options.ts";
import { readTable } from "./read-table.ts";
import type { OnProgress, Reading } from "./reading.ts";
import { chooseSheet, identify } from "./source.ts";
import { stop } from "./table-error.ts";

/** The one reader of users' files, for the command line and the web console alike. */

type Found = { problem: Problem } & Omit<Reading, "rows" | "total" | "leftOut" | "notices">;

/** The shares of the whole work that are done once the cells are out of the file, and once they are a problem. */
const PARSED = 0.4;
const TABULATED = 0.8;

function validated(document: unknown, { skipFeasibility }: ProblemOptions): Problem {
  const isApportionment = isObject(document) && document.kind === "apportionment";
  return skipFeasibility && isApportionment ? parseApportionment(document) : parseProblem(document);
}

async function readFile(
  bytes: Buffer,
  options: ProblemOptions,
  findings: Findings,
  onShare: (share: number) => void,
): Promise<Found> {
  const source = await identify(bytes, options);
  if (source.kind === "document") {
    const problem = validated(parseDocument(source.text), options);
    onShare(PARSED);
    inspectDocument(problem, options, source.isGuess, findings);
    return {
      problem,
      format: "problem document",
      encoding: source.encoding,
      sheet: null,
      sheets: [],
      columns: [],
      used: [],
    };
  }
  requireHouse(options);
  const onTable: OnProgress = (done, total) => onShare(PARSED + ((TABULATED - PARSED) * done) / total);
  let found: Found;
  if (source.kind === "workbook") {
    const { readWorkbook } = await import("./workbook.ts");
    const { format, sheets } = readWorkbook(bytes, source.isZip);
    onShare(PARSED);
    const { name, grid } = chooseSheet(sheets, options, findings);
    const table = readTable(grid, options, false, findings, onTable);
    found = { ...table, format, encoding: null, sheet: name, sheets: sheets.map((sheet) => sheet.name) };
  } else {
    const grid = await readDelimited(source.text, (done, total) => onShare((PARSED * done) / total));
    const table = readTable(grid, options, source.isGuess, findings, onTable);
    found = { ...table, format: formatOf(grid.delimiter), encoding: source.encoding, sheet: null, sheets: [] };
  }
  onShare(TABULATED);
  return { ...found, problem: validated(found.problem, options) };
}

/**
 * Reads a table or a problem document. It touches no file and no terminal. It throws a TableError for the file's
 * faults, a UsageError for the options', and a Violation for a problem that the protocol does not allow.
 */
export async function readProblem(
  bytes: Uint8Array,
  options: ProblemOptions,
  onProgress?: OnProgress,
): Promise<{ problem: Problem; reading: Reading }> {
  checkOptions(options);
  requireFileSize(bytes.length);
  const findings = new Findings();
  const onShare = (share: number): void => onProgress?.(Math.round(100 * share), 100);
  onShare(0);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const { problem, ...found } = await readFile(buffer, options, findings, onShare);

  const { rows } = rowsOfProblem(problem);
  const total = rows.reduce((sum, row) => sum + BigInt((row.population ?? row.weight ?? 1) as number), 0n);
  if (options.expectTotal !== undefined && total !== BigInt(options.expectTotal)) {
    const gap = total - BigInt(options.expectTotal);
    const difference = `${grouped(gap < 0n ? -gap : gap)} ${gap < 0n ? "less" : "more"}`;
    stop(
      "unexpected-total",
      `The total of ${counted(rows.length, "row")} is ${grouped(total)}, which is ${difference} than --expect-total ` +
        `${options.expectTotal}. Preview the file without that option to see what is read and left out.`,
    );
  }
  if (problem.kind === "ranking" && problem.winners >= rows.length) {
    findings.notice("There are places for all the entrants, so the draw decides only their order.");
  }
  onShare(1);
  const { leftOut, notices } = findings;
  return { problem, reading: { ...found, rows: rows.length, total: String(total), leftOut, notices } };
}
