import type { Entrant, RankingProblem } from "../../../shared/kinds/ranking/rules.ts";
import type { Fraction } from "../../../shared/lottery/fraction.ts";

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
  /** In the order in which they are served. */
  readonly tiers: readonly TierOdds[];
}

/** A weight, and how many entrants have it. */
type Group = readonly [weight: number, entrants: number];

const ESTIMATE_PARTS = 1e12;

/** Up to this many ways of having drawn so many of each weight, all of them are followed. */
const FEW_STATES = 2_000;

/** Draws the places one by one, keeping the chance of every way that the draw may have gone so far. */
function follow(groups: readonly Group[], places: number): number[] {
  const wins = groups.map(() => 0);
  let states = new Map([["", { drawn: groups.map(() => 0), chance: 1 }]]);
  for (let place = 0; place < places; place++) {
    const next: typeof states = new Map();
    for (const { drawn, chance } of states.values()) {
      const tickets = groups.map(([weight, entrants], group) => weight * (entrants - (drawn[group] as number)));
      const inDrum = tickets.reduce((total, each) => total + each);
      for (const [group, own] of tickets.entries()) {
        if (own === 0) continue;
        const after = drawn.with(group, (drawn[group] as number) + 1);
        const state = next.get(after.join()) ?? { drawn: after, chance: 0 };
        next.set(after.join(), state);
        state.chance += (chance * own) / inDrum;
        wins[group] = (wins[group] as number) + (chance * own) / inDrum;
      }
    }
    states = next;
  }
  return groups.map(([, entrants], group) => (wins[group] as number) / entrants);
}

/**
 * An entrant of weight w has a ticket below t with chance 1 − (1 − t)^w. This takes the t below which
 * `places` entrants are expected (Rosén's approximation for successive sampling), and finds it by halving.
 */
function approximate(groups: readonly Group[], places: number): number[] {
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

/** The approximation is poor for a handful of places, which is where the draw can be followed. */
function estimate(groups: readonly Group[], places: number): number[] {
  if (places === 1) {
    const tickets = groups.reduce((total, [weight, entrants]) => total + weight * entrants, 0);
    return groups.map(([weight]) => weight / tickets);
  }
  const states = groups.reduce((product, [, entrants]) => product * (1 + Math.min(entrants, places)), 1);
  return states <= FEW_STATES ? follow(groups, places) : approximate(groups, places);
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
  return { tiers };
}

export function oddsByEntrant({ tiers }: RankingOdds): (entrant: Entrant) => WeightOdds {
  const byGroup = new Map(
    tiers.flatMap(({ tier, weights }) => weights.map((odds) => [`${tier} ${odds.weight}`, odds] as const)),
  );
  return ({ tier, weight }) => byGroup.get(`${tier} ${weight}`) as WeightOdds;
}
