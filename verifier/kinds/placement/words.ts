import type { PlacementProblem, Pool } from "../../../shared/kinds/placement/problem.ts";

/** What a tier is called: its announced name, or "Priority 3" if it has none. */
export function tierName({ tiers }: PlacementProblem, tier: number): string {
  return tiers[tier - 1] ?? `Priority ${tier}`;
}

/** A name inside a sentence. Names such as "K, low income" and "3" cannot be read there without quotation marks. */
export function named(name: string): string {
  return /^\p{L}[^,.;:]*$/u.test(name) ? name : `“${name}”`;
}

/** The different tiers that the applicants have, from the one that is served first. */
export function tiersInUse({ applicants }: PlacementProblem): number[] {
  const tiers = new Set<number>();
  for (const { choices } of applicants) for (const { tier } of choices) tiers.add(tier);
  return [...tiers].sort((a, b) => a - b);
}

/** `the priority “In district”`. */
export function priorityInWords(problem: PlacementProblem, tier: number): string {
  return tier > problem.tiers.length ? `priority ${tier}` : `the priority “${tierName(problem, tier)}”`;
}

export function poolName({ pools }: PlacementProblem, pool: number): string {
  return (pools[pool] as Pool).name;
}

export function hasWeights({ applicants }: PlacementProblem): boolean {
  return applicants.some(({ weight }) => weight !== applicants[0]?.weight);
}

/** Whether the applicants differ in priority, or can come to. */
export function hasPriorities(problem: PlacementProblem): boolean {
  return tiersInUse(problem).length > 1 || (problem.families?.tier ?? null) !== null;
}
