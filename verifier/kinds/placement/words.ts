import type { PlacementProblem } from "../../../shared/kinds/placement/problem.ts";
import { grouped } from "../../../shared/text.ts";

/** What a tier is called: its announced name, or "Priority 3" if it has none. */
export function tierName({ tiers }: PlacementProblem, tier: number): string {
  return tiers[tier - 1] ?? `Priority ${tier}`;
}

/** "1st", "22nd", "1,013th". */
export function ordinal(position: number): string {
  const isTeen = Math.floor(position / 10) % 10 === 1;
  return `${grouped(position)}${(isTeen ? undefined : ["th", "st", "nd", "rd"][position % 10]) ?? "th"}`;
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
