import { drawnTicket, type PanelOutcome } from "../../../shared/kinds/panel/draw.ts";
import type { ListedPanel, PanelProblem } from "../../../shared/kinds/panel/problem.ts";
import { uniformOf } from "../../../shared/lottery/rounding.ts";
import { counted, grouped } from "../../../shared/text.ts";
import { hashLines } from "../../wording/hashes.ts";
import type { Drawn } from "../view.ts";
import { chancesOf } from "./chances.ts";

/** From the seed to the panel's number. */
export function ticketLines(problem: PanelProblem, seed: string): string[] {
  const { panels } = problem;
  const { total } = chancesOf(problem);
  const { ticket, panel, first } = drawnTicket(panels, seed);
  const last = first + (panels[panel] as ListedPanel).tickets - 1;
  return [
    `The list has ${counted(panels.length, "panel")} with ${counted(total, "ticket")} in all. Panels and tickets are numbered from 0, in the list's order.`,
    ...hashLines("uniform", seed),
    "Multiply that hash by the number of tickets, divide by 2^256, and round down:",
    `python3 -c 'print(0x${uniformOf(seed).numerator.toString(16).padStart(64, "0")} * ${total} >> 256)'`,
    `# ${ticket}`,
    `Ticket ${grouped(ticket)} belongs to panel ${grouped(panel)}, which holds tickets ${grouped(first)} to ${grouped(last)}.`,
  ];
}

export function* explainPanel(problem: PanelProblem, { seed, outcome }: Drawn<PanelOutcome>): Generator<string> {
  yield* ticketLines(problem, seed);
  yield "";
  yield `Panel ${grouped(outcome.panel)} lists these volunteers, by their place in the problem, from 0:`;
  for (const [at, row] of (problem.panels[outcome.panel] as ListedPanel).members.entries()) {
    yield `${row}: ${outcome.members[at]}`;
  }
}
