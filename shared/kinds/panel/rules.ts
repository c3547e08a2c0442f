import { formatFraction } from "../../lottery/fraction.ts";
import { quote } from "../../text.ts";
import type { Kind } from "../kind.ts";
import { drawPanel, isLowChance, memberTickets, type PanelOutcome, totalTickets } from "./draw.ts";
import { type PanelProblem, parsePanelProblem } from "./problem.ts";

export const panel: Kind<PanelProblem, PanelOutcome> = {
  isNewer: ({ rule }) => typeof rule === "string" && rule !== "listed",

  parse: parsePanelProblem,

  draw: drawPanel,

  dispute(claimed, actual) {
    if (claimed.panel !== actual.panel) {
      return `The outcome names panel ${quote(claimed.panel)}; the seed gives panel ${actual.panel}.`;
    }
    const { members } = claimed;
    if (!Array.isArray(members)) return null;
    const index = actual.members.findIndex((member, at) => members[at] !== member);
    if (index < 0) return null;
    return `Seat ${index + 1} is given to ${quote(members[index])}; panel ${actual.panel} gives it to ${quote(actual.members[index])}.`;
  },

  // Another list or other quotas for the same people would be a second try at the same question.
  identity: ({ members, size }) => [`${size}`, ...members.map((member) => `${member.name}\t`)],

  rows: ({ members }) => members,

  chanceRange(problem) {
    const denominator = BigInt(totalTickets(problem.panels));
    const rising = Float64Array.from(memberTickets(problem)).sort();
    const chanceAt = (at: number): string =>
      formatFraction({ numerator: BigInt(rising.at(at) as number), denominator });
    return { lowest: chanceAt(0), highest: chanceAt(-1) };
  },

  warnings(problem) {
    const total = totalTickets(problem.panels);
    const members = memberTickets(problem).filter((tickets) => isLowChance(problem, tickets, total)).length;
    return members > 0 ? [{ code: "low-chance", members }] : [];
  },
};
