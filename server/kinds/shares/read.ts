import type { SharesProblem } from "../../../shared/kinds/shares/expected.ts";
import { NAME_BYTES } from "../../../shared/shapes.ts";
import { grouped, isText, quote } from "../../../shared/text.ts";
import { phrase, setting } from "../../phrase.ts";
import { type ColumnSpec, columnOf, type NamedRow, type Table } from "../../tables/form.ts";
import { IDENTIFIERS, PLACE_NAMES } from "../../tables/guesses.ts";
import { tidyName } from "../../tables/names.ts";
import { readNumbers, readSizes, refuseCell } from "../../tables/values.ts";
import { isOnly, mentions } from "../../tables/words.ts";
import {
  MAXIMUM_COLUMN,
  MINIMUM_COLUMN,
  POPULATION_COLUMN,
  readMinimums,
  readUnits,
  unitsForm,
} from "../apportionment/units.ts";
import type { Input, Tabulated } from "../input.ts";
import { numbersOr, PERSON_COLUMN, peopleOf } from "../people.ts";
import { CHANCE_COLUMN, readChances } from "./chances.ts";
import { GROUP_COLUMN, readGroups } from "./groups.ts";
import type { SharesOptions } from "./options.ts";
import { listsPlaces, PLACE_HEADINGS } from "./places.ts";

/** A table of units that share seats, or of candidates for a sample. */

interface Bounds {
  readonly minimum: number;
  readonly maximum: number | null;
}

function tabulated(
  table: Table,
  rows: NamedRow[],
  { measure, seats }: Pick<SharesProblem, "measure" | "seats">,
  boundsAt: (at: number) => Bounds,
): Tabulated<SharesProblem> {
  const paths = readGroups(table, rows);
  const units = rows.map(({ name, size }, at) => {
    const { maximum, minimum } = boundsAt(at);
    return { groups: paths[at] as string[], maximum, minimum, name, seal: null, size: size ?? 0 };
  });
  return {
    problem: { kind: "shares", measure, rule: "systematic", seats, units },
    rows,
    people: peopleOf(table, rows),
  };
}

/** What the sizes count: their column's heading, if that can be published. */
function measureOf(table: Table): string {
  const heading = tidyName(columnOf(table, POPULATION_COLUMN.role)?.heading ?? "");
  const measure = heading.replace(/^[a-z]/, (first) => first.toUpperCase());
  return isText(measure, NAME_BYTES) ? measure : "Population";
}

function readMaximums(table: Table, rows: readonly NamedRow[], { maximum }: SharesOptions): (number | null)[] {
  const maximums = readNumbers(table, rows, { role: MAXIMUM_COLUMN.role, otherwise: maximum, mayBeEmpty: true });
  if (maximum !== undefined && maximums.some((each) => each !== maximum)) {
    const words = phrase`The column of maximums overrides ${setting("maximum", maximum)}, which only fills its empty cells.`;
    table.findings.notice("maximum-overridden", words);
  }
  return maximums;
}

export async function readSeats(input: Input<SharesOptions>, seats: number): Promise<Tabulated<SharesProblem>> {
  const { options } = input;
  const maximumColumn: ColumnSpec = {
    ...MAXIMUM_COLUMN,
    guess: (free) => free.filter((each) => MAXIMUM_COLUMN.mayBe?.(each)),
  };
  const table = await input.table(unitsForm(options, [maximumColumn, GROUP_COLUMN]));
  const rows = readUnits(table, options);
  const [minimums, maximums] = [readMinimums(table, rows, options), readMaximums(table, rows, options)];
  const column = columnOf(table, MAXIMUM_COLUMN.role) ?? columnOf(table, MINIMUM_COLUMN.role);
  return tabulated(table, rows, { measure: measureOf(table), seats }, (at) => {
    const [row, minimum, maximum] = [rows[at] as NamedRow, minimums[at] as number, maximums[at] ?? null];
    if (column && maximum !== null && maximum < minimum) {
      const fault = `the maximum of ${quote(row.name)}, ${grouped(maximum)}, is below its minimum of ${grouped(minimum)}.`;
      refuseCell(table, "maximum-below-minimum", row, column, fault);
    }
    return { minimum, maximum };
  });
}

/** A candidate may be an invoice or a proposal, with a number, or a town, with a name. */
const CANDIDATES: ColumnSpec = {
  ...IDENTIFIERS,
  guess(free, isAnyTaken) {
    const numbers = IDENTIFIERS.guess?.(free, isAnyTaken) ?? [];
    const names = PLACE_NAMES.guess?.(free, isAnyTaken) ?? [];
    const isOneNamed =
      names.length === 1 &&
      names.every(({ words }) => mentions(words, "name") || CANDIDATE_HEADINGS.includes(words.join(" ")));
    return numbers.length > 1 && isOneNamed ? names : numbers;
  },
};

/** In a list of one column, a heading that was not known would be entered in the draw. */
const CANDIDATE_HEADINGS = [
  ...PLACE_HEADINGS,
  ..."invoice proposal project grant item record batch title chance probability"
    .split(" ")
    .flatMap((word) => [word, `${word}s`]),
];

/** In a sample, a column changes somebody's chance only if the user names it. */
const SIZE_COLUMN: ColumnSpec = {
  role: POPULATION_COLUMN.role,
  holds: POPULATION_COLUMN.holds,
  option: POPULATION_COLUMN.option,
  mayBe: ({ isNumeric, words }) => isNumeric && (mentions(words, "population") || isOnly(words, "amount")),
};
const REQUIRED_COLUMN: ColumnSpec = { ...MINIMUM_COLUMN, guess: undefined };

export async function readSample(input: Input<SharesOptions>, seats: number): Promise<Tabulated<SharesProblem>> {
  const { options } = input;
  const [hasChances, hasSizes] = [options.chanceColumn !== undefined, options.populationColumn !== undefined];
  const isFigures = hasSizes && !options.personColumn?.length;
  const table = await input.table({
    ...(isFigures ? unitsForm(options) : { rows: "applicants" }),
    names: numbersOr(isFigures ? PLACE_NAMES : CANDIDATES, options),
    columns: [
      ...(hasChances ? [] : [SIZE_COLUMN, REQUIRED_COLUMN]),
      ...(hasSizes ? [] : [CHANCE_COLUMN]),
      GROUP_COLUMN,
      PERSON_COLUMN,
    ],
    headings: CANDIDATE_HEADINGS,
    size: hasChances ? CHANCE_COLUMN.role : SIZE_COLUMN.role,
  });
  const areRowsPlaces = listsPlaces(table);

  if (hasChances) {
    const { rows, certain } = readChances(table, seats);
    const measure = `Chance in ${grouped(certain)}`;
    // With a minimum, a certainty stays one when the others are scaled to make up for their rounding.
    const boundsAt = (at: number): Bounds => ({ minimum: rows[at]?.size === certain ? 1 : 0, maximum: 1 });
    return { ...tabulated(table, rows, { measure, seats }, boundsAt), areRowsPlaces };
  }
  const rows = isFigures ? readUnits(table, options) : readSizes(table, { role: SIZE_COLUMN.role, otherwise: 1 });
  const minimums = readNumbers(table, rows, { role: MINIMUM_COLUMN.role, otherwise: 0, mayBeEmpty: true, most: 1 });
  const measure = hasSizes ? measureOf(table) : "Equal chances";
  const boundsAt = (at: number): Bounds => ({ minimum: minimums[at] ?? 0, maximum: 1 });
  return { ...tabulated(table, rows, { measure, seats }, boundsAt), areRowsPlaces };
}
