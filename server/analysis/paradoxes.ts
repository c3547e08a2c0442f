import * as z from "zod/mini";
import { Violation } from "../../shared/faults.ts";
import {
  type ApportionmentProblem,
  type Rule,
  totalPopulation,
  type Unit,
} from "../../shared/kinds/apportionment/expected.ts";
import { parseApportionment } from "../../shared/kinds/apportionment/rules.ts";
import { parseShape, whole } from "../../shared/shapes.ts";
import { grouped } from "../../shared/text.ts";
import {
  type AlabamaCase,
  alabamaParadox,
  type Change,
  fixedScheme,
  lotteryScheme,
  newStateParadox,
  type PopulationCase,
  pairOf,
  populationParadox,
  type Scheme,
} from "./changes.ts";
import { type Coupling, couplingOf } from "./coupling.ts";
import { type Exact, nearestWhole } from "./exact.ts";
import { type Method, methodsNamed } from "./fixed.ts";
import { DEFAULT_SEED, repeatsFor, type TrialOptions, trialShape } from "./trials.ts";

/** The search for paradoxes, under the fixed methods and the lottery. */

export interface ParadoxOptions extends TrialOptions {
  /** The smallest house to try; the problem's own by default. */
  from?: number;
  /** The largest; by default 50 more, or fewer for a problem of many units. */
  to?: number;
  /** Names as for `apportion`; all six by default. */
  methods?: readonly string[];
  /** A later problem, for the population and new-state paradoxes. Units are matched by name. */
  later?: ApportionmentProblem;
}

/** An empty list means that the paradox was looked for and not found; null, that it could not be looked for. */
export interface Paradoxes<Seats> {
  alabama: AlabamaCase<Seats>[];
  population: PopulationCase<Seats>[] | null;
  newState: Change<Seats>[] | null;
}

export interface ParadoxesReport {
  from: number;
  to: number;
  later: { seats: number; newUnits: string[] } | null;
  methods: Partial<Record<Method, Paradoxes<number>>>;
  /** The same questions, asked of expected seats. */
  lottery: Paradoxes<Exact> & {
    rule: Rule;
    /** Whether no unit's expected seats fall at any step. Null if no two sizes in a row can be drawn. */
    monotone: boolean | null;
    /** The house sizes that cannot be drawn under the rule. */
    infeasible: number[];
  };
  /** Null if the problem's house, or that with one more seat, cannot be drawn. */
  coupling: Coupling | null;
}

const MOST_STEPS = 100_000;

const optionsSchema = z.strictObject({
  ...trialShape,
  from: z.optional(whole(1)),
  to: z.optional(whole(1)),
  methods: z.optional(z.unknown()),
  later: z.optional(z.unknown()),
});

function rangeOf(problem: ApportionmentProblem, options: ParadoxOptions): { from: number; to: number } {
  const { from = problem.seats, to = Math.min(from + repeatsFor(problem, 50, 5), Number.MAX_SAFE_INTEGER) } = options;
  if (to <= from || to - from > MOST_STEPS) {
    throw new Violation(
      "bad-range",
      `The houses run from ${grouped(from)} to ${grouped(to)} seats. The last must be 1 to ${grouped(MOST_STEPS)} ` +
        "seats larger than the first.",
    );
  }
  parseApportionment({ ...problem, seats: from });
  return { from, to };
}

/** The earlier house, and for units that are new their share of seats at the others' rate. */
export function enlargedHouse(earlier: ApportionmentProblem, later: ApportionmentProblem): number {
  const joined = totalPopulation(pairOf(earlier, later).newcomers.map((index) => later.units[index] as Unit));
  const denominator = totalPopulation(later.units) - joined;
  return (
    earlier.seats + (denominator > 0n ? nearestWhole({ numerator: BigInt(earlier.seats) * joined, denominator }) : 0)
  );
}

/**
 * What `allot analyze paradoxes --json` prints.
 * @throws an Error with a `code` if a problem or an option is invalid.
 */
export function findParadoxes(problem: ApportionmentProblem, options: ParadoxOptions = {}): ParadoxesReport {
  const checked = parseApportionment(problem);
  parseShape(optionsSchema, options, "the options");
  const { draws = repeatsFor(checked, 2_000, 10), seed = DEFAULT_SEED, onProgress } = options;
  const range = rangeOf(checked, options);
  const methods = methodsNamed(options.methods);
  const pair = options.later === undefined ? null : pairOf(checked, parseApportionment(options.later));
  if (pair?.links.length === 0) {
    throw new Violation("no-common-units", "The two problems have no name in common. Units are matched by name.");
  }

  const sizes = range.to - range.from + 1;
  let done = 0;
  const step = (): void => onProgress?.(++done, sizes * (methods.length + 1) + draws);
  const search = <Seats>(scheme: Scheme<Seats>): { found: Paradoxes<Seats>; unanswered: number[] } => {
    const { cases, unanswered } = alabamaParadox(scheme, checked, range, step);
    const population = pair && populationParadox(scheme, pair);
    const newState = pair && pair.newcomers.length > 0 ? newStateParadox(scheme, pair) : null;
    return { found: { alabama: cases, population, newState }, unanswered };
  };

  const { found, unanswered } = search(lotteryScheme);
  const gaps = new Set(unanswered);
  const stepsTried = Array.from({ length: sizes - 1 }, (_, at) => range.from + at);
  const wasCompared = stepsTried.some((house) => !gaps.has(house) && !gaps.has(house + 1));
  const monotone = wasCompared ? found.alabama.length === 0 : null;
  return {
    ...range,
    later: pair && {
      seats: pair.later.seats,
      newUnits: pair.newcomers.map((index) => (pair.later.units[index] as Unit).name),
    },
    methods: Object.fromEntries(methods.map((method) => [method, search(fixedScheme(method)).found])),
    lottery: { rule: checked.rule, monotone, infeasible: unanswered, ...found },
    coupling: couplingOf(checked, draws, seed, step),
  };
}
