import { type Shares, sum } from "../../lottery/fraction.ts";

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

function populationsOf(units: readonly Unit[]): BigUint64Array {
  const populations = new BigUint64Array(units.length);
  for (let index = 0; index < units.length; index++) populations[index] = BigInt((units[index] as Unit).population);
  return populations;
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
export function floorsOf(
  { rule, seats, units }: ApportionmentProblem,
  populations: BigUint64Array = populationsOf(units),
): BigUint64Array {
  const [house, total] = [BigInt(seats), sum(populations)];
  const floors = new BigUint64Array(units.length);
  for (let index = 0; index < units.length; index++) {
    const minimum = BigInt((units[index] as Unit).minimum);
    const lowerQuota = rule === "equal" ? 0n : (house * (populations[index] as bigint)) / total;
    floors[index] = minimum > lowerQuota ? minimum : lowerQuota;
  }
  return floors;
}

/** The expected seats e of a feasible problem. They sum to the house. */
export function expectedOf(problem: ApportionmentProblem): Shares {
  const populations = populationsOf(problem.units);
  const [house, total] = [BigInt(problem.seats), sum(populations)];
  const isSmall = ({ minimum, population }: Unit): boolean => house * BigInt(population) < BigInt(minimum) * total;
  if (!problem.units.some(isSmall)) return quotasOf(problem);
  const floors = floorsOf(problem, populations);
  return problem.rule === "scaled" ? scaleFractions(problem, [...floors]) : pinAtFloors(house, populations, floors);
}

/** eᵢ = fᵢ + δ·max(0, qᵢ − fᵢ), where δ = the seats above the floors / Σ max(0, qᵢ − fᵢ). */
function scaleFractions(problem: ApportionmentProblem, floors: readonly bigint[]): Shares {
  const quotas = quotasOf(problem);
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
 * eᵢ = max(fᵢ, γ·qᵢ), by the rounds of protocol §3. The units that are not pinned share the seats left in proportion
 * to population. Pinning only lowers γ, so a unit that is pinned stays so. The rounds are Newton's method on a convex
 * function of whole numbers, so they are few: a handful for real figures, and no more than the figures have bits.
 */
function pinAtFloors(house: bigint, populations: BigUint64Array, floors: BigUint64Array): Shares {
  const isPinned = new Uint8Array(populations.length);
  let [seatsLeft, peopleLeft] = [house, sum(populations)];
  for (let isSettled = false; !isSettled; ) {
    isSettled = true;
    const [seats, people] = [seatsLeft, peopleLeft];
    for (let index = 0; index < populations.length; index++) {
      const population = populations[index] as bigint;
      const floor = floors[index] as bigint;
      if (isPinned[index] || seats * population >= floor * people) continue;
      isPinned[index] = 1;
      seatsLeft -= floor;
      peopleLeft -= population;
      isSettled = false;
    }
  }
  const numerators = Array.from(isPinned, (pinned, index) =>
    pinned ? (floors[index] as bigint) * peopleLeft : seatsLeft * (populations[index] as bigint),
  );
  return { numerators, denominator: peopleLeft };
}
