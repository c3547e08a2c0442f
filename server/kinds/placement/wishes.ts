import { counted, listed, quote } from "../../../shared/text.ts";
import { phrase, setting } from "../../phrase.ts";
import { columnOf, columnsOf, type NamedRow, type Table } from "../../tables/form.ts";
import { cellPlace } from "../../tables/grid.ts";
import type { HeadedColumn } from "../../tables/layout.ts";
import { columnLabel } from "../../tables/reading.ts";
import { type Choice, stop } from "../../tables/table-error.ts";
import { readNumbers, refuseCell, textOf } from "../../tables/values.ts";
import { isMissingMark } from "../../tables/words.ts";
import { rowsByPerson } from "../people.ts";
import { type Offer, offerFinder } from "./places.ts";
import { othersLikeIt, Tally } from "./tally.ts";

/** Which pools each applicant asks for, from any of the three ways that a sheet can say it. */

/** One applicant's asking for one offer. */
export interface Wish {
  /** The row that says so, as a position among the rows read. */
  readonly at: number;
  readonly offer: number;
}

export interface Wishes {
  /** Each applicant's first row, as a position among the rows read. */
  readonly firstRows: readonly number[];
  /** An applicant's wishes, the most wanted first. */
  of(applicant: number): readonly Wish[];
}

/** Reads the pools in cells, and gathers those that have no places listed. */
class PoolCells {
  readonly #table: Table;
  readonly #offers: readonly Offer[];
  readonly #find: (text: string) => number | undefined;
  readonly #unknown = new Map<HeadedColumn, Tally>();

  constructor(table: Table, offers: readonly Offer[]) {
    this.#table = table;
    this.#offers = offers;
    this.#find = offerFinder(offers);
  }

