import { counted } from "../../shared/text.ts";
import type { VerifyOptions } from "../check/reader.ts";
import type { Report } from "../check/report.ts";
import { viewOf } from "../kinds/registry.ts";
import type { NamedTable } from "../kinds/view.ts";
import { factLines } from "../terminal/terminal.ts";
import type { Verification } from "../verify.ts";
import { receiptLines, registerLines } from "../wording/receipt.ts";
import { caveatsOf, factsOf, sortedWarnings, verdictLine } from "../wording/verdict.ts";

/** The report, laid out for a terminal. */

const MOST_ROWS = 100;

export function resultTable({ shown }: Verification): NamedTable | null {
  return shown?.outcome ? viewOf(shown.draw.problem()).resultTable(shown.draw.problem(), shown.outcome) : null;
}

/** Names go last, so that columns line up in any script without a table of character widths. */
function* tableLines(table: NamedTable): Generator<string> {
  const shown = Array.from({ length: Math.min(table.length, MOST_ROWS) }, (_, index) => table.row(index).map(String));
  const rows = [table.columns, ...shown];
  const widths = table.columns.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  for (const row of rows) {
    const figures = row.flatMap((cell, column) =>
      column === table.nameColumn ? [] : cell.padStart(widths[column] ?? 0),
    );
    yield [...figures, row[table.nameColumn]].join("  ");
  }
  if (table.length > MOST_ROWS)
    yield `… ${counted(table.length - MOST_ROWS, "more row")}: --csv has them all, and --find NAME shows one.`;
}

export function* warningLines(report: Report): Generator<string> {
  const { unsupplied, warnings } = sortedWarnings(report);
  if (warnings.length > 0) yield* ["", "Warnings:"];
  for (const { draw, code, message } of warnings)
    yield `- ${draw && report.scope === "ledger" ? `${draw}: ` : ""}${message} [${code}]`;
  if (unsupplied.length > 0) yield* ["", "Not checked, because only you can supply it:"];
  for (const { code, message } of unsupplied) yield `- ${message} [${code}]`;
}

/** `detail` stands in place of the result's table. */
export function* reportLines(
  verification: Verification,
  options: VerifyOptions,
  detail: Iterable<string> | null,
): Generator<string> {
  const { report, shown, signed } = verification;
  yield verdictLine(report);
  if (report.receipt) yield* ["", ...receiptLines(verification)];
  if (report.register) yield* ["", ...registerLines(report.register)];
  const caveats = caveatsOf(report).flatMap((caveat) => ["", caveat]);
  if (!signed) return yield* caveats;
  yield* warningLines(report);
  yield* ["", ...factLines(factsOf(verification, options))];
  const table = detail || report.receipt || report.register ? null : resultTable(verification);
  if (detail || table || (!shown && report.draws.length > 0)) yield "";
  if (detail) yield* detail;
  else if (table) yield* tableLines(table);
  else if (!shown) {
    for (const { id, status, title, drand } of report.draws) {
      const vouched = drand?.vouchedBy.length ? `, timing vouched for by ${drand.vouchedBy.join(", ")}` : "";
      yield `${status.padEnd(9)}  ${id}${drand ? ` (drand round ${drand.round} at ${drand.time}${vouched})` : ""}${title ? `: ${title}` : ""}`;
    }
  }
  yield* caveats;
}

/** The report as JSON, a draw at a time, as a whole ledger's may be large. */
export function* jsonPieces(report: Report, extra: Record<string, unknown>): Generator<string> {
  const { draws, error, ...head } = report;
  yield `${JSON.stringify(head).slice(0, -1)},"draws":[`;
  for (const [index, draw] of draws.entries()) yield `${index > 0 ? "," : ""}${JSON.stringify(draw)}`;
  yield `],${JSON.stringify({ ...extra, error }).slice(1)}`;
}
