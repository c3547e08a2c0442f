import type { ColumnSpec, Profile, TableForm } from "../../tables/form.ts";
import { IDENTIFIERS } from "../../tables/guesses.ts";
import type { TableOptions } from "../../tables/options.ts";
import { answerIn, mentions } from "../../tables/words.ts";
import { numbersOr, PERSON_COLUMN } from "../people.ts";
import { TIER_COLUMN, WEIGHT_COLUMN } from "../ranking/columns.ts";
import type { PlacementOptions } from "./options.ts";
import { type Offer, offerFinder } from "./places.ts";

/** The columns of a file of applicants. A column that is not named is never taken just because it holds numbers. */

/** Whether a column holds only yeses and noes, and some of them in words. */
export function isYesNo(values: readonly string[]): boolean {
  return values.every((value) => answerIn(value) !== null) && values.some((value) => /\D/.test(value));
}

function isHeaded({ words }: Profile, pattern: RegExp): boolean {
  return words.some((word) => pattern.test(word));
}

/** Where several pools are listed and no column is named, it is the one that mostly holds their names. */
function poolColumn(offers: readonly Offer[], { choiceColumn = [], rankColumn }: PlacementOptions): ColumnSpec {
  const spec = { role: "pool", holds: "the pools", option: "poolColumn", isShared: true };
  if (choiceColumn.length > 0) return spec;
  const find = offerFinder(offers);
  const guess = (free: readonly Profile[]): Profile[] =>
    free.filter(({ values }) => values.filter((value) => find(value) !== undefined).length * 2 > values.length);
  if (offers.length > 1 || rankColumn !== undefined) {
    return { ...spec, guess, whenNone: "No column was found that holds the pools' names." };
  }
  if (offers[0]?.name === null) return { ...spec, mayBe: (column) => isHeaded(column, /^(?:grade|pool)$/) };
  // With one pool listed, a column that mentions it may also hold others, whose applicants must not be entered for it.
  const mentionsIt = ({ values }: Profile): boolean => values.some((value) => find(value) !== undefined);
  return { ...spec, guess: (free) => free.filter(mentionsIt) };
}

export function applicantsForm(offers: readonly Offer[], options: PlacementOptions & TableOptions): TableForm {
  const hasPriorities = (options.priority?.length ?? 0) > 0;
  const isRanked = options.rankColumn !== undefined || (options.choiceColumn?.length ?? 0) > 0;
  const tierColumn: ColumnSpec = { ...TIER_COLUMN, mayBe: ({ words }) => mentions(words, "tier") };
  return {
    rows: "applicants",
    names: numbersOr(IDENTIFIERS, options),
    size: WEIGHT_COLUMN.role,
    mayRepeat: options.rankColumn !== undefined,
    columns: [
      { role: "choice", holds: "the choices", option: "choiceColumn" },
      { role: "rank", holds: "the ranks", option: "rankColumn" },
      {
        role: "priority",
        holds: "a priority",
        option: "priority",
        isShared: true,
        mayBe: ({ values }) => options.tierColumn === undefined && isYesNo(values),
      },
      { role: "reserve", holds: "a reserved group", option: "reserve", isShared: true },
      {
        role: "family",
        isFamily: true,
        holds: "the families",
        option: "familyColumn",
        isShared: true,
        mayBe: (column) =>
          !isRanked && !column.words.includes("name") && isHeaded(column, /^(?:family|household|party)$/),
      },
      ...(hasPriorities ? [] : [tierColumn]),
      { ...WEIGHT_COLUMN, mayBe: ({ words }) => mentions(words, "weight") },
      poolColumn(offers, options),
      PERSON_COLUMN,
    ],
  };
}
