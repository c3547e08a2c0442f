import type { Context } from "../../../context.ts";
import { invitationsIn } from "../invitations.ts";
import { forgetPeeks } from "./peeking.ts";
import { forgetReading } from "./reading.ts";
import { Drafts } from "./store.ts";

/** From the disk and from memory. Its invitation stays, to lead contributors to the draw that it has become. */
export function removeDraft({ ledger }: Context, id: string): void {
  new Drafts(ledger.dir).discard(id);
  forgetReading(id);
  forgetPeeks();
}

export function discardDraft(context: Context, id: string): void {
  const invitation = new Drafts(context.ledger.dir).find(id)?.invitation;
  if (invitation) invitationsIn(context.ledger.dir).remove(invitation);
  removeDraft(context, id);
}
