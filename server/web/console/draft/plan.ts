import type { Problem } from "../../../../shared/kinds/registry.ts";
import { type Card, parseCard, titleSchema } from "../../../../shared/record/entries.ts";
import { canonicalJson } from "../../../../shared/record/json.ts";
import { id as idSchema, isObject } from "../../../../shared/shapes.ts";
import { tidy } from "../../../../shared/text.ts";
import type { Context } from "../../../context.ts";
import { type AnnounceRequest, planAnnouncement, rehearse } from "../../../draws/announce.ts";
import { Refusal } from "../../../faults.ts";
import { isZone, momentOf } from "../../../time/zones.ts";
import { failureOf } from "../../http-error.ts";
import type { Errors } from "../parts.tsx";
import { slugOf } from "../slug.ts";
import { inLabels } from "../words.ts";
import type { Draft } from "./store.ts";

/** From a draft's cards, title and times to an announcement. */

export const TIME_FIELDS = ["title", "id", "replaces", "drand", "drandAt", "deadline", "zone", "reason"];

export type Terms = Omit<AnnounceRequest, "problem">;

/** What the ledger thinks of the terms does not depend on the problem, and the real one may be large. */
const SMALL_PROBLEM: Problem = { kind: "ranking", entrants: [{ name: "-", tier: 1, weight: 1 }], winners: 1 };

/** Throws what the ledger would of these terms. */
function tryOut(context: Context, terms: Terms): void {
  rehearse(context, planAnnouncement(context, { ...terms, problem: SMALL_PROBLEM }));
}

export function checkCards(context: Context, { id }: Draft, contributors: readonly Card[]): void {
  if (contributors.length > 0) tryOut(context, { id, title: "-", contributors });
}

/** The draft's cards with one more. The same card twice is one card. */
export function withCard(context: Context, draft: Draft, value: unknown): Card[] {
  if (isObject(value) && "signature" in value) {
    throw new Refusal("not-a-card", "This is a reveal from an earlier draw, not a card. Each draw needs a new card.");
  }
  const card = parseCard(value);
  if (draft.cards.some((each) => canonicalJson(each) === canonicalJson(card))) return draft.cards;
  checkCards(context, draft, [...draft.cards, card]);
  return [...draft.cards, card];
}

const FIELD_OF_CODE: Record<string, string> = {
  "round-past": "drandAt",
  "round-too-near": "drandAt",
  "deadline-passed": "deadline",
  "deadline-after-round": "deadline",
  "bad-replaces": "replaces",
};

/** Where the ledger's own words would puzzle somebody who has typed a local time. */
const WORDS_OF_CODE: Record<string, string> = {
  "round-past": "That time has passed. Check the date and the time zone.",
  "round-too-near":
    "That is too soon: people need time to see the notice. Choose a time more than five minutes from now.",
  "deadline-passed": "That time has passed. Check the date and the time zone.",
  "deadline-after-round": "The deadline must come before the time of the draw.",
};

export function termsOf(context: Context, { id: draftId, values, cards, corrects }: Draft): Terms | { errors: Errors } {
  const errors: Errors = {};
  const title = tidy(values.title ?? "");
  if (!titleSchema.safeParse(title).success)
    errors.title = title ? "The title must be one line of at most 500 bytes." : "Give the draw a title.";
  const id = values.id?.trim() || (corrects ? draftId : slugOf(title)); // A correction is given its id later.
  if (context.ledger.findDraw(id)) errors.id = `An earlier draw has the short name "${id}". Give this one another.`;
  else if (!idSchema.safeParse(id).success && (id !== "" || !errors.title)) {
    errors.id = "Give a short name of up to 64 small letters (a to z), digits and hyphens, with no spaces.";
  }

  const usesDrand = values.drand !== "no";
  if (!usesDrand && cards.length === 0)
    errors.drand = "There are no contributors, so the draw needs drand. Choose a set time, or add contributors below.";
  const zone = isZone(values.zone ?? "") ? values.zone : undefined;
  if (!zone) errors.zone = "Choose the time zone.";
  const moment = (field: string): number | undefined => {
    const typed = values[field]?.trim();
    try {
      return typed && zone ? momentOf(typed, zone) : undefined;
    } catch (error) {
      errors[field] = failureOf(error).message;
      return undefined;
    }
  };
  if (usesDrand && !corrects && !values.drandAt?.trim())
    errors.drandAt = "Give the date and the time of day of the draw.";
  const [drandAt, deadline] = [usesDrand ? moment("drandAt") : undefined, moment("deadline")];
  if (Object.keys(errors).length > 0) return { errors };

  const terms = { id, title, contributors: cards, drandAt, deadline, replaces: values.replaces || undefined };
  try {
    if (!corrects || drandAt !== undefined) tryOut(context, terms);
    return terms;
  } catch (error) {
    const { status, code, words } = failureOf(error);
    if (status >= 500) throw error;
    return { errors: { [FIELD_OF_CODE[code] ?? "drand"]: WORDS_OF_CODE[code] ?? inLabels(words) } };
  }
}
