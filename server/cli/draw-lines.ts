import { kindOf, type Outcome, type Problem } from "../../shared/lottery/kinds.ts";
import { factLines } from "../../verifier/node/terminal.ts";
import type { Notice } from "../draws/notice.ts";
import type { DrawStatus } from "../draws/status.ts";
import { allot, type Globals } from "./command.ts";
import { tableLines } from "./table.ts";

/** The parts of a draw that several commands print. */

export function noticeLines({ facts, command }: Notice): string[] {
  return ["NOTICE OF A PUBLIC DRAW", "", ...factLines(facts), "", "Anybody can check the result with:", `  ${command}`];
}

export function resultLines(problem: Problem, outcome: Outcome, whereAll: string): string[] {
  return tableLines(kindOf(problem).table(problem, outcome), whereAll);
}

/** What the official should do next about a draw. */
export function nextStep(globals: Globals, draw: DrawStatus): string {
  const { id, drand } = draw;
  const exporting = allot(globals, `export ${id} --out ${id}.jsonl`);
  if (draw.status === "drawn") return `publish the transcript, so that anybody can check the result: ${exporting}`;
  if (draw.status === "cancelled") {
    return `publish the transcript (${exporting}). To try again, get new cards and announce with --replaces ${id}.`;
  }
  const drawing = allot(globals, `draw ${id}`);
  if (draw.ready) return `make the draw: ${drawing}`;
  const atRound = drand ? `at ${drand.time} or later, make the draw: ${drawing}` : "";
  if (!draw.takesReveals) return atRound;
  return (
    `send ${draw.awaited.join(", ")} the transcript (${exporting}), and log each reveal that comes back` +
    `${drand ? ` before ${draw.deadline}` : ""} (${allot(globals, "accept REVEALFILE")}).${drand ? ` Then, ${atRound}` : ""}`
  );
}
