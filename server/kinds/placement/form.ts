import { counted } from "../../../shared/text.ts";
import { nameKey } from "../../tables/names.ts";
import type { Peek, PeekedColumn } from "../../tables/peek.ts";
import { type KindForm, nameOfColumn, type Offer } from "../form.ts";
import { likelyPersonColumns, PERSON_QUESTIONS } from "../people-form.ts";
import { likelyColumns, poolsIn } from "./likely.ts";

/** A column with more different values than this holds names or dates, not groups. */
const MAX_GROUPS = 20;

/** The groups of applicants that the file can tell apart, as values of `priority` and `reserve`. */
function groupsIn(peek: Peek): Offer[] {
  const { priorities, pool, choices, family } = likelyColumns(peek);
  const pools = new Set(poolsIn([pool ?? [], choices].flat()).map(({ name }) => nameKey(name)));
  const titleOf = ({ heading, letter }: PeekedColumn): string => heading || `Column ${letter}`;
  const taken = [pool, family, ...choices, ...priorities.map(({ column }) => column)];
  const personal = likelyPersonColumns(peek).split("\n"); // A group's name is published.
  const others = peek.columns.filter(
    (column) => !taken.includes(column) && !column.hasMoreValues && !personal.includes(nameOfColumn(peek, column)),
  );
  return [
    ...priorities.map(({ column, applicants }) => ({
      value: nameOfColumn(peek, column),
      label: `${titleOf(column)}: yes (${counted(applicants, "applicant")})`,
    })),
    ...others
      .filter(({ values }) => values.some(({ value }) => pools.has(nameKey(value))))
      .map((column) => ({
        value: `${nameOfColumn(peek, column)}=@pool`,
        label: `${titleOf(column)} is the one applied to`,
      })),
    ...others
      .filter(({ values }) => values.length <= Math.min(MAX_GROUPS, peek.rows / 2))
      .flatMap((column) =>
        column.values.map(({ value, count }) => ({
          value: `${nameOfColumn(peek, column)}=${value}`,
          label: `${titleOf(column)}: ${value} (${counted(count, "applicant")})`,
          group: titleOf(column),
        })),
      ),
  ];
}

export const placementForm: KindForm = {
  position: 1,
  offer: "Give out places by lottery",
  examples: "For a school, housing or a race: with grades, priorities, families, waiting lists and receipts.",
  file: "with a row for each applicant, as your office keeps it, names and all",
  rowsAre: "applicants",
  question: "Who applies for what, and who goes first?",
  whenEmpty: "Say how many places there are.",

  sections: [
    { title: "", options: ["personColumn", "poolColumn", "places", "placesSheet", "winners", "priority"] },
    {
      title: "Brothers, sisters and families",
      options: ["familyColumn", "siblingPriority", "lastPlace", "familyTickets"],
      isFolded: true,
    },
    { title: "Reserved places", options: ["reserve", "reserveRounding", "reserveLast", "reserveName"], isFolded: true },
    { title: "Applicants rank several choices", options: ["choiceColumn", "rankColumn"], isFolded: true },
    {
      title: "Extra tickets, tiers and lottery numbers",
      options: ["weightColumn", "tierColumn", "freshNumbers", "expectTotal"],
      isFolded: true,
    },
    { title: "What the public sees", options: ["nameColumn", "hidePriorities", "priorityName"], isFolded: true },
  ],
  onlyIfSet: ["winners"],

  questions: {
    ...PERSON_QUESTIONS,
    poolColumn: {
      label: "Which column is the grade?",
      hint: "Or the school, size of home or event that each one applies for. Choose none if all want the same places. Letters quote its cells, so “Grade 5” reads better than “5”.",
    },
    places: {
      label: "How many places are there?",
      hint: "They are filled in this order, which matters only if a child who gets a place lifts a brother or sister.",
    },
    priority: {
      label: "Who goes first?",
      hint: "Each group is served before the next, and everybody else comes last. Choose none if all are equal.",
    },
    familyColumn: {
      label: "Which column shows who is in one family?",
      hint: "Such as a family number, which is not published. Twins are then drawn together.",
    },
    reserve: {
      label: "Who has reserved places?",
      hint: "Give a number, or a share of each grade's places, such as 20%.",
    },
  },

  controls: {
    personColumn: { type: "ticks" },
    places: {
      type: "amounts",
      from: ["poolColumn", "choiceColumn"],
      headings: ["Applied for", "Applicants", "Places", "Order"],
      namesIn: (columns) => poolsIn(columns).map(({ name, applicants }) => ({ name, count: applicants })),
    },
    priority: { type: "list", item: "Priority", offers: groupsIn },
    reserve: { type: "list", item: "Reserved group", offers: groupsIn, amount: { label: "Places", separator: ":" } },
  },

  /** Who goes first is the office's policy, and so is never suggested. */
  suggest(peek) {
    const { pool, choices, family } = likelyColumns(peek);
    const named = (...columns: (PeekedColumn | null)[]): string =>
      columns.flatMap((column) => (column ? nameOfColumn(peek, column) : [])).join("\n");
    return {
      personColumn: likelyPersonColumns(peek),
      poolColumn: named(pool),
      choiceColumn: named(...choices),
      familyColumn: choices.length > 0 ? "" : named(family),
    };
  },
};
