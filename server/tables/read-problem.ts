import { parse } from "csv-parse/sync";
import { parseApportionment } from "../../shared/lottery/apportionment.ts";
import { type Problem, parseProblem } from "../../shared/lottery/kinds.ts";
import { quote, tidy } from "../../shared/text.ts";
import { requireFileSize } from "./limits.ts";
import { checkOptions, type ProblemOptions, requireHouse } from "./options.ts";
import type { OnProgress, Reading } from "./reading.ts";
import { stop } from "./table-error.ts";

function tableDocument(text: string, options: ProblemOptions): unknown {
  requireHouse(options);
  const [headings = [], ...rows] = parse(text, { skip_empty_lines: true }) as string[][];
  const numberIn = (row: string[], heading: string, otherwise?: number): number => {
    const cell = row[headings.indexOf(heading)];
    if (cell === undefined && otherwise !== undefined) return otherwise;
    return /^\d+$/.test(cell ?? "") ? Number(cell) : stop("bad-number", `${quote(cell)} is not a ${heading}.`);
  };
  if (options.winners !== undefined) {
    const entrants = rows.map((row) => ({
      name: tidy(row[0] ?? ""),
      tier: numberIn(row, "tier", 1),
      weight: numberIn(row, "weight", 1),
    }));
    return { entrants, kind: "ranking", winners: options.winners };
  }
  const units = rows.map((row) => ({
    minimum: numberIn(row, "minimum", options.minimum ?? 0),
    name: tidy(row[0] ?? ""),
    population: numberIn(row, "population"),
  }));
  return { kind: "apportionment", rule: options.rule ?? "keep-quota", seats: options.seats, units };
}

/** Reads a table or a problem document. It touches no file and no terminal. */
export async function readProblem(
  bytes: Uint8Array,
  options: ProblemOptions,
  onProgress?: OnProgress,
): Promise<{ problem: Problem; reading: Reading }> {
  checkOptions(options);
  requireFileSize(bytes.length);
  const text = new TextDecoder().decode(bytes);
  const isDocument = text.trimStart().startsWith("{");
  const document = isDocument ? JSON.parse(text) : tableDocument(text, options);
  const skips = options.skipFeasibility && document.kind === "apportionment";
  const problem = skips ? parseApportionment(document) : parseProblem(document);
  const sizes = "units" in problem ? problem.units.map((u) => u.population) : problem.entrants.map((e) => e.weight);
  onProgress?.(1, 1);
  const reading: Reading = {
    format: isDocument ? "problem document" : "CSV",
    encoding: "utf-8",
    sheet: null,
    sheets: [],
    columns: [],
    used: [],
    rows: sizes.length,
    total: String(sizes.reduce((total, size) => total + BigInt(size), 0n)),
    leftOut: [],
    notices: [],
  };
  return { problem, reading };
}
