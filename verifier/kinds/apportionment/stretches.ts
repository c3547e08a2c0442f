import { drawnOrder } from "../../../shared/kinds/apportionment/draw.ts";
import { type ApportionmentProblem, expectedOf, type Unit } from "../../../shared/kinds/apportionment/expected.ts";
import { type Stretch, stretchesAlong } from "../stretches.ts";

/** Each unit with its stretch of the running sum, in drawn order. */
export function* stretchesOf(
  problem: ApportionmentProblem,
  seed: string,
): Generator<Stretch & { readonly unit: Unit }> {
  for (const stretch of stretchesAlong(expectedOf(problem), drawnOrder(problem.units, seed), seed)) {
    yield { unit: problem.units[stretch.index] as Unit, ...stretch };
  }
}
