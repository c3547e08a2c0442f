import { type Request, Router } from "express";
import type * as z from "zod/mini";
import { isUsableKey } from "../../../shared/crypto/signing.ts";
import { parseCard } from "../../../shared/record/entries.ts";
import { canonicalJson } from "../../../shared/record/json.ts";
import { tidy } from "../../../shared/text.ts";
import { Checklists } from "../console/checklists.ts";
import { Drafts } from "../console/draft/store.ts";
import { codeOf, INVITATION_TOKEN, type Invitation, invitationsIn } from "../console/invitations.ts";
import { officeName } from "../console/office/office.ts";
import type { WebContext } from "../context.ts";
import { readBody } from "../guards/bodies.ts";
import { OPEN_TO_ALL } from "../guards/headers.ts";
import { perMinute } from "../guards/rates.ts";
import { HttpError } from "../http-error.ts";
import { BYTES, MAX_INVITED_CARDS, PER_MINUTE } from "../limits.ts";
import { parseJsonBody } from "./json.ts";
import type { cardReceivedSchema, invitationSchema } from "./schemas.ts";

/** The contributor's side of an invitation link, under `/api/v1/invitations`. The link's token is all that it needs. */
export function invitationRoutes({ ledger }: WebContext): Router {
  const router = Router({ caseSensitive: true });
  const [invitations, drafts] = [invitationsIn(ledger.dir), new Drafts(ledger.dir)];

  function find(request: Request): { token: string; invitation: Invitation; title: string; draw: string | null } {
    const token = request.params.token as string;
    const invitation = INVITATION_TOKEN.test(token) ? invitations.find(token) : null;
    const draft = invitation && drafts.find(invitation.draft);
    if (invitation && draft) return { token, invitation, title: tidy(draft.values.title ?? ""), draw: null };
    const draw = invitation && new Checklists(ledger.dir).drawFrom(invitation.draft);
    if (invitation && draw) return { token, invitation, title: ledger.draw(draw).announcement.title, draw };
    throw new HttpError(
      404,
      "unknown-invitation",
      "This invitation has been withdrawn, or its link was not copied whole. Ask the office for a new one.",
    );
  }

  router.use(
    (_request, response, next) => {
      response.set(OPEN_TO_ALL);
      next();
    },
    perMinute(PER_MINUTE.invitations, "requests about invitations"),
  );

  router.get("/:token", (request, response) => {
    const { title, draw } = find(request);
    const reply: z.infer<typeof invitationSchema> = {
      office: officeName(ledger),
      key: ledger.key.text,
      title: title || null,
      draw,
    };
    response.json(reply);
  });

  router.post("/:token/cards", async (request, response) => {
    const card = parseCard(parseJsonBody(await readBody(request, BYTES.anonymous)));
    // Nothing below waits, so two cards that arrive together cannot write over each other.
    const { token, invitation, draw } = find(request);
    if (draw !== null) {
      throw new HttpError(409, "invitation-closed", "This draw has been announced, so it can take no more cards.");
    }
    if (!isUsableKey(card.key)) throw new HttpError(422, "bad-card", "This card's key is not usable. Make a new card.");
    const alreadyReceived = invitation.cards.some((each) => canonicalJson(each) === canonicalJson(card));
    if (!alreadyReceived && invitation.cards.length >= MAX_INVITED_CARDS) {
      throw new HttpError(
        409,
        "invitation-full",
        "This invitation can take no more cards. Ask the office for a new one.",
      );
    }
    if (!alreadyReceived) invitations.save(token, { ...invitation, cards: [...invitation.cards, card] });
    const reply: z.infer<typeof cardReceivedSchema> = { contributor: card.name, code: codeOf(card), alreadyReceived };
    response.status(alreadyReceived ? 200 : 201).json(reply);
  });

  return router;
}
