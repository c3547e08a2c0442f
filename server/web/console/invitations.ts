import { join } from "node:path";
import * as z from "zod/mini";
import { type Card, cardSchema } from "../../../shared/record/entries.ts";
import { JsonFolder } from "./json-folder.ts";

/**
 * A draft's invitation is a link with which contributors send their cards. Whoever has it can send a card under any
 * name, so a card only waits here until the official picks it. Each is a file in `invitations/`, named by its token.
 */

const invitationSchema = z.object({ draft: z.string(), cards: z.array(cardSchema) });
export type Invitation = z.infer<typeof invitationSchema>;

export const INVITATION_TOKEN = /^[0-9a-f]{64}$/;

export function invitationsIn(ledgerDir: string): JsonFolder<Invitation> {
  return new JsonFolder(join(ledgerDir, "invitations"), invitationSchema);
}

/** What a contributor reads out to the official, to show that a card is theirs. */
export function codeOf({ commitment }: Card): string {
  return commitment.slice(0, 8);
}

export function invitationLink(baseUrl: string, token: string, office: string, ledgerKey: string): string {
  return `${baseUrl}verify.html#invite=${token}&office=${encodeURIComponent(office)}&key=${encodeURIComponent(ledgerKey)}`;
}