  /** Null for a cell with no pool in it, and undefined for one that is at fault. */
  read(row: NamedRow, column: HeadedColumn): number | null | undefined {
    const text = textOf(this.#table, row, column);
    if (text === "") return null;
    const offer = this.#find(text);
    if (offer !== undefined) return offer;
    if (/^(?:[-–—]+|n\/a|none)$/i.test(text)) return null;
    if (!this.#unknown.has(column)) this.#unknown.set(column, new Tally());
    this.#unknown.get(column)?.add(text, row);
    return undefined;
  }

  /** The same, for a cell that must name a pool. */
  require(row: NamedRow, column: HeadedColumn): number | undefined {
    const offer = this.read(row, column);
    if (offer === null) refuseCell(this.#table, "no-pool", row, column, `the pool of ${quote(row.name)} is missing.`);
    return offer ?? undefined;
  }

  report(): void {
    const known = listed(
      this.#offers.map(({ name }) => quote(name)),
      12,
    );
    for (const [column, { values }] of this.#unknown) {
      for (const [text, { first, count }] of values) {
        const cause = `${cellPlace(first.index, column.index)}: ${quote(text)} has no places listed.${othersLikeIt(count)} There are places for ${known}.`;
        const leaveOut =
          count === 1
            ? phrase`leave the row out with ${setting("exclude", quote(first.name))}`
            : phrase`read only the other rows with ${setting("where")}`;
        const choices: Choice[] = [
          ...(isMissingMark(text)
            ? []
            : [{ option: "places", value: `${text}=0`, label: "List it with no places, for a waiting list" }]),
          ...(count === 1 ? [{ option: "exclude", value: first.name, label: "Leave the row out" }] : []),
        ];
        this.#table.findings.fault({
          code: "unknown-pool",
          cause,
          remedy: phrase`Correct the spelling, give its places with ${setting("places", quote(`${text}=N`))} (0 makes only a waiting list), or ${leaveOut}.`,
          row: first.index + 1,
          question: choices.length > 0 ? { text: `${cause} If it is a slip, correct the file.`, choices } : undefined,
        });
      }
    }
  }
}

/** A column for each choice. */
function fromChoiceColumns(table: Table, rows: readonly NamedRow[], cells: PoolCells): Wishes {
  const columns = columnsOf(table, "choice");
  const lists = rows.map((row) => {
    const read = columns.map((column) => cells.read(row, column));
    const offers = read.filter((offer) => typeof offer === "number");
    const distinct = [...new Set(offers)];
    const notice = (code: string, what: string): void =>
      table.findings.notice(code, `Row ${row.index + 1}: ${quote(row.name)} ${what}.`, code);
    if (read.every((offer) => offer === null)) {
      refuseCell(table, "no-pool", row, columns[0] as HeadedColumn, `${quote(row.name)} has made no choice.`);
    } else if (read.indexOf(null) >= 0 && read.indexOf(null) < read.findLastIndex((offer) => offer !== null)) {
      notice("empty-choice", "left a choice empty, so their later choices move up");
    }
    if (distinct.length < offers.length) notice("repeated-choice", "chose one pool twice, and the first time counts");
    return distinct;
  });
  return { firstRows: rows.map((_, at) => at), of: (at) => (lists[at] as number[]).map((offer) => ({ at, offer })) };
}

/** A row for each choice. */
function fromRankedRows(table: Table, rows: readonly NamedRow[], cells: PoolCells): Wishes {
  const [poolColumn, rankColumn] = [columnOf(table, "pool") as HeadedColumn, columnOf(table, "rank") as HeadedColumn];
  const ranks = readNumbers(table, rows, { role: "rank", least: 1 });
  const offers = rows.map((row) => cells.require(row, poolColumn));
  const positions = new Int32Array(table.grid.rows.length);
  for (const [at, { index }] of rows.entries()) positions[index] = at;

  function refuseRepeats(
    own: readonly number[],
    values: readonly (number | null | undefined)[],
    column: HeadedColumn,
    what: string,
  ): void {
    const seen = new Map<number, NamedRow>();
    for (const at of own) {
      const [value, row] = [values[at], rows[at] as NamedRow];
      if (typeof value !== "number") continue;
      const earlier = seen.get(value);
      if (earlier) {
        const cause = `${cellPlace(row.index, column.index)}: ${quote(row.name)} has the same ${what} in row ${earlier.index + 1}.`;
        table.findings.rowFault("repeated-choice", row.index + 1, `row ${row.index + 1}`, cause, false);
      } else seen.set(value, row);
    }
  }

  const people = rowsByPerson(table, rows).map((own) => own.map(({ index }) => positions[index] as number));
  for (const own of people) {
    refuseRepeats(own, offers, poolColumn, "pool");
    refuseRepeats(own, ranks, rankColumn, "rank");
    const first = rows[own[0] as number] as NamedRow;
    const other = own.map((at) => rows[at] as NamedRow).find(({ size }) => size !== first.size);
    const weights = columnOf(table, "weight");
    if (other && weights) {
      const cause = `${quote(first.name)} has another weight in row ${first.index + 1}. An applicant has one weight for all their choices.`;
      refuseCell(table, "bad-number", other, weights, cause);
    }
  }
  return {
    firstRows: people.map(([first]) => first as number),
    of: (applicant) =>
      (people[applicant] as number[])
        .toSorted((a, b) => (ranks[a] ?? 0) - (ranks[b] ?? 0))
        .flatMap((at) => (offers[at] === undefined ? [] : [{ at, offer: offers[at] }])),
  };
}

/** One number of places cannot serve several pools: it could mean so many in each, or so many in all. */
function refuseBareNumber(table: Table, rows: readonly NamedRow[], column: HeadedColumn): never {
  const found = new Tally();
  for (const row of rows) if (textOf(table, row, column) !== "") found.add(textOf(table, row, column), row);
  const [example = "Kindergarten"] = found.values.keys();
  return stop(
    "bad-places",
    `Column ${columnLabel(column)} holds ${counted(found.values.size, "pool")}: ${found.inWords(20)}.`,
    {
      remedy: phrase`Give each its own number of places, in drawing order, as in ${setting("places", quote(`${example}=20`))}.`,
      option: "places",
    },
  );
}

export function readWishes(table: Table, rows: readonly NamedRow[], offers: readonly Offer[]): Wishes {
  const column = columnOf(table, "pool") ?? columnOf(table, "choice");
  if (column && offers[0]?.name === null) refuseBareNumber(table, rows, column);
  const cells = new PoolCells(table, offers);
  let wishes: Wishes;
  if (columnOf(table, "choice")) wishes = fromChoiceColumns(table, rows, cells);
  else if (columnOf(table, "rank")) wishes = fromRankedRows(table, rows, cells);
  else {
    const chosen = rows.map((row) => (column ? cells.require(row, column) : 0));
    wishes = {
      firstRows: rows.map((_, at) => at),
      of: (at) => (chosen[at] === undefined ? [] : [{ at, offer: chosen[at] }]),
    };
  }
  cells.report();
  return wishes;
}
