import { sha256 } from "../../../../shared/crypto/hash.ts";
import type { Announcement } from "../../../../shared/record/entries.ts";
import { canonicalJson } from "../../../../shared/record/json.ts";
import type { Context } from "../../../context.ts";
import { announce, planAnnouncement } from "../../../draws/announce.ts";
import { cautionsFor, NO_WITNESS } from "../../../draws/cautions.ts";
import { type Correction, correct, planCorrection } from "../../../draws/correct.ts";
import type { Words } from "../../../phrase.ts";
import { sealed } from "../../../receipts/seal.ts";
import type { Terms } from "./plan.ts";
import type { ReadDraft } from "./reading.ts";
import type { Draft } from "./store.ts";

/** What announcing a draft would log: a new draw, or the correction of one. */
export interface Proposal {
  readonly entry: Announcement;
  readonly correction: Correction | null;
  /** Names all that the official reviews. That leaves out the moment of logging and the random numbers and seals. */
  readonly fingerprint: string;
  cautions(): Words[];
  record(): Promise<unknown>;
}

export function propose(context: Context, { corrects, values }: Draft, table: ReadDraft, terms: Terms): Proposal {
  const { problem, people, options } = table;
  const own = { id: values.id?.trim() || undefined, reason: values.reason?.replace(/\s+/g, " ").trim() || undefined };
  const correction =
    corrects === null ? null : planCorrection(context, corrects, { ...terms, ...own, problem, people, options });
  const plan = correction?.plan ?? planAnnouncement(context, { ...terms, ...sealed(table, options) });
  const reviewed = { ...plan.entry, time: null, problem: table.digest(), reason: correction?.reason ?? null };
  return {
    entry: plan.entry,
    correction,
    fingerprint: sha256(canonicalJson(reviewed)),
    cautions: () =>
      cautionsFor(context.ledger, plan.entry, plan.document.value).filter((caution) => caution !== NO_WITNESS),
    record: () => (correction ? correct(context, correction) : announce(context, plan)),
  };
}
