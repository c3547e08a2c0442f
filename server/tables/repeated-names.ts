import { quote } from "../../shared/text.ts";
import { joined, type Phrase, phrase, setting } from "../phrase.ts";
import { handleOf } from "./columns.ts";
import { Findings, type OtherWays } from "./findings.ts";
import { columnsOf, type NamedRow, type Table, unusedColumns } from "./form.ts";
import { type Row, textIn } from "./grid.ts";
import type { HeadedColumn } from "./layout.ts";
import { nameKey, repeatsIn } from "./names.ts";
import { looksNumeric } from "./numbers.ts";
import { columnLabel } from "./reading.ts";
import type { Choice } from "./table-error.ts";
import { choicesOf, valuesIn, valuesListed } from "./where.ts";
import { mentions } from "./words.ts";

/** What to do about names that repeat: choose some of the rows, join a second column to the names, or add them up. */

const SAMPLE_ROWS = 100_000;
const COLUMNS_TRIED = 30;

function cellsOf({ grid }: Table, rows: readonly NamedRow[]): Row[] {
  return rows.map(({ index }) => grid.rows[index] as Row);
}

/** Makes a column part of each name. */
function joining({ roles, layout }: Table, column: HeadedColumn): { settings: Phrase; choice: Choice } {
  const list = [...roles.names, column].map((each) => handleOf(each, layout.columns));
  const label = `Make column ${columnLabel(column)} part of each name`;
  return {
    settings: joined(list.map((handle) => setting("nameColumn", /^[A-Z]+$/.test(handle) ? handle : quote(handle)))),
    choice: { option: "nameColumn", value: list.at(-1) as string, label, list },
  };
}

/** Offered for votes, unless the rows of a name differ in their year. `column` is one in which they differ. */
function addingUp(table: Table, column: HeadedColumn | undefined): Required<OtherWays> {
  const { addUpOption: option, size } = table.form;
  const headings = [...table.roles.names, ...columnsOf(table, size ?? "")].flatMap(({ words }) => words);
  if (!option || !mentions(headings, "vote", "party") || mentions(column?.words ?? [], "time"))
    return { advice: "", others: [] };
  const others: Choice[] = [{ option, value: true, label: "Add up the rows of each name" }];
  return { advice: phrase`To sum the rows of each name, add ${setting(option)}.`, others };
}

/**
 * The ways to mend repeats among the names of places. An applicant's other columns may be personal, and are not offered.
 * The column that is offered makes every name differ, and is the likeliest to be a region's name.
 */
export function waysOutOfRepeats(table: Table, rows: readonly NamedRow[]): OtherWays {
  if (table.form.rows !== "figures") return {};
  const cells = cellsOf(table, rows);
  const textsIn = ({ index }: HeadedColumn): string[] => cells.map((row) => textIn(row[index]));
  const rank = (column: HeadedColumn): number =>
    (looksNumeric(cells[0]?.[column.index]) ? 2 : 0) + (mentions(column.words, "name") ? 0 : 1);
  const candidates = unusedColumns(table).filter((each) => rank(each) < 3 || mentions(each.words, "code"));
  const column = candidates
    .toSorted((a, b) => rank(a) - rank(b))
    .slice(0, COLUMNS_TRIED)
    .find((each) => repeatsIn(textsIn(each).map((text, at) => `${rows[at]?.name}, ${text}`)).length === 0);
  const sum = addingUp(table, column);
  if (!column) return sum;
  const { settings, choice } = joining(table, column);
  const advice = phrase`Column ${columnLabel(column)} tells them apart: make it part of each name with ${settings}.`;
  return { advice: joined([advice, sum.advice]), others: [choice, ...sum.others] };
}

/**
 * When most names come up again and again, the file holds several tables in one list, such as one for each year, and
 * every other fault would be noise. Throws a question about each column that tells the rows of one name apart and,
 * unlike a measurement, has few values.
 */
export function requireOneTable(table: Table): void {
  const sample = table.entries.slice(0, SAMPLE_ROWS);
  const unused = unusedColumns(table);
  if (unused.length === 0) return;
  const repeats = repeatsIn(sample.map(({ name }) => name));
  const { name } = sample[repeats[0]?.[0] ?? -1] ?? {};
  if (name === undefined || repeats.length * 3 < sample.length) return;
  const rows = cellsOf(table, sample);
  const namesakes = cellsOf(
    table,
    sample.filter((entry) => nameKey(entry.name) === nameKey(name)),
  );
  const findings = new Findings();

  for (const column of unused) {
    const own = valuesIn(column, namesakes);
    const values = valuesIn(column, rows);
    if (own.length < 2 || values.length > 2 * own.length || values.length * 2 > rows.length) continue;
    const sum = addingUp(table, column);
    const handle = handleOf(column, table.layout.columns);
    const cause = `The names repeat: ${quote(name)} is in ${namesakes.length} rows, which differ in column ${columnLabel(column)}.`;
    const where = setting("where", quote(`${handle}=${values[0]}`));
    const choose = phrase`Choose with ${where}, from ${valuesListed(values)}; or make that column part of each name by repeating ${setting("nameColumn")}.`;
    const choices = [...choicesOf(handle, values), ...sum.others];
    const question = { text: `Which rows are meant, by column ${columnLabel(column)}?`, choices };
    findings.fault({ code: "which-rows", cause, remedy: joined([choose, sum.advice]), question });
  }
  findings.throwIfFaults();
}
