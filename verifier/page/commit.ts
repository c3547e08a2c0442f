import { cardOf, type SecretFile } from "../../shared/beacon/contributor.ts";
import { button, element, say } from "./dom.ts";
import { afterSaving, handout, saveSecret, shortId } from "./handout.ts";
import { type Invitation, sendCard } from "./invitation.ts";
import { current } from "./secrets.ts";

/** A contributor's first visit, once the secret is made: getting the card to the office, and keeping the secret safe. */

function cardParts(file: SecretFile, invitation: Invitation | null): HTMLElement {
  const card = handout(file, "card", cardOf(file));
  if (!invitation?.isOpenHere) {
    const advice = `Send this card to the office. Its code is ${shortId(file)}. It serves one draw. Once that is announced, the office sends you a link for your second visit.`;
    return element("div", {}, [element("h2", {}, [`The card of ${file.name}`]), element("p", {}, [advice]), card]);
  }
  const delivery = element("p", { role: "status", "aria-label": "Delivery" }, ["Sending your card…"]);
  const byHand = element("details", {}, [element("summary", {}, ["See or save the card"]), card]);
  sendCard(invitation, file).then(([tone, words]) => {
    say(delivery, tone, words);
    byHand.open = tone !== "good";
  });
  const next = "Once the draw is announced, open this same link again, in this browser, to reveal your secret.";
  return element("div", {}, [delivery, element("p", {}, [next]), byHand]);
}

/** `isKept` is false for a secret that the browser would not keep, whose card waits until it has been saved. */
export function madeParts(file: SecretFile, isKept: boolean, invitation: Invitation | null): HTMLElement[] {
  if (!isKept) {
    const why =
      "This browser will not keep your secret, and it is lost when you leave the page. Download it, and show it " +
      "to nobody. Your card appears then.";
    return [afterSaving(file, why, () => cardParts(file, invitation))];
  }
  const advice =
    "Your secret is kept in this browser, which loses it if its data is cleared or a private window closes. " +
    "Download a copy, and show it to nobody.";
  const save = button("Download the secret file", () => saveSecret(current(file)));
  return [cardParts(file, invitation), element("p", {}, [advice]), element("p", {}, [save])];
}

/** One line for each secret in this browser. */
export function keptItem(file: SecretFile, onShow: () => void, onForget: () => void): HTMLElement {
  const isUsed = current(file).revealedFor !== null;
  const forget = (): void => {
    if (confirm("Without a downloaded copy, this secret can never be revealed. Remove it?")) onForget();
  };
  return element("li", {}, [
    element("p", {}, [
      `${file.name} (${shortId(file)}): ${isUsed ? "used for a draw, and good for no other" : "not used yet"}`,
    ]),
    element("p", { class: "row" }, [
      ...(isUsed ? [] : [button("Show its card", onShow)]),
      button("Remove from this browser", forget),
    ]),
  ]);
}
