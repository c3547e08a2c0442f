import * as z from "zod/mini";
import { Violation } from "../../shared/faults.ts";
import type { ApportionmentProblem } from "../../shared/kinds/apportionment/expected.ts";
import { list, parseShape } from "../../shared/shapes.ts";
import { quote } from "../../shared/text.ts";
import { divisorMethod } from "./divisor.ts";
import { hamiltonMethod } from "./hamilton.ts";
import type { SeatsProblem } from "./seats-problem.ts";
import type { Allocation } from "./select.ts";

/** The six fixed methods of the paper's §5. Each takes a valid problem, feasible or not, and ignores its rule. */

export const METHODS = ["adams", "dean", "hill", "webster", "jefferson", "hamilton"] as const;
export type Method = (typeof METHODS)[number];

/** Each method's name, and then the others that it goes by. */
export const METHOD_NAMES: Record<Method, readonly [string, ...string[]]> = {
  adams: ["Adams", "smallest divisors"],
  dean: ["Dean", "harmonic means"],
  hill: ["Hill", "Huntington-Hill", "equal proportions"],
  webster: ["Webster", "Sainte-Laguë", "Schepers", "major fractions"],
  jefferson: ["Jefferson", "D'Hondt", "Hagenbach-Bischoff", "greatest divisors"],
  hamilton: ["Hamilton", "largest remainder", "Hare-Niemeyer", "Vinton"],
};

/** By any of its names, whatever the case, accents, punctuation or plural. */
export function methodNamed(name: unknown): Method {
  const bare = (text: string): string =>
    text
      .normalize("NFD")
      .toLowerCase()
      .replace(/[^a-z]|s$/g, "");
  const isNamed = (method: Method): boolean =>
    typeof name === "string" && METHOD_NAMES[method].some((known) => bare(known) === bare(name));
  const method = METHODS.find(isNamed);
  if (method) return method;
  const known = METHODS.map((each) => `${each} (${METHOD_NAMES[each][1]})`).join(", ");
  throw new Violation("unknown-method", `No method is called ${quote(name)}. The methods are ${known}.`);
}

/** In the order of `METHODS`, each once. No list means all six. */
export function methodsNamed(names: readonly string[] = METHODS): Method[] {
  const named = parseShape(list(z.unknown(), 1, 100), names, "the methods").map(methodNamed);
  return METHODS.filter((method) => named.includes(method));
}

export function allocate(problem: ApportionmentProblem, method: Method): Allocation {
  return method === "hamilton" ? hamiltonMethod(problem) : divisorMethod(problem, method);
}

/** The fewest and the most seats that each unit can have, whichever way a tie is settled. */
export function seatRanges({ seats, tied, contested }: Allocation): { least: number[]; most: number[] } {
  const least = seats.slice();
  const most = seats.slice();
  tied.forEach((index, place) => {
    if (place < contested) least[index] = (seats[index] as number) - 1;
    else most[index] = (seats[index] as number) + 1;
  });
  return { least, most };
}

/** Units with an equal claim to fewer seats than there are of them. */
export interface Tie {
  /** Their names, in the problem's order. */
  units: string[];
  /** How many seats they are tied for. */
  seats: number;
}

export interface MethodResult {
  /** In the problem's order. So that they sum to the house, seats in a tie are counted for its first units. */
  seats: number[];
  /** Empty, or the one tie for the last seats. The method does not settle it: the law must. */
  ties: Tie[];
}

export function methodResult({ units }: SeatsProblem, { seats, tied, contested }: Allocation): MethodResult {
  const names = tied.map((index) => units[index]?.name as string);
  return { seats, ties: contested > 0 ? [{ units: names, seats: contested }] : [] };
}
