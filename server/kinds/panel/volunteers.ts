import { distance } from "fastest-levenshtein";
import type { Category, Member } from "../../../shared/kinds/panel/problem.ts";
import { counted, listed, quote } from "../../../shared/text.ts";
import { groupedBy } from "../../groups.ts";
import { phrase, setting } from "../../phrase.ts";
import { type ColumnSpec, columnOf, columnsOf, type NamedRow, type Table, type TableForm } from "../../tables/form.ts";
import { cellPlace } from "../../tables/grid.ts";
import { OPTIONAL_IDENTIFIERS } from "../../tables/guesses.ts";
import type { HeadedColumn } from "../../tables/layout.ts";
import { nameKey } from "../../tables/names.ts";
import type { TableOptions } from "../../tables/options.ts";
import { textOf } from "../../tables/values.ts";
import { mentions } from "../../tables/words.ts";
import { numbersOr, PERSON_COLUMN } from "../people.ts";
import type { PanelOptions } from "./options.ts";

/** The file of volunteers: a column for each category, and perhaps an identifier and an address. */

const HOUSEHOLD_COLUMN: ColumnSpec = {
  role: "household",
  holds: "the addresses",
  option: "householdColumn",
  isShared: true,
  mayBe: ({ words }) => words.some((word) => /^(address1?|household)$/.test(word)),
};

export const SEATED_COLUMN: ColumnSpec = { role: "seated", holds: "who has a seat", option: "seated", isShared: true };

/** A column such as "id" or "nationbuilder_id". Without one, each volunteer is called by their row. */
const IDENTIFIERS: ColumnSpec = {
  ...OPTIONAL_IDENTIFIERS,
  guess(free, isAnyTaken) {
    const usual = OPTIONAL_IDENTIFIERS.guess?.(free, isAnyTaken) ?? [];
    if (usual.length > 0) return usual;
    return free.filter(({ words, isDistinct }) => isDistinct && words.at(-1) === "id" && !mentions(words, "private"));
  },
};

function roleOf({ name }: Category): string {
  return `quotas on ${name}`;
}

export function volunteersForm(categories: readonly Category[], options: PanelOptions & TableOptions): TableForm {
  const ofCategories = categories.map((category): ColumnSpec => {
    return { role: roleOf(category), holds: "that category of the quotas", named: [category.name], isShared: true };
  });
  const columns = [...ofCategories, HOUSEHOLD_COLUMN, SEATED_COLUMN, PERSON_COLUMN];
  return { rows: "applicants", names: numbersOr(IDENTIFIERS, options), columns };
}

/** The one of `names` that `text` may be a slip for. */
function nearest(text: string, names: readonly string[]): string | undefined {
  const gaps = names.map((name) => distance(nameKey(text), nameKey(name)));
  const least = Math.min(...gaps);
  // Two letters that have changed places count as two slips.
  return least <= Math.max(text.length > 3 ? 2 : 1, text.length / 4) ? names[gaps.indexOf(least)] : undefined;
}

/** Each row's value in one category, spelled as the quotas spell it. */
function readValues(table: Table, rows: readonly NamedRow[], category: Category): string[] {
  const { findings } = table;
  const column = columnOf(table, roleOf(category)) as HeadedColumn;
  const names = category.values.map(({ name }) => name);
  const byKey = new Map(names.map((name) => [nameKey(name), name]));
  const values = rows.map(() => "");

  for (const [text, places] of groupedBy(rows.keys(), (at) => textOf(table, rows[at] as NamedRow, column))) {
    const { index } = rows[places[0] as number] as NamedRow;
    const place = cellPlace(index, column.index);
    const value = byKey.get(nameKey(text));
    for (const at of places) values[at] = value ?? text;
    if (value !== undefined) {
      if (value !== text) findings.notice("value-spelling", `${place}: ${quote(text)} is read as ${quote(value)}.`);
      continue;
    }
    const others = places.slice(1).map((at) => `${(rows[at] as NamedRow).index + 1}`);
    const also =
      others.length > 0 ? ` The same goes for ${others.length > 1 ? "rows" : "row"} ${listed(others, 5)}.` : "";
    const meant = text === "" ? undefined : nearest(text, names);
    const choice = meant ? `Is it ${quote(meant)}?` : `The quotas have ${listed(names.map(quote), 12)}.`;
    const fault =
      text === ""
        ? `there is no value for ${quote(category.name)}`
        : `${quote(text)} has no quota for ${quote(category.name)}`;
    findings.fault({
      code: "unknown-value",
      cause: `${place}: ${fault}.${also}`,
      remedy: `${choice} Correct the ${others.length > 0 ? "cells" : "cell"}, or add a row to the quotas${text === "" ? ' for a value such as "Not given"' : ""}.`,
      row: index + 1,
    });
  }

  const held = new Set(values);
  for (const { name, minimum, maximum } of category.values) {
    if (held.has(name) || minimum > 0 || maximum === 0) continue;
    findings.notice("unused-quota", `No volunteer has ${quote(name)} for ${quote(category.name)}.`);
  }
  return values;
}

