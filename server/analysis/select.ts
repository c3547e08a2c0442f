/** Who gets the last places, when each claim can be compared with any other. */

interface Selection {
  /** The claims that win however a tie is settled. */
  readonly won: number[];
  /** The claims level with the weakest winner, that one included, in the order given. */
  readonly level: number[];
  /** The places left for `level`: at least one. They are too few only when there is a tie. */
  readonly places: number;
}

/** After this many poor pivots the rest is sorted, so that no order of rows takes quadratic time. */
const UNSORTED_ROUNDS = 40;

/** Quickselect. `places` is from 1 to the number of claims; `compare` is positive when the first is stronger. */
export function selectStrongest(
  claims: readonly number[],
  places: number,
  compare: (first: number, second: number) => number,
): Selection {
  const won: number[] = [];
  let pool = claims;
  for (let round = 0; ; round++) {
    const pivot = (round < UNSORTED_ROUNDS ? pool : pool.toSorted(compare))[pool.length >> 1] as number;
    const stronger: number[] = [];
    const level: number[] = [];
    const weaker: number[] = [];
    for (const claim of pool) {
      const order = compare(claim, pivot);
      (order > 0 ? stronger : order < 0 ? weaker : level).push(claim);
    }
    if (won.length + stronger.length >= places) {
      pool = stronger;
      continue;
    }
    for (const claim of stronger) won.push(claim);
    if (won.length + level.length >= places) return { won, level, places: places - won.length };
    for (const claim of level) won.push(claim);
    pool = weaker;
  }
}

/** What a fixed method gives. */
export interface Allocation {
  /** In the problem's order, and summing to the house. The first `contested` of `tied` hold a contested seat. */
  readonly seats: number[];
  /** The places in the problem of the units that have an equal claim to one more seat. Empty with no tie. */
  readonly tied: readonly number[];
  /** The seats that they are tied for: fewer than there are of them. */
  readonly contested: number;
}

/** Adds the selected seats to `seats`. Here each claim is a unit's place in the problem. */
export function award(seats: number[], { won, level, places }: Selection): Allocation {
  for (const index of won.concat(level.slice(0, places))) seats[index] = (seats[index] as number) + 1;
  return level.length > places ? { seats, tied: level, contested: places } : { seats, tied: [], contested: 0 };
}
