import { cardOf, type SecretFile } from "../../shared/beacon/contributor.ts";
import { canonicalJson } from "../../shared/record/json.ts";
import type { Tone } from "../wording/plain.ts";
import { shortId } from "./handout.ts";
import { askSite, refusalOf } from "./site.ts";
import { store, stored } from "./storage.ts";

/** The office's invitation to contribute: `verify.html#invite=TOKEN&office=NAME&key=KEY`. */

const INVITED = "allot/v1/invited/";

export interface Invitation {
  readonly token: string;
  readonly office: string;
  /** The ledger key, to which the announcement is held when it comes. */
  readonly key: string;
  readonly title: string | null;
  /** The draw's id, once it has been announced. */
  readonly draw: string | null;
  /** Whether this site knows the invitation, and so can take a card. A static copy of the site cannot. */
  readonly isOpenHere: boolean;
}

export function isInvitationAddress(): boolean {
  return /[#&]invite=/.test(location.hash);
}

export async function readInvitation(): Promise<Invitation | null> {
  if (!isInvitationAddress()) return null;
  const fields = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B"));
  const token = fields.get("invite") ?? "";
  const answer = /^[0-9a-f]{64}$/.test(token) ? await askSite(`api/v1/invitations/${token}`) : null;
  const text = (value: unknown): string | null => (answer?.ok && typeof value === "string" ? value : null);
  return {
    token,
    office: text(answer?.body.office) ?? fields.get("office") ?? "The office",
    key: fields.get("key") ?? "",
    title: text(answer?.body.title),
    draw: text(answer?.body.draw),
    isOpenHere: text(answer?.body.key) !== null,
  };
}

/** A second visit by the same link then finds the same card, and makes no other. */
export function noteInvited({ token }: Invitation, file: SecretFile): void {
  store(INVITED + token, cardOf(file).commitment);
}

export function isMadeFor({ token }: Invitation, file: SecretFile): boolean {
  return stored(INVITED + token) === cardOf(file).commitment;
}

/** Sending the same card twice does no harm. */
export async function sendCard({ token, office }: Invitation, file: SecretFile): Promise<[Tone, string]> {
  const answer = await askSite(`api/v1/invitations/${token}/cards`, canonicalJson(cardOf(file)));
  if (!answer)
    return ["warning", "The site gave no clear answer. Reload this page to try again, or send the card yourself."];
  if (!answer.ok) return ["bad", `The site refused your card. ${refusalOf(answer)}`];
  return [
    "good",
    `Your card has reached ${office}. To be sure that it is yours, they will ask you for this code: ${shortId(file)}`,
  ];
}
