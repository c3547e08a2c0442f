import { type ApportionmentProblem, totalPopulation } from "../../../shared/kinds/apportionment/expected.ts";
import { formatDecimal } from "../../../shared/lottery/fraction.ts";
import { uniformOf } from "../../../shared/lottery/rounding.ts";
import { hashLines } from "../../wording/hashes.ts";
import { stretchesOf, stretchSentence } from "./stretches.ts";

export function* explainSeats(problem: ApportionmentProblem, seed: string): Generator<string> {
  yield "U is this hash, read as a number, over 2^256:";
  yield* hashLines("uniform", seed);
  yield `U = ${formatDecimal(uniformOf(seed), 12)}`;
  yield "";
  yield `A quota is ${problem.seats} × population / ${totalPopulation(problem.units)}. Expected seats are the quotas unless one is below its minimum; then the rule, ${problem.rule}, adjusts them.`;
  yield "Take the units by ascending ticket. Starting from U, add each one's fraction of a seat. A unit whose stretch of the sum holds a whole number gets one more seat.";
  for (const stretch of stretchesOf(problem, seed)) {
    yield "";
    yield* hashLines("ticket", seed, stretch.unit.name);
    yield `${stretch.position + 1}. ${stretch.unit.name}: ${stretchSentence(stretch)}`;
  }
}
