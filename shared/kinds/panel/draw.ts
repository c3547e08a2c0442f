import { uniformOf } from "../../lottery/rounding.ts";
import type { ListedPanel, Member, PanelProblem } from "./problem.ts";

/** The draw of one panel from the list, and the chances that the list gives (protocol §3). */

export interface PanelOutcome {
  kind: "panel";
  members: string[];
  panel: number;
}

/** T. It is at most 10^14, so this sum and those below are exact. */
export function totalTickets(panels: readonly ListedPanel[]): number {
  return panels.reduce((total, panel) => total + panel.tickets, 0);
}

/** For each member, the tickets of the panels that they are on. Their chance is that over T. */
export function memberTickets({ members, panels }: Pick<PanelProblem, "members" | "panels">): number[] {
  const tickets = members.map(() => 0);
  for (const panel of panels) {
    for (const index of panel.members) tickets[index] = (tickets[index] as number) + panel.tickets;
  }
  return tickets;
}

/** ⌊U·T⌋, and the panel that holds that ticket, with the number of its first. Tickets are counted from 0. */
export function drawnTicket(
  panels: readonly ListedPanel[],
  seed: string,
): { ticket: number; panel: number; first: number } {
  const { numerator, denominator } = uniformOf(seed);
  const ticket = Number((numerator * BigInt(totalTickets(panels))) / denominator);
  let first = 0;
  for (const [panel, { tickets }] of panels.entries()) {
    if (ticket < first + tickets) return { ticket, panel, first };
    first += tickets;
  }
  throw new Error("U is below 1, so some panel holds the ticket.");
}

export function drawPanel({ members, panels }: PanelProblem, seed: string): PanelOutcome {
  const { panel } = drawnTicket(panels, seed);
  const names = (panels[panel] as ListedPanel).members.map((index) => (members[index] as Member).name);
  return { kind: "panel", members: names, panel };
}

/** Whether `tickets` of `total` is less than a tenth of an equal chance, which is `size` over the number of members. */
export function isLowChance({ members, size }: PanelProblem, tickets: number, total: number): boolean {
  return 10n * BigInt(tickets) * BigInt(members.length) < BigInt(size) * BigInt(total);
}
