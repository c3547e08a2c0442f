import type { PanelOutcome } from "../../../shared/kinds/panel/draw.ts";
import type { Member, PanelProblem } from "../../../shared/kinds/panel/problem.ts";
import { counted, grouped, listed } from "../../../shared/text.ts";
import type { KindView } from "../view.ts";
import { householdSizes, resultWord, volunteerEntries, volunteerResults } from "./cases.ts";
import { chancesOf, chanceText, rangeText } from "./chances.ts";
import { explainPanel } from "./explain.ts";
import { panelPreview } from "./preview.ts";
import { quotaText, seatedRows } from "./quotas.ts";

const QUOTAS_SPELLED_OUT = 30;

function rules(problem: PanelProblem): string[] {
  const { categories, members, panels, size } = problem;
  const sharesHousehold = [...householdSizes(problem).values()].some((people) => people > 1);
  return [
    `A panel of ${grouped(size)} is drawn from ${counted(members.length, "volunteer")}.`,
    ...categories.map(({ name, values }) => {
      const quotas = values.map((quota) => `${quotaText(quota)} for “${quota.name}”`);
      return `By ${name}, the seats are ${listed(quotas, QUOTAS_SPELLED_OUT)}.`;
    }),
    ...(sharesHousehold ? ["No two people on the panel are of one household."] : []),
    `The announcement lists ${counted(panels.length, "panel that keeps", "panels that keep")} these rules. Each holds some of the tickets, and one ticket is drawn.`,
    "A volunteer's chance is the share of the tickets that is held by the panels they are on.",
  ];
}

/** Those on the panel, and then the others, each in the problem's order. */
export function seatedFirst(problem: PanelProblem, outcome: PanelOutcome | null): number[] {
  const seated = seatedRows(problem, outcome);
  return [...seated, ...[...problem.members.keys()].filter((row) => !seated.has(row))];
}

export const panelView: KindView<PanelProblem, PanelOutcome> = {
  noun: () => "volunteer",

  summary: (problem) =>
    `a panel of ${grouped(problem.size)} from ${counted(problem.members.length, "volunteer")}, with chances ${rangeText(chancesOf(problem))}`,

  rules,

  problemTable(problem) {
    const { categories, members } = problem;
    const hasHouseholds = members.some(({ household }) => household !== null);
    return {
      columns: ["identifier", "chance", ...categories.map(({ name }) => name), ...(hasHouseholds ? ["household"] : [])],
      nameColumn: 0,
      length: members.length,
      row(row) {
        const { name, values, household } = members[row] as Member;
        return [name, chanceText(chancesOf(problem).of(row)), ...values, ...(hasHouseholds ? [household ?? ""] : [])];
      },
    };
  },

  resultTable(problem, outcome) {
    const { categories, members, size } = problem;
    const order = seatedFirst(problem, outcome);
    return {
      columns: ["identifier", "result", "chance", ...categories.map(({ name }) => name)],
      nameColumn: 0,
      length: members.length,
      row(at) {
        const row = order[at] as number;
        const { name, values } = members[row] as Member;
        return [name, resultWord(at < size), chanceText(chancesOf(problem).of(row)), ...values];
      },
    };
  },

  odds: panelPreview,
  entries: volunteerEntries,
  results: volunteerResults,
  explain: explainPanel,
};
