import type { Application } from "./applications.ts";
import { byTier, type PoolResult } from "./numbers.ts";
import type { PlacementProblem } from "./problem.ts";

/**
 * The rule `by-choice` (protocol §3), which is Gale and Shapley's deferred acceptance. Each applicant asks their best
 * pool that has not refused them. A pool keeps the first in its order of those who have asked, and refuses the rest.
 */

class AskedPool {
  private readonly places: number;
  /** Everybody who lists the pool, in its order, and whether each has asked. */
  private readonly inOrder: readonly Application[];
  private readonly hasAsked: boolean[];
  /** Whoever asks from this position or a later one is refused. It only ever moves towards the front. */
  private cutoff: number;
  private kept = 0;

  constructor(places: number, inOrder: readonly Application[]) {
    this.places = places;
    this.inOrder = inOrder;
    this.hasAsked = inOrder.map(() => false);
    this.cutoff = inOrder.length;
    inOrder.forEach((application, position) => {
      application.position = position;
    });
  }

  /** Returns who is refused as a result: the asker, somebody who was kept until now, or nobody. */
  ask(application: Application): Application | null {
    const { position } = application;
    this.hasAsked[position] = true;
    if (position >= this.cutoff) return application;
    if (this.kept < this.places) {
      this.kept++;
      return null;
    }
    // There is now one too many, so the last of them is refused.
    this.cutoff = this.hasAsked.lastIndexOf(true, this.cutoff - 1);
    return this.inOrder[this.cutoff] as Application;
  }

  result(): PoolResult {
    const askers = this.inOrder.filter((_, position) => this.hasAsked[position]);
    return {
      places: this.places,
      placed: askers.slice(0, this.kept),
      waiting: askers.slice(this.kept),
      passedOver: [],
    };
  }
}

/** `lines` has each pool's applications, in the order of their lottery numbers. */
export function placeByChoice(
  problem: PlacementProblem,
  lines: readonly (readonly Application[])[],
  firstChoices: readonly Application[],
): PoolResult[] {
  const pools = problem.pools.map(({ places }, pool) => new AskedPool(places, byTier(lines[pool] as Application[])));
  for (const first of firstChoices) {
    // Whoever is refused asks their next choice at once, until somebody is kept or has no choice left.
    let asking: Application | null = first;
    while (asking) asking = (pools[asking.pool] as AskedPool).ask(asking)?.next ?? null;
  }
  return pools.map((pool) => pool.result());
}
