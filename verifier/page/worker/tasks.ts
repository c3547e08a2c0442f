import type { SecretFile } from "../../../shared/beacon/contributor.ts";
import type { Announcement, RevealMessage } from "../../../shared/record/entries.ts";
import type { Shown } from "../../check/draws.ts";
import type { VerifyOptions } from "../../check/reader.ts";
import type { Report } from "../../check/report.ts";
import { prepareReveal } from "../../contribute/reveal.ts";
import { viewOf } from "../../kinds/registry.ts";
import type { NamedTable } from "../../kinds/view.ts";
import { type Verification, verify } from "../../verify.ts";
import { resultCsv } from "../../wording/csv.ts";
import { explain } from "../../wording/explain.ts";
import { type Finding, find } from "../../wording/find.ts";
import { caveatsOf, factsOf, sortedWarnings, verdictLine } from "../../wording/verdict.ts";
import { type Fields, optionsOf } from "./options.ts";
import { chunksOf, type OnProgress, type Source } from "./source.ts";
import { drawsTable } from "./tables.ts";

/** What the page may ask of its worker. A draw may have millions of rows, so they stay here until they are wanted. */

export interface TableHead extends Omit<NamedTable, "row"> {
  readonly holds: "result" | "figures" | "draws";
}

export interface Checked extends ReturnType<typeof sortedWarnings>, Pick<Report, "verdict" | "scope"> {
  readonly line: string;
  readonly facts: [string, string][];
  /** What the verdict leaves open. */
  readonly caveats: string[];
  /** The id of the draw that is shown, if one is. */
  readonly draw: string | null;
  readonly table: TableHead | null;
}

export interface Reviewed extends Checked {
  readonly announcement: Announcement;
  readonly spent: SecretFile;
  readonly reveal: RevealMessage;
}

export interface Tasks {
  check(source: Source, fields: Fields): Promise<Checked>;
  /** Throws with the reason if the secret must not be revealed. */
  review(secret: SecretFile, source: Source, fields: Fields): Promise<Reviewed>;
  rows(start: number, count: number): (string | number)[][];
  find(name: string): Finding;
  csv(): Blob;
  /** The first lines, and whether there are more. */
  steps(count: number): { lines: string[]; isWhole: boolean };
  allSteps(): Blob;
}

function tableOf({ report, shown }: Verification): [TableHead["holds"], NamedTable] | null {
  if (!shown) return report.scope === "ledger" && report.draws.length > 0 ? ["draws", drawsTable(report.draws)] : null;
  const problem = shown.draw.problem();
  if (shown.outcome) return ["result", viewOf(problem).resultTable(problem, shown.outcome)];
  return ["figures", viewOf(problem).problemTable(problem)];
}

export function tasksOf(onProgress: OnProgress): Tasks {
  // The page asks about these only after a check has said that they are there.
  let shown: Shown;
  let table: NamedTable;

  function keep(verification: Verification, options: VerifyOptions): Checked {
    const { report } = verification;
    const found = tableOf(verification);
    if (verification.shown) shown = verification.shown;
    if (found) table = found[1];
    return {
      verdict: report.verdict,
      scope: report.scope,
      line: verdictLine(report),
      ...sortedWarnings(report),
      facts: factsOf(verification, options),
      caveats: caveatsOf(report),
      draw: verification.shown?.draw.announcement.draw ?? null,
      table: found && { holds: found[0], columns: table.columns, nameColumn: table.nameColumn, length: table.length },
    };
  }

  return {
    async check(source, fields) {
      const options = await optionsOf(fields);
      return keep(await verify(chunksOf(source, onProgress), options), options);
    },
    async review(secret, source, fields) {
      const options = await optionsOf(fields);
      const { verification, draw, spent, reveal } = await prepareReveal(secret, chunksOf(source, onProgress), options);
      return { ...keep(verification, options), announcement: draw.announcement, spent, reveal };
    },
    rows: (start, count) =>
      Array.from({ length: Math.min(count, table.length - start) }, (_, index) => table.row(start + index)),
    find(name) {
      onProgress(null);
      return find(shown, name);
    },
    csv() {
      onProgress(null);
      return new Blob([...resultCsv(table)], { type: "text/csv" });
    },
    steps(count) {
      onProgress(null);
      const lines: string[] = [];
      for (const line of explain(shown)) {
        if (lines.length >= count && line === "") return { lines, isWhole: false };
        lines.push(line);
      }
      return { lines, isWhole: true };
    },
    allSteps() {
      onProgress(null);
      return new Blob(
        Array.from(explain(shown), (line) => `${line}\n`),
        { type: "text/plain" },
      );
    },
  };
}
