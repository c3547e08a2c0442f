import { flagOf } from "../../phrase.ts";

/** The fields that stand for the command line's options. */
export const LABELS = {
  seats: "Number of seats",
  minimum: "Minimum for every unit",
  rule: "Rule for minimums",
  winners: "Number of places",
  sheet: "Sheet",
  nameColumn: "Column of names",
  populationColumn: "Column of populations",
  minimumColumn: "Column of minimums",
  tierColumn: "Column of priority tiers",
  weightColumn: "Column of tickets",
  where: "Read only rows where",
  exclude: "Rows to leave out",
  keep: "Rows to keep",
  encoding: "Encoding",
  expectTotal: "Expected total",
  allowPersonalData: "Publish identifiers that look like personal data",
  drandAt: "Time of the draw",
  deadline: "Deadline for reveals",
  replaces: "Draw that this one replaces",
  drandSignature: "The round's signature",
} as const;

export type Labelled = keyof typeof LABELS;

const FIELDS = new Map((Object.keys(LABELS) as Labelled[]).map((name) => [flagOf(name), name]));

/** A user's own words stand in quotes, and are passed over. */
const QUOTED_OR_FLAG = /"(?:[^"\\]|\\.)*"|--[a-z]+(?:-[a-z]+)*/g;

/** A message that was written for the command line, with each option called by its field's label. */
export function plain(message: string): string {
  return message
    .replace("Preview the file without that option", "Empty that field and continue")
    .replace(QUOTED_OR_FLAG, (found) => {
      const field = FIELDS.get(found);
      return field ? `“${LABELS[field]}”` : found;
    });
}

/** The field of the first option that a message names. */
export function fieldNamedIn(message: string): Labelled | undefined {
  return (message.match(QUOTED_OR_FLAG) ?? []).map((found) => FIELDS.get(found)).find((field) => field);
}
