import { type Applications, applicationsOf } from "./applications.ts";
import { placeByChoice } from "./by-choice.ts";
import { placeInTurn } from "./in-turn.ts";
import { drawNumbers, type Listed, type PoolResult, type Randomness, randomnessOf } from "./numbers.ts";
import type { PlacementOutcome, PlacementProblem, Pool } from "./problem.ts";

/** A placement from start to finish (protocol §3): draw the lottery numbers, then fill the pools by the rule. */
export function place(problem: PlacementProblem, applications: Applications, randomness: Randomness): PoolResult[] {
  const lines = drawNumbers(problem, applications, randomness);
  if (problem.rule === "in-turn") return placeInTurn(problem, lines);
  return placeByChoice(problem, lines, applications.firstChoices);
}

export function drawPlacement(problem: PlacementProblem, seed: string): PlacementOutcome {
  const names = (list: readonly Listed[]): string[] => list.map(({ applicant }) => applicant.name);
  const pools = place(problem, applicationsOf(problem), randomnessOf(seed)).map(({ placed, waiting }, pool) => ({
    name: (problem.pools[pool] as Pool).name,
    placed: names(placed),
    waiting: names(waiting),
  }));
  return { kind: "placement", pools };
}