/** Case, spacing and punctuation do not count in an address, except between digits: "1/12" is not "11/2". */
function addressKey(text: string): string {
  return nameKey(text.replace(/(?<=\p{N})[^\p{L}\p{N}]+(?=\p{N})/gu, "/")).replace(/[.,;'’#-]/g, "");
}

/** Households of two or more are numbered from 1. Everybody else has none, so the number tells the least it can. */
function readHouseholds(table: Table, rows: readonly NamedRow[]): (number | null)[] {
  const columns = columnsOf(table, HOUSEHOLD_COLUMN.role);
  const households: (number | null)[] = rows.map(() => null);
  if (columns.length === 0) return households;
  const addressOf = (at: number): string =>
    columns.map((column) => addressKey(textOf(table, rows[at] as NamedRow, column))).join("\n");
  let [count, people] = [0, 0];
  for (const [address, places] of groupedBy(rows.keys(), addressOf)) {
    if (address.trim() === "") {
      const numbers = places.map((at) => `${(rows[at] as NamedRow).index + 1}`);
      const who = numbers.length > 1 ? `Rows ${listed(numbers, 5)} have` : `Row ${numbers[0]} has`;
      table.findings.notice("no-address", `${who} no address, and so no household to share.`);
    } else if (places.length > 1) {
      count++;
      people += places.length;
      for (const at of places) households[at] = count;
    }
  }
  const shared =
    count === 0
      ? "No two volunteers have the same address."
      : `${counted(people, "volunteer")} share ${counted(count, "address", "addresses")}. A panel has at most one person from each.`;
  table.findings.notice("households", shared);
  return households;
}

/** The official has been told that these columns stay private, which cannot hold for one that has quotas. */
function warnOfPrivateCategories(table: Table, categories: readonly Category[]): void {
  const kept = [PERSON_COLUMN, HOUSEHOLD_COLUMN].flatMap(({ role }) =>
    columnsOf(table, role).map(({ index }) => index),
  );
  for (const category of categories) {
    if (!kept.includes(columnOf(table, roleOf(category))?.index ?? -1)) continue;
    table.findings.warn(
      "private-category",
      `The column ${quote(category.name)} is chosen as part of who people are or where they live. But it also has quotas, so each volunteer's value in it is published.`,
    );
  }
}

export function readMembers(table: Table, rows: readonly NamedRow[], categories: readonly Category[]): Member[] {
  const values = categories.map((category) => readValues(table, rows, category));
  const households = readHouseholds(table, rows);
  warnOfPrivateCategories(table, categories);
  if (table.roles.names.length === 0 && columnsOf(table, PERSON_COLUMN.role).length === 0) {
    table.findings.notice(
      "row-names",
      phrase`No column of identifiers was found, so each volunteer is published as their row, such as ${quote(rows[0]?.name)}. Name one with ${setting("nameColumn")}, or have Allot make numbers with ${setting("personColumn")}.`,
    );
  }
  return rows.map(({ name }, at) => {
    return { household: households[at] ?? null, name, seal: null, values: values.map((each) => each[at] as string) };
  });
}
