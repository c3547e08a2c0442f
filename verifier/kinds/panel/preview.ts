import type { Member, PanelProblem } from "../../../shared/kinds/panel/problem.ts";
import { formatFraction } from "../../../shared/lottery/fraction.ts";
import { counted, listed, quote } from "../../../shared/text.ts";
import { type Odds, rowsFrom, type Section } from "../view.ts";
import { bandsOf, chancesOf, chanceText, ratio } from "./chances.ts";
import { quotaFigures, quotaText, shareText } from "./quotas.ts";

/** The quotas beside the pool, and the chances that the list gives. */

export function chancesSentence(problem: PanelProblem): string {
  const { lowest, highest } = chancesOf(problem);
  const equal = chanceText(ratio(problem.size, problem.members.length));
  const [from, to] = [chanceText(lowest), chanceText(highest)];
  if (from === to) return `Every volunteer has a chance of ${from}.`;
  return `The lowest chance is ${from} and the highest is ${to}. With no quotas, each would be ${equal}.`;
}

function sections(problem: PanelProblem): Section[] {
  const { members, panels } = problem;
  const chances = chancesOf(problem);
  const quotas = quotaFigures(problem, null).map((each) => {
    return [each.category, each.name, quotaText(each), shareText(each.volunteers, members.length)];
  });
  const unlisted = chances.unlisted.map((row) => quote((members[row] as Member).name));
  const bands = bandsOf(chances).map(({ label, volunteers }) => [label, volunteers]);
  const noChance = `${counted(unlisted.length, "volunteer is", "volunteers are")} on no panel, and cannot be drawn`;
  return [
    ...(quotas.length > 0 ? [{ table: rowsFrom(["category", "value", "seats", "volunteers"], quotas) }] : []),
    {
      text: `The list has ${counted(panels.length, "panel")}. ${chancesSentence(problem)}`,
      table: rowsFrom(["chance of a seat", "volunteers"], bands),
    },
    ...(unlisted.length > 0 ? [{ text: `${noChance}: ${listed(unlisted, 100)}.`, isWarning: true }] : []),
  ];
}

export function panelPreview(problem: PanelProblem): Odds {
  const chances = chancesOf(problem);
  return {
    sections: () => sections(problem),
    json: () => ({
      panels: problem.panels.length,
      tickets: chances.total,
      lowest: formatFraction(chances.lowest),
      highest: formatFraction(chances.highest),
      quotas: quotaFigures(problem, null).map(({ category, name, minimum, maximum, volunteers }) => {
        return { category, value: name, minimum, maximum, volunteers };
      }),
      members: problem.members.map(({ name }, row) => ({ name, chance: formatFraction(chances.of(row)) })),
    }),
  };
}
