import { type Link, openLink } from "../../shared/record/link.ts";
import { part } from "./dom.ts";
import { isOnSite } from "./site.ts";
import { attempt } from "./storage.ts";

/** The field for a notice's or a receipt's link. The page's own address goes into it, if that is such a link. */

export interface GivenLink extends Link {
  /** The address of the draw's transcript, on the site that the link names. Null if it names none. */
  readonly transcript: string | null;
  /** Whether that is this page's own site, which is the only one that the page may ask. */
  readonly isHere: boolean;
  /** The office's site marks the links that it offers once a draw has ended. Nobody held those beforehand. */
  readonly isOfferedAfter: boolean;
}

export function isLinkAddress(): boolean {
  return /[#&](draw|announcement|signature)=/.test(location.hash);
}

function givenLink(text: string): GivenLink | null {
  const link = attempt(() => openLink(text));
  if (!link) return null;
  const url = attempt(() => new URL(`draws/${link.draw}/transcript.jsonl`, text.trim()));
  const isWeb = url !== null && /^https?:$/.test(url.protocol);
  return {
    ...link,
    transcript: isWeb ? url.href : null,
    isHere: isWeb && isOnSite && url.origin === location.origin,
    isOfferedAfter: /[#&]offered=after(&|$)/.test(text.trim()),
  };
}

/**
 * Returns what gives the link, which is null if there is none or it is damaged. A link's key and hash are shown in
 * their fields, but locked and left out of the form: the verifier weighs a link differently from what was typed.
 */
export function linkField(form: HTMLFormElement): () => GivenLink | null {
  const input = part<HTMLInputElement>(form, "#notice");
  let link: GivenLink | null = null;
  const fill = (id: string, value: string | undefined): void => {
    const field = part<HTMLInputElement>(form, `#${id}`);
    if (value !== undefined || field.readOnly) field.value = value ?? "";
    field.readOnly = value !== undefined;
    field.name = field.readOnly ? "" : id;
  };
  const update = (): void => {
    link = givenLink(input.value);
    fill("key", link?.key.text);
    fill("announcement", link?.announcement);
  };
  input.addEventListener("input", update);
  form.addEventListener("reset", () => setTimeout(update)); // The fields are emptied after the event.
  if (isLinkAddress()) input.value = location.href;
  update();
  return () => link;
}
