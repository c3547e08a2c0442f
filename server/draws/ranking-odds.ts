import type { Fraction } from "../../shared/lottery/fraction.ts";
import type { RankingProblem } from "../../shared/lottery/ranking.ts";

export interface WeightOdds {
  readonly weight: number;
  readonly entrants: number;
  /** Of winning, for each entrant of this weight in this tier. */
  readonly chance: Fraction;
  /** If not, the chance is an estimate and must be labelled so. */
  readonly isExact: boolean;
}

export interface TierOdds {
  readonly tier: number;
  readonly entrants: number;
  readonly tickets: number;
  /** After every entrant of the tiers before it has one. */
  readonly placesLeft: number;
  /** Lightest first. */
  readonly weights: readonly WeightOdds[];
}

export interface RankingOdds {
  readonly kind: "ranking";
  /** In the order in which they are served. */
  readonly tiers: readonly TierOdds[];
}

/** A weight, and how many entrants have it. */
type Group = readonly [weight: number, entrants: number];

const ESTIMATE_PARTS = 1e12;

/**
 * An entrant of weight w has a ticket below t with chance 1 − (1 − t)^w. The estimate takes the t below which
 * `places` entrants are expected (Rosén's approximation for successive sampling), and finds it by halving.
 */
function estimate(groups: readonly Group[], places: number): number[] {
  const chance = (weight: number, t: number): number => -Math.expm1(weight * Math.log1p(-t));
  let [low, high] = [0, 1];
  for (let step = 0; step < 80; step++) {
    const t = (low + high) / 2;
    const winners = groups.reduce((total, [weight, entrants]) => total + entrants * chance(weight, t), 0);
    if (winners < places) low = t;
    else high = t;
  }
  return groups.map(([weight]) => chance(weight, low));
}

function tierOdds(tier: number, groups: readonly Group[], placesLeft: number): TierOdds {
  const entrants = groups.reduce((total, [, count]) => total + count, 0);
  const tickets = groups.reduce((total, [weight, count]) => total + weight * count, 0);
  const isExact = groups.length === 1 || placesLeft === 0 || placesLeft >= entrants;
  const estimates = isExact ? [] : estimate(groups, placesLeft);
  const weights = groups.map(([weight, count], index) => {
    // An estimate never says "never" or "certain".
    const parts = Math.min(ESTIMATE_PARTS - 1, Math.max(1, Math.round((estimates[index] ?? 0) * ESTIMATE_PARTS)));
    const [numerator, denominator] = isExact ? [Math.min(placesLeft, entrants), entrants] : [parts, ESTIMATE_PARTS];
    const chance = { numerator: BigInt(numerator), denominator: BigInt(denominator) };
    return { weight, entrants: count, chance, isExact };
  });
  return { tier, entrants, tickets, placesLeft, weights };
}

export function rankingOdds({ entrants, winners }: RankingProblem): RankingOdds {
  const counts = new Map<number, Map<number, number>>();
  for (const { tier, weight } of entrants) {
    const weights = counts.get(tier) ?? new Map<number, number>();
    counts.set(tier, weights.set(weight, (weights.get(weight) ?? 0) + 1));
  }
  const byKey = ([a]: readonly [number, unknown], [b]: readonly [number, unknown]): number => a - b;
  let placesLeft = winners;
  const tiers = [...counts].sort(byKey).map(([tier, weights]) => {
    const odds = tierOdds(tier, [...weights].sort(byKey), placesLeft);
    placesLeft = Math.max(0, placesLeft - odds.entrants);
    return odds;
  });
  return { kind: "ranking", tiers };
}
