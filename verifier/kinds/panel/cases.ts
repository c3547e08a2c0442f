import type { PanelOutcome } from "../../../shared/kinds/panel/draw.ts";
import type { Member, PanelProblem } from "../../../shared/kinds/panel/problem.ts";
import { formatFraction } from "../../../shared/lottery/fraction.ts";
import { counted, grouped, listed } from "../../../shared/text.ts";
import type { Drawn, EntryCases, ResultCases } from "../view.ts";
import { chancesOf, chanceText, rangeText } from "./chances.ts";
import { ticketLines } from "./explain.ts";
import { seatedRows } from "./quotas.ts";

/** One volunteer's case, before the draw and after it. */

export function resultWord(isSeated: boolean): string {
  return isSeated ? "selected" : "not selected";
}

/** How many volunteers each household has. */
export function householdSizes({ members }: Pick<PanelProblem, "members">): Map<number | null, number> {
  const sizes = new Map<number | null, number>();
  for (const { household } of members) if (household !== null) sizes.set(household, (sizes.get(household) ?? 0) + 1);
  return sizes;
}

export function volunteerEntries(problem: PanelProblem): EntryCases {
  const { categories, members, size } = problem;
  const households = householdSizes(problem);
  return {
    entry(row) {
      const { name, values, household } = members[row] as Member;
      const counts = listed(values.map((value, at) => `“${value}” for ${categories[at]?.name}`));
      const others = (households.get(household) ?? 1) - 1;
      const entered = `${name} is entered for a panel of ${grouped(size)}${counts && `, as ${counts}`}.`;
      if (others === 0) return entered;
      return `${entered} Their household has ${counted(others, "other volunteer")}, and can have one seat at most.`;
    },
    chance(row) {
      const chances = chancesOf(problem);
      if (chances.tickets[row] === 0) return "They are on none of the listed panels, so they cannot be selected.";
      const range = rangeText(chances);
      const others = range.startsWith("from") ? `The volunteers' chances run ${range}.` : "So is every volunteer's.";
      return `The chance of a seat is ${chanceText(chances.of(row))}. ${others}`;
    },
  };
}

export function volunteerResults(problem: PanelProblem, { seed, outcome }: Drawn<PanelOutcome>): ResultCases {
  const { members, panels, size } = problem;
  const seated = seatedRows(problem, outcome);
  const chances = chancesOf(problem);
  const stakes = `There ${size === 1 ? "was" : "were"} ${counted(size, "seat")} and ${counted(members.length, "volunteer")}.`;

  function sentence(row: number): string {
    const chance =
      chances.tickets[row] === 0
        ? "They were on none of the listed panels, so they had no chance."
        : `Their chance was ${chanceText(chances.of(row))}.`;
    return `${members[row]?.name} was ${resultWord(seated.has(row))} for the panel. ${stakes} ${chance}`;
  }

  return {
    sentence,
    fields: (row) => ({ result: resultWord(seated.has(row)), pool: "", position: null }),
    working(row) {
      const { name, values, household } = members[row] as Member;
      const [tickets, selected] = [chances.tickets[row] as number, seated.has(row)];
      const on = panels.filter((panel) => panel.members.includes(row)).length;
      const chance = formatFraction(chances.of(row));
      return {
        data: { name, values, household, panels: on, tickets, chance, selected },
        lines: [
          sentence(row),
          `${name} is on ${counted(on, "listed panel")}, with ${counted(tickets, "ticket")} of ${grouped(chances.total)}.`,
          ...ticketLines(problem, seed),
          `${name} is ${selected ? "on" : "not on"} that panel.`,
        ],
      };
    },
  };
}
