import { TIMING_TITLE } from "../wording/checklist.ts";
import type { Background } from "./background.ts";
import { element } from "./dom.ts";
import { USE_AN_EARLIER_LINK } from "./held.ts";
import type { Checked } from "./worker/checked.ts";

/** The top of the page for somebody who has opened their own receipt: who they are, and what came of it. */

export function personParts({ name, details }: { name: string; details: string }): HTMLElement[] {
  return [
    element("p", { class: "person" }, [
      element("strong", { dir: "auto" }, [details]),
      element("span", {}, [`Number ${name}`]),
    ]),
  ];
}

/** Chances may have to be simulated, so they follow the rest when they are ready. */
export function caseParts({ receipt, draw }: Checked, background: Background): HTMLElement[] {
  if (!receipt?.words || !draw) return [];
  const sentence = element("p", { class: "case" }, [receipt.words.brief]);
  if (draw.status !== "open") return [sentence];
  const chance = element("span", { "aria-live": "polite" }, [" Working out the chances…"]);
  sentence.append(chance);
  background.ask("chance").then(
    (words) => chance.replaceChildren(element("span", {}, [` ${words}`])),
    () => chance.remove(),
  );
  return [sentence];
}

/** The reasons, which may run to a paragraph, are one tap away. */
export function reasonParts({ receipt, draw }: Checked): HTMLElement[] {
  if (!receipt?.words || receipt.words.full === receipt.words.brief) return [];
  const summary = element("summary", {}, [draw?.status === "drawn" ? "Why this result?" : "See the whole entry"]);
  return [element("details", {}, [summary, element("p", {}, [receipt.words.full])])];
}

/** What the verdict means for this person, when there is no question to ask them. */
export function adviceFor({ verdict, draw, checklist }: Checked): string | null {
  if (verdict !== "valid" || !draw || draw.status === "cancelled") return null;
  if (draw.status === "open") {
    return `The draw is ${draw.hasRound ? "on" : "due by"} ${draw.due}. Keep this link, and open it again after that.`;
  }
  const lacks = (wanted: string): boolean => checklist.some(({ code }) => code === wanted);
  if (lacks("announcement-unchecked")) return USE_AN_EARLIER_LINK;
  if (lacks("contributors-unchecked")) {
    return "You had this link before the draw, so the list has not changed since. That nobody steered the draw rests on its contributors’ honesty.";
  }
  return checklist.some(({ title, isDone }) => isDone && title === TIMING_TITLE)
    ? "You had this link before the draw, so the list was fixed before anybody could know the result."
    : "You had this link before the draw, so the list has not changed since.";
}
