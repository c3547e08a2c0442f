import type { ColumnSpec, Profile } from "../../tables/form.ts";
import type { NumberRule } from "../../tables/values.ts";
import { isOnly, mentions } from "../../tables/words.ts";

/** The columns of applicants' tiers and weights. */

/** Numbers that say what somebody applies for, or how old they are. */
const NOT_A_MERIT = /^(?:grade|class|year|age|grado|curso|klasse|classe)$/;

function mayBe({ isNumeric, words }: Profile): boolean {
  return (isNumeric && !words.some((word) => NOT_A_MERIT.test(word))) || mentions(words, "tier", "weight");
}

export const TIER_COLUMN: ColumnSpec = {
  role: "tier",
  holds: "the tiers",
  option: "tierColumn",
  guess: (free) => free.filter(({ words }) => isOnly(words, "tier", "identifier")),
  mayBe,
};

export const WEIGHT_COLUMN: ColumnSpec = {
  role: "weight",
  holds: "the weights",
  option: "weightColumn",
  // "Tickets" are weights, but a "Ticket" or a "Ticket number" is an identifier.
  guess: (free) =>
    free.filter(({ words }) => isOnly(words, "weight", "identifier", "amount") && !words.includes("ticket")),
  mayBe,
};

export const TIERS: NumberRule = {
  role: TIER_COLUMN.role,
  otherwise: 1,
  least: 1,
  adviceOnWords: "Number the tiers, with 1 for the first served.",
};
