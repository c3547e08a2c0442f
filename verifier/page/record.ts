import type { Warning } from "../check/report.ts";
import { type Child, element } from "./dom.ts";
import type { Checked } from "./worker/tasks.ts";

/** What a checker and a contributor are both shown of a transcript. */

type Level = "h2" | "h3";

export function warningParts({ doubts, unsupplied, scope }: Checked, level: Level): HTMLElement[] {
  const list = (heading: string, warnings: readonly (Warning & { draw?: string })[]): HTMLElement[] => {
    const items = warnings.map(({ draw, message, code }) =>
      element("li", {}, [
        `${draw && scope === "ledger" ? `${draw}: ` : ""}${message} `,
        element("code", {}, [`[${code}]`]),
      ]),
    );
    return items.length > 0 ? [element(level, {}, [heading]), element("ul", { "aria-label": heading }, items)] : [];
  };
  return [...list("Warnings", doubts), ...list("Not checked, because only you can supply it", unsupplied)];
}

/** Hashes and keys are compared by eye, so they are set in a face that tells l from I. */
function withCodes(text: string): Child[] {
  return text.split(/(\S{44,})/).map((piece, at) => (at % 2 === 1 ? element("samp", {}, [piece]) : piece));
}

export function factList(facts: Checked["facts"]): HTMLElement {
  return element(
    "dl",
    {},
    facts.flatMap(([label, value]) => [element("dt", {}, [label]), element("dd", {}, withCodes(value))]),
  );
}
