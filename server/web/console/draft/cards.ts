import { freshSecret } from "../../../../shared/crypto/signing.ts";
import { canonicalJson } from "../../../../shared/record/json.ts";
import { failureOf } from "../../http-error.ts";
import { type Form, fieldOf } from "../form.ts";
import { invitationsIn } from "../invitations.ts";
import type { Errors } from "../parts.tsx";
import { takeEach } from "../pasted.ts";
import { withCard } from "./plan.ts";
import type { Visit } from "./visit.ts";
import { waitingCards } from "./waiting-cards.ts";

/** The earlier link, if there was one, stops working, and the cards that wait at it are dropped. */
function invite(visit: Visit): void {
  const invitations = invitationsIn(visit.context.ledger.dir);
  const [earlier, token] = [visit.draft.invitation, freshSecret()];
  invitations.save(token, { draft: visit.draft.id, cards: [] });
  visit.save({ invitation: token });
  if (earlier !== null) invitations.remove(earlier);
}

/** Does what the form asks about contributors. */
export async function takeCards(visit: Visit, form: Form): Promise<Errors> {
  const add = (value: unknown): void => visit.save({ cards: withCard(visit.context, visit.draft, value) });
  visit.save({ cards: visit.draft.cards.filter(({ key }) => key !== fieldOf(form, "remove")) });
  if (fieldOf(form, "invite")) invite(visit);
  const { errors, pasted } = await takeEach(form, "card", add);
  visit.saveValues({ pasted });
  // The button carries the whole card, so what is added is what the official saw.
  const picked = waitingCards(visit.context.ledger, visit.draft).find(
    (card) => canonicalJson(card) === fieldOf(form, "pick"),
  );
  try {
    if (picked) add(picked);
    return errors;
  } catch (error) {
    return { ...errors, arrived: failureOf(error).message };
  }
}
