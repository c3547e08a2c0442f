import { type ApportionmentProblem, totalPopulation } from "../../../shared/kinds/apportionment/expected.ts";
import { hashLines } from "../../wording/hashes.ts";
import { explainUniform, stretchSentence } from "../stretches.ts";
import { stretchesOf } from "./stretches.ts";

export function* explainSeats(problem: ApportionmentProblem, seed: string): Generator<string> {
  yield* explainUniform(seed);
  yield `A quota is ${problem.seats} × population / ${totalPopulation(problem.units)}. Expected seats are the quotas unless one is below its minimum; then the rule, ${problem.rule}, adjusts them.`;
  yield "Take the units by ascending ticket. Starting from U, add each one's fraction of a seat. A unit whose stretch of the sum holds a whole number gets one more seat.";
  for (const stretch of stretchesOf(problem, seed)) {
    yield "";
    yield* hashLines("ticket", seed, stretch.unit.name);
    yield `${stretch.position + 1}. ${stretch.unit.name}: ${stretchSentence(stretch)}`;
  }
}
