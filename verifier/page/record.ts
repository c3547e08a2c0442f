import type { PlainWarning } from "../wording/plain.ts";
import { type Child, element } from "./dom.ts";
import type { Checked } from "./worker/checked.ts";

/** What a checker and a contributor are both shown of a transcript. */

export function warningList(warnings: readonly PlainWarning[]): HTMLElement[] {
  const items = warnings.map(({ words, code }) => element("li", { "data-code": code }, [words]));
  return items.length > 0 ? [element("ul", { class: "warnings", "aria-label": "Warnings" }, items)] : [];
}

/** Hashes and keys are compared by eye, so they are set in a face that tells l from I. */
function withCodes(text: string): Child[] {
  return text.split(/(\S{44,})/).map((piece, at) => (at % 2 === 1 ? element("samp", {}, [piece]) : piece));
}

/** The verdict as the command words it, and the hashes and times, for those who want them. */
export function exactRecord({ line, facts, warnings, checklist }: Checked): HTMLElement {
  const codes = [...new Set([...warnings, ...checklist].flatMap(({ code }) => code ?? []))];
  const all = codes.length > 0 ? [...facts, ["Warning codes", codes.join(", ")] as const] : facts;
  return element("details", {}, [
    element("summary", {}, ["The exact verdict and record"]),
    element("p", { id: "line" }, [line]),
    element(
      "dl",
      {},
      all.flatMap(([label, value]) => [element("dt", {}, [label]), element("dd", {}, withCodes(value))]),
    ),
  ]);
}

export function ruleList(rules: readonly string[]): HTMLElement {
  return element(
    "ul",
    { "aria-label": "Rules" },
    rules.map((rule) => element("li", {}, [rule])),
  );
}
