import type { ChecklistItem } from "../wording/checklist.ts";
import type { Background } from "./background.ts";
import { button, element } from "./dom.ts";
import { exactRecord, ruleList } from "./record.ts";
import { pagedTable } from "./table.ts";
import { explanation, resultTools } from "./tools.ts";
import type { Checked } from "./worker/checked.ts";

/** What follows the verdict: the checklist, the result, and the exact record. */

const HEADINGS = { result: "Result", figures: "Announced figures", draws: "Draws in this ledger" };
const FIELD_BUTTONS = {
  key: "Enter the key",
  announcement: "Enter the hash",
  contributor: "Choose a card",
  witness: "Enter a witness’s key",
};

export interface ReportActions {
  /** Takes the reader to the field with that id. */
  goToField(id: string): void;
  showDraw(id: string): void;
  /** Whether the transcript came from this page's site, which then has the whole ledger's too. */
  readonly isFromSite: boolean;
}

function checklistItem({ title, isDone, words, needs, code }: ChecklistItem, actions: ReportActions): HTMLElement {
  const item = element("li", { class: isDone ? "done" : "open", ...(code && { "data-code": code }) }, [
    element("strong", {}, [`${isDone ? "Checked" : "Not checked"}: ${title.charAt(0).toLowerCase()}${title.slice(1)}`]),
    element("p", {}, [words]),
  ]);
  if (needs === "whole-ledger") {
    if (actions.isFromSite)
      item.append(element("a", { href: "?transcript=transcript.jsonl" }, ["Check all of its draws"]));
  } else if (needs) item.append(button(FIELD_BUTTONS[needs], () => actions.goToField(needs)));
  return item;
}

export async function reportParts(checked: Checked, background: Background, actions: ReportActions): Promise<Node[]> {
  const { checklist, draw, verdict, scope } = checked;
  const caveats = checked.caveats.map((caveat) => element("p", {}, [caveat]));
  if (scope === null) return [...caveats, exactRecord(checked)];
  const parts: Node[] = [
    element("h2", {}, ["What more can be checked"]),
    element(
      "ul",
      { class: "checklist", "aria-label": "Checklist" },
      checklist.map((item) => checklistItem(item, actions)),
    ),
    exactRecord(checked),
  ];
  const hasTools = verdict === "valid" && draw !== null;
  if (hasTools) {
    parts.push(element("details", {}, [element("summary", {}, ["The rules of this draw"]), ruleList(draw.rules)]));
    parts.push(explanation(background, draw.id));
  }
  const table = await background.ask("table");
  if (!table) return parts;

  const heading = HEADINGS[table.holds];
  parts.push(element("h2", {}, [heading]));
  if (hasTools && table.holds === "result") parts.push(...resultTools(background, draw.id));
  const named = table.holds === "draws" ? (id: string): Node => button(id, () => actions.showDraw(id)) : undefined;
  return [...parts, await pagedTable(background, table, heading, named)];
}
