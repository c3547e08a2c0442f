import type { KindName, Outcome, OutcomeOf, Problem, ProblemOf } from "../../shared/kinds/registry.ts";
import { apportionmentPages } from "./apportionment/pages.tsx";
import type { KindPages } from "./pages.ts";
import { panelPages } from "./panel/pages.tsx";
import { placementPages } from "./placement/pages.tsx";
import { rankingPages } from "./ranking/pages.tsx";
import { sharesPages } from "./shares/pages.tsx";

export const PAGES: { [Name in KindName]: KindPages<ProblemOf<Name>, OutcomeOf<Name>> } = {
  apportionment: apportionmentPages,
  ranking: rankingPages,
  shares: sharesPages,
  placement: placementPages,
  panel: panelPages,
};

export function pagesOf(problem: Problem): KindPages<Problem, Outcome> {
  return PAGES[problem.kind];
}
