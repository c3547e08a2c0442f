import type { Problem } from "../../shared/kinds/registry.ts";
import { canonicalJson, requireModestJson } from "../../shared/record/json.ts";
import { isObject } from "../../shared/shapes.ts";
import { quote, tidy } from "../../shared/text.ts";
import { UsageError } from "../faults.ts";
import type { Findings } from "./findings.ts";
import { inspectNames, type NameList, refuseRepeats, repeatsIn } from "./names.ts";
import { flagOf, given, type ProblemOptions } from "./options.ts";
import { guardPersonalData } from "./personal-data.ts";
import { stop } from "./table-error.ts";

/** A problem document as FILE. It is taken as it stands, or refused. */

function keysIn(json: string): number {
  let keys = 0;
  for (const [, colon] of json.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"\s*(:?)/g)) if (colon) keys++;
  return keys;
}

/** However it is laid out, and with its keys in canonical order. */
export function parseDocument(text: string): unknown {
  requireModestJson(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    stop("bad-document", `The file starts like a problem document, but is not JSON: ${(error as Error).message}.`);
  }
  if (!isObject(value) || value.kind === undefined) {
    stop("bad-document", 'The file is JSON, but not a problem document, which is an object with a "kind".');
  }
  const canonical = canonicalJson(value);
  if (canonical === text.trim()) return value;
  if (keysIn(canonical) !== keysIn(text)) stop("bad-document", "The document gives one field twice. Remove one.");
  return JSON.parse(canonical);
}

type Named = { name: string } & Record<string, unknown>;

/** Each kind of problem has one list of named rows. */
export function rowsOfProblem(problem: Problem): { field: string; rows: readonly Named[] } {
  const lists = Object.entries(problem).filter(
    ([, value]) => Array.isArray(value) && typeof value[0]?.name === "string",
  );
  const [field = "", rows = []] = lists[0] ?? [];
  return { field, rows: rows as Named[] };
}

const FOR_TABLES = [
  "nameColumn",
  "populationColumn",
  "minimumColumn",
  "tierColumn",
  "weightColumn",
  "where",
  "exclude",
  "keep",
] as const;

function refuseContradictions(problem: Problem, options: ProblemOptions): void {
  const [forTables] = given(options, FOR_TABLES);
  if (forTables) throw new UsageError(`${flagOf(forTables)} is for tables. A problem document is read as it stands.`);
  for (const option of given(options, ["seats", "rule", "winners", "minimum"])) {
    const holders: readonly object[] = option === "minimum" ? rowsOfProblem(problem).rows : [problem];
    const values = holders.map((holder) => (holder as Record<string, unknown>)[option]);
    const at = values.findIndex((value) => value !== options[option]);
    if (at < 0) continue;
    const found = values[at] === undefined ? `is of the kind ${problem.kind}` : `has ${option} ${values[at]}`;
    throw new UsageError(
      `${flagOf(option)} ${options[option]} contradicts the document, which ${found}. Leave it out.`,
    );
  }
}

export function inspectDocument(
  problem: Problem,
  options: ProblemOptions,
  isEncodingGuessed: boolean,
  findings: Findings,
): void {
  refuseContradictions(problem, options);
  const { field, rows } = rowsOfProblem(problem);
  const list: NameList = {
    names: rows.map(({ name }) => name),
    place: (at) => `${field}[${at}]`,
    row: () => undefined,
  };
  list.names.forEach((name, at) => {
    if (name === tidy(name)) return;
    const fault = name === name.trim() ? "is not in Unicode's composed form (NFC)" : "has space round it";
    findings.fault({ code: "bad-name", message: `${quote(name)}, in ${list.place(at)}, ${fault}. Correct it.` });
  });
  inspectNames(list, isEncodingGuessed, findings);
  refuseRepeats(list, repeatsIn(list.names), findings);
  if (problem.kind === "ranking") guardPersonalData(list, [], options.allowPersonalData ?? false, findings);
  findings.throwIfFaults();
}
