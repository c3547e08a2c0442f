import type { ApportionmentProblem, Unit } from "../../shared/kinds/apportionment/expected.ts";
import { type Fraction, formatFraction, type Shares, shareAt } from "../../shared/lottery/fraction.ts";
import { type Exact, expectedIfFeasible, isLess, nearestWhole } from "./exact.ts";
import { allocate, type Method, seatRanges } from "./fixed.ts";

/** The three paradoxes of the paper's §5, defined once for a fixed method's seats and the lottery's expected seats. */

/** A gain or a loss that holds however any tie is settled. */
export interface Change<Seats> {
  name: string;
  before: Seats;
  after: Seats;
}

/** The fewest and the most seats of each unit, which differ only in a tie. */
interface SeatRanges {
  readonly least: Shares;
  readonly most: Shares;
}

export interface Scheme<Seats> {
  /** Null if the scheme has no answer to this problem. */
  ranges(problem: ApportionmentProblem): SeatRanges | null;
  show(seats: Fraction): Seats;
}

export function fixedScheme(method: Method): Scheme<number> {
  const shares = (seats: readonly number[]): Shares => ({ numerators: seats.map(BigInt), denominator: 1n });
  return {
    ranges(problem) {
      const { least, most } = seatRanges(allocate(problem, method));
      return { least: shares(least), most: shares(most) };
    },
    show: ({ numerator }) => Number(numerator),
  };
}

export const lotteryScheme: Scheme<Exact> = {
  ranges(problem) {
    const expected = expectedIfFeasible(problem);
    return expected && { least: expected, most: expected };
  },
  show: formatFraction,
};

/** A unit that is in two problems, and its place in each. */
interface Link {
  readonly name: string;
  readonly before: number;
  readonly after: number;
}

interface Move<Seats> {
  readonly link: Link;
  readonly change: Change<Seats>;
}

function movesOf<Seats>(
  { show }: Scheme<Seats>,
  links: readonly Link[],
  before: SeatRanges,
  after: SeatRanges,
): { losses: Move<Seats>[]; gains: Move<Seats>[] } {
  const losses: Move<Seats>[] = [];
  const gains: Move<Seats>[] = [];
  const move = (link: Link, from: Fraction, to: Fraction): Move<Seats> => ({
    link,
    change: { name: link.name, before: show(from), after: show(to) },
  });
  for (const link of links) {
    const [leastBefore, mostAfter] = [shareAt(before.least, link.before), shareAt(after.most, link.after)];
    const [mostBefore, leastAfter] = [shareAt(before.most, link.before), shareAt(after.least, link.after)];
    if (isLess(mostAfter, leastBefore)) losses.push(move(link, leastBefore, mostAfter));
    if (isLess(mostBefore, leastAfter)) gains.push(move(link, mostBefore, leastAfter));
  }
  return { losses, gains };
}

/** A loss when the house grows from `house` seats to one more. */
export type AlabamaCase<Seats> = Change<Seats> & { house: number };

/** `unanswered` lists the sizes from `from` to `to` for which the scheme has no answer. */
export function alabamaParadox<Seats>(
  scheme: Scheme<Seats>,
  problem: ApportionmentProblem,
  { from, to }: { from: number; to: number },
  step: () => void,
): { cases: AlabamaCase<Seats>[]; unanswered: number[] } {
  const cases: AlabamaCase<Seats>[] = [];
  const unanswered: number[] = [];
  let smaller: SeatRanges | null = null;
  for (let seats = from; seats <= to; seats++) {
    const larger = scheme.ranges({ ...problem, seats });
    if (!larger) unanswered.push(seats);
    for (const [index, { name }] of problem.units.entries()) {
      if (!smaller || !larger) break;
      const [before, after] = [shareAt(smaller.least, index), shareAt(larger.most, index)];
      if (isLess(after, before)) {
        cases.push({ house: seats - 1, name, before: scheme.show(before), after: scheme.show(after) });
      }
    }
    smaller = larger;
    step();
  }
  return { cases, unanswered };
}

/** Two problems, and the units that they have in common. */
interface Pair {
  readonly earlier: ApportionmentProblem;
  readonly later: ApportionmentProblem;
  readonly links: readonly Link[];
  /** The places in `later` of the units that `earlier` lacks. */
  readonly newcomers: readonly number[];
}

export function pairOf(earlier: ApportionmentProblem, later: ApportionmentProblem): Pair {
  const places = new Map(earlier.units.map(({ name }, index) => [name, index]));
  const links: Link[] = [];
  const newcomers: number[] = [];
  later.units.forEach(({ name }, after) => {
    const before = places.get(name);
    if (before === undefined) newcomers.push(after);
    else links.push({ name, before, after });
  });
  return { earlier, later, links, newcomers };
}

/** The loser grew faster than the gainer. Of several such gainers, this is the one that grew least. */
export interface PopulationCase<Seats> {
  loser: Change<Seats>;
  gainer: Change<Seats>;
}

/** A unit whose minimum changed is left out: the law moved its seats. Null if the scheme has no answer. */
export function populationParadox<Seats>(scheme: Scheme<Seats>, pair: Pair): PopulationCase<Seats>[] | null {
  const [before, after] = [scheme.ranges(pair.earlier), scheme.ranges(pair.later)];
  if (!before || !after) return null;
  const was = (link: Link): Unit => pair.earlier.units[link.before] as Unit;
  const is = (link: Link): Unit => pair.later.units[link.after] as Unit;
  const growth = ({ link }: Move<Seats>): Fraction => ({
    numerator: BigInt(is(link).population),
    denominator: BigInt(was(link).population),
  });
  const links = pair.links.filter((link) => was(link).minimum === is(link).minimum);
  const { losses, gains } = movesOf(scheme, links, before, after);
  if (gains.length === 0) return [];
  const slowest = gains.reduce((least, gain) => (isLess(growth(gain), growth(least)) ? gain : least));
  return losses
    .filter((loss) => isLess(growth(slowest), growth(loss)))
    .map((loss) => ({ loser: loss.change, gainer: slowest.change }));
}

/**
 * Compares the later problem with itself less the newcomers and the seats that they get, so that no change in
 * population can be mistaken for this paradox. Gives the losers and then the gainers, if there are both.
 * Null if the scheme has no answer.
 */
export function newStateParadox<Seats>(scheme: Scheme<Seats>, pair: Pair): Change<Seats>[] | null {
  const { later, links, newcomers } = pair;
  const after = scheme.ranges(later);
  if (!after) return null;
  const numerator = newcomers.reduce((total, index) => total + (after.least.numerators[index] as bigint), 0n);
  const seats = later.seats - nearestWhole({ numerator, denominator: after.least.denominator });
  const units = links.map((link) => later.units[link.after] as Unit);
  if (seats === 0 || units.every((unit) => unit.population === 0)) return [];
  const before = scheme.ranges({ ...later, seats, units });
  if (!before) return null;
  const renumbered = links.map((link, index) => ({ ...link, before: index }));
  const { losses, gains } = movesOf(scheme, renumbered, before, after);
  return losses.length > 0 && gains.length > 0 ? [...losses, ...gains].map(({ change }) => change) : [];
}
