import { quote } from "../../shared/text.ts";
import { UsageError } from "../faults.ts";
import { phrase, setting } from "../phrase.ts";
import { columnsCalled, columnsSentence } from "./columns.ts";
import type { Findings } from "./findings.ts";
import { type Row, textIn } from "./grid.ts";
import type { HeadedColumn } from "./layout.ts";
import { nameKey } from "./names.ts";
import { columnLabel } from "./reading.ts";
import type { Choice } from "./table-error.ts";

/** `--where COLUMN=VALUE`: a row is read if, in each column named, it has one of the values. */

const LISTED = 12;
const OFFERED = 300;

function splitCondition(condition: string): [column: string, value: string] {
  const at = condition.indexOf("=");
  if (at < 1)
    throw new UsageError(phrase`${setting("where")} takes COLUMN=VALUE, such as Year=2020; found ${quote(condition)}.`);
  return [condition.slice(0, at), condition.slice(at + 1)];
}

/** The first few hundred different values in a column. */
export function valuesIn(column: HeadedColumn, rows: Iterable<Row>): string[] {
  const values = new Set<string>();
  for (const row of rows) if (values.add(textIn(row[column.index])).size > OFFERED) break;
  values.delete("");
  return [...values];
}

export function choicesOf(handle: string, values: readonly string[]): Choice[] {
  return values.map((value) => ({ option: "where", value: `${handle}=${value}`, label: value }));
}

export function valuesListed(values: readonly string[]): string {
  return values.slice(0, LISTED).map(quote).join(", ") + (values.length > LISTED ? " and others" : "");
}

/** Throws if a column or a value is not in the table: a slip in one would leave rows out. */
export function filterOf(
  conditions: readonly string[],
  columns: readonly HeadedColumn[],
  body: readonly Row[],
  findings: Findings,
): (row: Row) => boolean {
  const wanted = new Map<number, Set<string>>();
  for (const [name, value] of conditions.map(splitCondition)) {
    const [column, another] = columnsCalled(name, columns);
    if (!column || another) {
      const cause = phrase`${setting("where")} names ${another ? "more than one column" : "no column"} with ${quote(name)}.`;
      findings.fault({
        code: "no-such-column",
        cause,
        remedy: columnsSentence(columns),
        option: "where",
      });
      continue;
    }
    const key = nameKey(value);
    wanted.set(column.index, (wanted.get(column.index) ?? new Set<string>()).add(key));
    if (body.some((row) => nameKey(textIn(row[column.index])) === key)) continue;
    const values = valuesIn(column, body);
    const problem = `No row has ${quote(value)} in column ${columnLabel(column)}.`;
    const question = { text: problem, choices: choicesOf(name, values) };
    findings.fault({
      code: "no-such-value",
      cause: problem,
      remedy: `It holds ${valuesListed(values)}.`,
      option: "where",
      question,
    });
  }
  findings.throwIfFaults();
  const tests = [...wanted];
  return (row) => tests.every(([column, keys]) => keys.has(nameKey(textIn(row[column]))));
}
