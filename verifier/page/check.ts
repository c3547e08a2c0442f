import { CannotCheck } from "../../shared/faults.ts";
import { failure } from "../verify.ts";
import { verdictLine } from "../wording/verdict.ts";
import { Background } from "./background.ts";
import { button, element, onSubmit, part, say, type Tone } from "./dom.ts";
import { factList, warningParts } from "./record.ts";
import { pagedTable } from "./table.ts";
import { explanation, resultTools } from "./tools.ts";
import { fieldsOf, transcriptField } from "./transcript-field.ts";
import type { Checked } from "./worker/tasks.ts";

/** The view in which a reader checks a transcript. */

const HEADINGS = { result: "Result", figures: "Announced figures", draws: "Draws in this ledger" };
const NO_TRANSCRIPT = "No verdict yet. Choose a transcript, or drop one on this page.";

function toneOf({ verdict, doubts, unsupplied }: Checked): Tone {
  if (verdict === "invalid") return "bad";
  return verdict === "valid" && doubts.length + unsupplied.length === 0 ? "good" : "doubt";
}

async function reportParts(checked: Checked, background: Background, show: (draw: string) => void): Promise<Node[]> {
  const { facts, table, draw, verdict } = checked;
  const caveats = checked.caveats.map((caveat) => element("p", { class: "hint" }, [caveat]));
  if (facts.length === 0) return caveats;
  const parts = [
    ...warningParts(checked, "h2"),
    element("h2", {}, ["What the file records"]),
    factList(facts),
    ...caveats,
  ];
  const hasTools = verdict === "valid" && draw !== null;
  if (hasTools) parts.push(explanation(background, draw));
  if (!table) return parts;

  const heading = HEADINGS[table.holds];
  parts.push(element("h2", {}, [heading]));
  if (hasTools && table.holds === "result") parts.push(...resultTools(background, draw));
  const named = table.holds === "draws" ? (id: string): Node => button(id, () => show(id)) : undefined;
  return [...parts, await pagedTable(background, table, heading, named)];
}

export function startChecking(view: Element): void {
  const form = part<HTMLFormElement>(view, "form");
  const verdict = part(view, "#verdict");
  const report = part(view, "#report");
  const background = new Background(part(view, "progress"));
  const transcript = transcriptField(form);

  function withdraw(words: string): void {
    background.stop();
    report.replaceChildren();
    say(verdict, "plain", words);
  }

  async function check(): Promise<void> {
    const source = transcript();
    if (source === null) return withdraw(NO_TRANSCRIPT);
    const name = typeof source === "string" ? source : source.name;
    withdraw(`Checking ${name}…`);
    try {
      const checked = await background.ask("check", source, fieldsOf(form));
      const parts = await reportParts(checked, background, showDraw);
      say(verdict, toneOf(checked), checked.line);
      report.replaceChildren(element("p", { class: "hint" }, [`Checked in this browser: ${name}`]), ...parts);
    } catch (error) {
      say(verdict, "doubt", verdictLine(failure(new CannotCheck("unreadable", (error as Error).message)).report));
    }
    verdict.scrollIntoView({ block: "nearest" });
  }

  function showDraw(id: string): void {
    part<HTMLInputElement>(form, "[name=draw]").value = id;
    part<HTMLDetailsElement>(form, "details").open = true;
    form.requestSubmit();
  }

  const changed = (): void =>
    withdraw(transcript() === null ? NO_TRANSCRIPT : "No verdict yet for what you have entered. Press Check.");
  form.addEventListener("input", changed);
  form.addEventListener("reset", () => setTimeout(changed)); // The fields are emptied after the event.
  part(form, "[name=transcript]").addEventListener("change", check);
  onSubmit(form, () => {
    check();
    verdict.focus();
  });
  check();
}
