import type { ApportionmentProblem } from "../../shared/kinds/apportionment/expected.ts";
import type { SharesProblem } from "../../shared/kinds/shares/expected.ts";
import { shares } from "../../shared/kinds/shares/rules.ts";
import { isObject } from "../../shared/shapes.ts";

/** The kinds of problem that are drawn by Grimmett's rounding, and so have expected seats. */
export type SeatsProblem = ApportionmentProblem | SharesProblem;

/** Checks a problem of the kind `shares` as the ledger would, and leaves any other document to `parseOther`. */
export function parseSeats(document: unknown, parseOther: (document: unknown) => ApportionmentProblem): SeatsProblem {
  return isObject(document) && document.kind === "shares" ? shares.parse(document) : parseOther(document);
}

/** The same units and minimums, with no maximums and no groups. */
export function unbounded(problem: SeatsProblem): ApportionmentProblem {
  if (problem.kind === "apportionment") return problem;
  const units = problem.units.map(({ minimum, name, size }) => ({ minimum, name, population: size }));
  return { kind: "apportionment", rule: "equal", seats: problem.seats, units };
}

export function maximumOf(problem: SeatsProblem, index: number): number | null {
  return problem.kind === "shares" ? (problem.units[index]?.maximum ?? null) : null;
}
