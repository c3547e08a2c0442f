/** How an option is described, and the options for reading any table. */

export interface OptionChoice {
  readonly value: string;
  readonly label: string;
  readonly hint?: string;
}

/**
 * The one description of an option. Its name, in camelCase, is its key in a rules file and in the API, and the name of
 * its field in the console; `flagOf` makes its flag from it.
 */
export interface OptionSpec {
  /** A `column` is a heading or a letter. A `table` is a further file: a path, or an upload. */
  readonly type: "whole" | "text" | "switch" | "column" | "table";
  /** Its value is then a list. */
  readonly isRepeated?: boolean;
  /** What `--help` and the reference call its value, where the type does not say enough: "column=value". */
  readonly placeholder?: string;
  /** The least value of a whole number. */
  readonly least?: number;
  /** The only values that it takes. The first is the default, unless `hasNoDefault`. */
  readonly choices?: readonly OptionChoice[];
  readonly hasNoDefault?: boolean;
  /** For `--help` and the reference: a phrase in lower case. */
  readonly help: string;
  /** For the console's field. */
  readonly label: string;
  readonly hint?: string;
  /** Most draws need it, so the console shows it without being asked. */
  readonly isProminent?: boolean;
  /** For a column whose value says more than the column: "Year" in "Year=2020". */
  columnIn?(value: string): string;
  /** For a table that can also be typed out: false for "20" and "K=20", true for "places.csv". */
  isFile?(value: string): boolean;
}

/** A description for each of the options. */
export type OptionSpecs<Options> = { readonly [Name in keyof Options]-?: OptionSpec };

/** Options of any kind, by name. */
export type AnyOptions = Readonly<Record<string, unknown>>;

export interface TableOptions {
  /** Several are joined into one name. */
  readonly nameColumn?: readonly string[];
  /** Each is COLUMN=VALUE. */
  readonly where?: readonly string[];
  readonly exclude?: readonly string[];
  readonly keep?: readonly string[];
  readonly sheet?: string;
  readonly encoding?: string;
  readonly thousands?: "dot" | "comma";
  readonly expectTotal?: number;
  readonly allowPersonalData?: boolean;
}

export const TABLE_OPTIONS: OptionSpecs<TableOptions> = {
  nameColumn: {
    type: "column",
    isRepeated: true,
    help: "the names or identifiers, by heading or letter; repeat it to join columns",
    label: "Column of names",
    hint: "Choose several to join them into one name.",
  },
  where: {
    type: "column",
    isRepeated: true,
    placeholder: "column=value",
    help: "read only such rows; repeated on one column, any of the values",
    label: "Read only rows where",
    hint: "Such as Year=2020. One condition to a line.",
    columnIn: (condition) => condition.split("=", 1)[0] as string,
  },
  exclude: {
    type: "text",
    isRepeated: true,
    placeholder: "name",
    help: 'leave out a row, given by its name or as "row 7"; may be repeated',
    label: "Rows to leave out",
    hint: "One name to a line.",
  },
  keep: {
    type: "text",
    isRepeated: true,
    placeholder: "name",
    help: "keep a row that Allot asks about, such as one that looks like a total; may be repeated",
    label: "Rows to keep",
    hint: "Rows that Allot asks about, but that belong in the draw. One name to a line.",
  },
  sheet: {
    type: "text",
    placeholder: "sheet",
    help: "a workbook's sheet, by name or number",
    label: "Sheet",
    hint: "Its name or number.",
  },
  encoding: {
    type: "text",
    placeholder: "name",
    help: "a text file's encoding, such as windows-1250",
    label: "Encoding",
    hint: "For a CSV file whose accents come out wrong, such as windows-1250.",
  },
  thousands: {
    type: "text",
    placeholder: "mark",
    hasNoDefault: true,
    choices: [
      { value: "dot", label: "A dot: 1.500 is fifteen hundred, and 1,5 is one and a half" },
      { value: "comma", label: "A comma: 1,500 is fifteen hundred, and 1.5 is one and a half" },
    ],
    help: "the mark between thousands, where the numbers do not show it; the other is for decimals",
    label: "Mark between thousands",
    hint: "Needed only if the numbers themselves do not show it.",
  },
  expectTotal: {
    type: "whole",
    isProminent: true,
    help: "refuse any other sum of populations or weights",
    label: "Expected total",
    hint: "Optional. If you know what the populations or tickets add up to, any other total is refused.",
  },
  allowPersonalData: {
    type: "switch",
    help: "publish identifiers that look like personal data, for good",
    label: "Publish identifiers that look like personal data",
  },
};

/** An option's values: none, one or several. An empty list and `false` count as not given. */
export function valuesOf(options: object, name: string): unknown[] {
  const value = (options as AnyOptions)[name];
  return value === undefined || value === false ? [] : [value].flat();
}

/** Those of `names` that the user gave. */
export function given(options: object, names: readonly string[]): string[] {
  return names.filter((name) => valuesOf(options, name).length > 0);
}

/** The option that chooses the sheet of a further table: `quotasSheet` for `quotas`. */
export function sheetOptionOf(tableOption: string): string {
  return `${tableOption}Sheet`;
}

const PLACEHOLDERS = { whole: "n", text: "text", column: "column", table: "file", switch: undefined };

/** What `--help` and the reference call an option's value. A switch has none. */
export function placeholderOf({ type, placeholder }: OptionSpec): string | undefined {
  return placeholder ?? PLACEHOLDERS[type];
}
