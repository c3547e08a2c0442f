import { type Shares, sum } from "./fraction.ts";

/** Quotas and expected seats, in exact integers: Grimmett's §2 and §4, protocol §3. */

export const RULES = ["keep-quota", "equal", "scaled"] as const;
export type Rule = (typeof RULES)[number];

export interface Unit {
  minimum: number;
  name: string;
  population: number;
}

export interface ApportionmentProblem {
  kind: "apportionment";
  rule: Rule;
  seats: number;
  units: Unit[];
}

export function totalPopulation(units: readonly Unit[]): bigint {
  let total = 0n;
  for (const unit of units) total += BigInt(unit.population);
  return total;
}

/** qᵢ = r·πᵢ / Σπ. */
export function quotasOf({ seats, units }: ApportionmentProblem): Shares {
  const house = BigInt(seats);
  return { numerators: units.map((unit) => house * BigInt(unit.population)), denominator: totalPopulation(units) };
}

/** The seats that the rule promises each unit: its minimum and, except under `equal`, its lower quota. */
export function floorsOf({ rule, units }: ApportionmentProblem, quotas: Shares): bigint[] {
  return units.map((unit, index) => {
    const minimum = BigInt(unit.minimum);
    const lowerQuota = rule === "equal" ? 0n : (quotas.numerators[index] as bigint) / quotas.denominator;
    return minimum > lowerQuota ? minimum : lowerQuota;
  });
}

/** The expected seats e of a feasible problem. They sum to the house. O(n log n), whatever its size. */
export function expectedOf(problem: ApportionmentProblem): Shares {
  const quotas = quotasOf(problem);
  const isSmall = (unit: Unit, index: number): boolean =>
    (quotas.numerators[index] as bigint) < BigInt(unit.minimum) * quotas.denominator;
  if (!problem.units.some(isSmall)) return quotas;
  const floors = floorsOf(problem, quotas);
  return problem.rule === "scaled" ? scaleFractions(problem, quotas, floors) : pinAtFloors(problem, floors);
}

/** eᵢ = fᵢ + δ·max(0, qᵢ − fᵢ), where δ = the seats above the floors / Σ max(0, qᵢ − fᵢ). */
function scaleFractions(problem: ApportionmentProblem, quotas: Shares, floors: readonly bigint[]): Shares {
  const excess = floors.map((floor, index) => {
    const above = (quotas.numerators[index] as bigint) - floor * quotas.denominator;
    return above > 0n ? above : 0n;
  });
  const spare = BigInt(problem.seats) - sum(floors);
  // Positive: a small unit's quota is below its floor, so another's is above.
  const denominator = sum(excess);
  const numerators = floors.map((floor, index) => floor * denominator + spare * (excess[index] as bigint));
  return { numerators, denominator };
}

/**
 * eᵢ = max(fᵢ, γ·qᵢ). The units that are not pinned share the seats left in proportion to population.
 * The paper pins in rounds. Pinning only lowers γ, so the same units are found in one pass, taken in the
 * order in which γ·qᵢ sinks below fᵢ: fewest people for each promised seat first.
 */
function pinAtFloors({ seats, units }: ApportionmentProblem, floors: readonly bigint[]): Shares {
  const populations = units.map((unit) => BigInt(unit.population));
  // Two different ratios π/f, each with f < 2^53, are more than 2^-106 apart, so this key orders them exactly.
  const candidates: { floor: bigint; population: bigint; key: bigint }[] = [];
  floors.forEach((floor, index) => {
    const population = populations[index] as bigint;
    if (floor > 0n) candidates.push({ floor, population, key: (population << 106n) / floor });
  });
  candidates.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0));

  let seatsLeft = BigInt(seats);
  let peopleLeft = sum(populations);
  for (const { floor, population } of candidates) {
    if (seatsLeft * population >= floor * peopleLeft) break;
    seatsLeft -= floor;
    peopleLeft -= population;
  }
  const numerators = floors.map((floor, index) => {
    const pinned = floor * peopleLeft;
    const shared = seatsLeft * (populations[index] as bigint);
    return shared > pinned ? shared : pinned;
  });
  return { numerators, denominator: peopleLeft };
}
