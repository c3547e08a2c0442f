import { formatTime, isTime } from "../../shared/time.ts";
import { button, element } from "./dom.ts";
import { store, stored } from "./storage.ts";

/**
 * Since when the reader has had an announcement's hash. The page notes the time by itself when it sees a draw that has
 * no result yet, and otherwise asks. Only the hash and the time are kept, and nothing of the person in a receipt.
 */

const SEEN = "allot/v1/seen/";

export function firstSeen(hash: string): string | null {
  const time = stored(SEEN + hash);
  return time !== null && isTime(time) ? time : null;
}

export function noteSeen(hash: string): void {
  if (firstSeen(hash) === null) store(SEEN + hash, formatTime(Math.ceil(Date.now() / 1000)));
}

const ASKED = {
  receipt: "Is this the link from a message that reached you before",
  notice: "Did you have this link, or the notice that it is printed on, before",
  hash: "Did you have this hash before",
};

export const USE_AN_EARLIER_LINK =
  "To check that the list was fixed beforehand, open the link that you were given before the draw.";

export function heldQuestion(what: keyof typeof ASKED, by: string, onYes: () => void): HTMLElement {
  const box = element("div", { class: "question", role: "group", "aria-labelledby": "asked" });
  const onNo = (): void => {
    const advice = element("p", { tabindex: "-1" }, [USE_AN_EARLIER_LINK]);
    box.replaceWith(advice);
    advice.focus();
  };
  box.append(
    element("p", { id: "asked" }, [element("strong", {}, ["One more check. "]), `${ASKED[what]} ${by}?`]),
    element("p", { class: "row" }, [button("Yes", onYes), button("No, or not sure", onNo)]),
  );
  return box;
}
