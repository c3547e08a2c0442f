import { nameKey } from "../tables/names.ts";
import type { Peek, PeekedColumn } from "../tables/peek.ts";
import type { Column } from "../tables/reading.ts";

/**
 * How the console asks for a kind's options. Each option's description already gives it a field, so this only names
 * the kind, puts the fields in order, and says what can be filled in from the official's file.
 */

/** What the fields hold, by option. An option with several values has one to a line. */
export type Fields = Readonly<Record<string, string>>;

/** A value that a field offers. Those of one `group` stand together. */
export interface Offer {
  readonly value: string;
  readonly label: string;
  readonly group?: string;
}

/** A repeated option, asked for in another way than its description gives. */
export type Control =
  /** A box to tick for each column. */
  | { readonly type: "ticks" }
  /** A numbered list of things to choose. With `amount`, each value is the thing, the separator and an amount. */
  | {
      readonly type: "list";
      /** Such as "Priority", which the number follows. */
      readonly item: string;
      offers(peek: Peek): Offer[];
      readonly amount?: { readonly label: string; readonly separator: string };
    }
  /** NAME=AMOUNT, in an order, for each name that some columns hold; or one bare amount if no column is chosen. */
  | {
      readonly type: "amounts";
      /** The options that choose those columns. */
      readonly from: readonly string[];
      /** The headings over the names, their numbers of rows, the amounts and the order. */
      readonly headings: readonly [string, string, string, string];
      /** The names in those columns, in their likeliest order, each with its number of rows. */
      namesIn(columns: readonly PeekedColumn[]): { name: string; count: number }[];
    };

export interface FormSection {
  readonly title: string;
  readonly options: readonly string[];
  /** It stays shut until one of its fields is set. */
  readonly isFolded?: boolean;
}

export interface KindForm {
  /** Where it stands on the console's start page, from 1. The commonest lotteries come first. */
  readonly position: number;
  /** The link that starts such a draw, and a sentence on who it is for. */
  readonly offer: string;
  readonly examples: string;
  /** Finishes the words "An Excel, OpenDocument or CSV file …". */
  readonly file: string;
  readonly rowsAre: "figures" | "applicants";
  /** The heading over the fields. */
  readonly question: string;
  /** The error for a form that does not say how much is to be drawn. */
  readonly whenEmpty: string;
  /** Options that no section names follow them: the prominent ones in view, and the others folded away. */
  readonly sections?: readonly FormSection[];
  /** Wording for this form in place of the option's own, where a question reads better than a label. */
  readonly questions?: Readonly<Record<string, { readonly label: string; readonly hint?: string }>>;
  readonly controls?: Readonly<Record<string, Control>>;
  /** Options that another field makes needless, and that are shown only if a rules file has set them. */
  readonly onlyIfSet?: readonly string[];
  /** What a first look at the file suggests. The official sees it in the fields, and can change it. */
  suggest?(peek: Peek): Fields;
}

/** By heading, or failing that by letter, as the reader finds one. */
export function columnNamed({ columns }: Peek, name: string): PeekedColumn | undefined {
  return (
    columns.find(({ heading }) => heading !== "" && nameKey(heading) === nameKey(name)) ??
    columns.find(({ letter }) => letter === name.toUpperCase())
  );
}

/** What an option should call a column: its heading if that will do, so that saved rules outlast a moved column. */
export function nameOfColumn(
  { columns }: { readonly columns: readonly Column[] },
  { heading, letter }: Column,
): string {
  const isAlone = columns.filter((other) => nameKey(other.heading) === nameKey(heading)).length === 1;
  return isAlone && /^[^=:\n]+$/.test(heading) ? heading : letter;
}
