import type { KindName, Outcome, OutcomeOf, Problem, ProblemOf } from "../../shared/kinds/registry.ts";
import { apportionmentView } from "./apportionment/view.ts";
import { panelView } from "./panel/view.ts";
import { placementView } from "./placement/view.ts";
import { rankingView } from "./ranking/view.ts";
import { sharesView } from "./shares/view.ts";
import type { KindView } from "./view.ts";

const VIEWS: { [Name in KindName]: KindView<ProblemOf<Name>, OutcomeOf<Name>> } = {
  apportionment: apportionmentView,
  ranking: rankingView,
  shares: sharesView,
  placement: placementView,
  panel: panelView,
};

export function viewOf(problem: Problem): KindView<Problem, Outcome> {
  return VIEWS[problem.kind];
}
