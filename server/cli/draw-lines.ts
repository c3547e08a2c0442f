import type { Outcome, Problem } from "../../shared/kinds/registry.ts";
import { counted } from "../../shared/text.ts";
import { viewOf } from "../../verifier/kinds/registry.ts";
import { factLines, notice } from "../../verifier/terminal/terminal.ts";
import { inZone, type When } from "../../verifier/wording/times.ts";
import type { Notice } from "../draws/notice.ts";
import type { DrawStatus } from "../draws/status.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { settingsOf } from "../ledger/settings.ts";
import type { WitnessState } from "../remote/witness-list.ts";
import { allot, type Globals } from "./command.ts";
import { tableLines } from "./table.ts";

/** The parts of a draw that several commands print. */

/** Times in the office's zone, with UTC beside them. An office that has named no zone gets them as the ledger has them. */
export function officeTime(ledger: Ledger): When {
  const { timeZone } = settingsOf(ledger);
  return (time) => (timeZone ? inZone(time, timeZone) : time);
}

export function noticeLines({ facts, command }: Notice, link: string | null = null): string[] {
  const keep =
    link === null
      ? []
      : ["Keep this link. Whoever has it before the draw can check that the list was fixed in time:", `  ${link}`, ""];
  return [
    "NOTICE OF A PUBLIC DRAW",
    "",
    ...factLines(facts),
    "",
    ...keep,
    "Anybody can check the result with:",
    `  ${command}`,
  ];
}

export function resultLines(problem: Problem, outcome: Outcome, whereAll: string): string[] {
  return tableLines(viewOf(problem).resultTable(problem, outcome), whereAll);
}

export function noticeTiming({ id, timing }: DrawStatus, ledger: Ledger): void {
  if (!timing) return;
  const ownDate = ` Whoever has the draw's link by ${officeTime(ledger)(timing.by)} is their own witness.`;
  notice(
    "",
    `Timing of "${id}": ${timing.message}${timing.provenBy.length + timing.awaited.length === 0 ? ownDate : ""}`,
  );
}

export function witnessLines({ name, state, cosigned, trouble }: WitnessState): string[] {
  const progress = { current: "is up to date", behind: "is behind", alarm: "has raised an ALARM" }[state];
  const last = cosigned ? `${counted(cosigned.size, "entry", "entries")} at ${cosigned.time}` : "nothing yet";
  return [
    `The witness ${name} ${progress}. It has cosigned ${last}.`,
    ...(trouble ? [`  ${trouble.time}: ${trouble.message}`] : []),
  ];
}

/** What the official should do next about a draw. */
export function nextStep(globals: Globals, draw: DrawStatus, ledger: Ledger): string {
  const [{ timing }, when] = [draw, officeTime(ledger)];
  if (timing?.state !== "pending" || timing.awaited.length === 0) return ownStep(globals, draw, when);
  const remedy = allot(globals, "witness sync");
  return `get the timing proven${draw.status === "open" ? ` by ${when(timing.by)}` : ""} (${remedy}). Then ${ownStep(globals, draw, when)}`;
}

function ownStep(globals: Globals, draw: DrawStatus, when: When): string {
  const { id, drand } = draw;
  const exporting = allot(globals, `export ${id} --out ${id}.jsonl`);
  if (draw.status === "drawn") {
    return `publish the result, so that anybody can check it: the site (${allot(globals, "publish FOLDER")}), or just the transcript (${exporting}).`;
  }
  if (draw.status === "cancelled") {
    return `publish the transcript (${exporting}). To try again, get new cards and announce with --replaces ${id}.`;
  }
  const drawing = allot(globals, `draw ${id}`);
  if (draw.ready) return `make the draw: ${drawing}`;
  const atRound = drand ? `at ${when(drand.time)} or later, make the draw: ${drawing}` : "";
  if (!draw.takesReveals) return atRound;
  return (
    `send ${draw.awaited.join(", ")} the transcript (${exporting}), and log each reveal that comes back` +
    `${drand ? ` before ${when(draw.deadline)}` : ""} (${allot(globals, "accept REVEALFILE")}).${drand ? ` Then, ${atRound}` : ""}`
  );
}
