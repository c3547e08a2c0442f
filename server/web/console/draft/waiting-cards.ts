import type { Card } from "../../../../shared/record/entries.ts";
import { canonicalJson } from "../../../../shared/record/json.ts";
import type { Ledger } from "../../../ledger/ledger.ts";
import { invitationsIn } from "../invitations.ts";
import type { Draft } from "./store.ts";

/** The cards that have come by the draft's invitation, and have not been picked. */
export function waitingCards(ledger: Ledger, { invitation, cards }: Draft): Card[] {
  const picked = new Set(cards.map((card) => canonicalJson(card)));
  const received = invitation === null ? [] : (invitationsIn(ledger.dir).find(invitation)?.cards ?? []);
  return received.filter((card) => !picked.has(canonicalJson(card)));
}
