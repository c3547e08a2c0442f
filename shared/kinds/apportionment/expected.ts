import { type Shares, sum } from "../../lottery/fraction.ts";
import { ascending, sortIndices } from "../../lottery/order.ts";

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
export function floorsOf({ rule, seats, units }: ApportionmentProblem): BigUint64Array {
  const [house, total] = [BigInt(seats), totalPopulation(units)];
  return new BigUint64Array(units.length).map((_, index) => {
    const { minimum, population } = units[index] as Unit;
    const lowerQuota = rule === "equal" ? 0n : (house * BigInt(population)) / total;
    return minimum > lowerQuota ? BigInt(minimum) : lowerQuota;
  });
}

/** The expected seats e of a feasible problem. They sum to the house. O(n log n), whatever its size. */
export function expectedOf(problem: ApportionmentProblem): Shares {
  const [house, total] = [BigInt(problem.seats), totalPopulation(problem.units)];
  const isSmall = ({ minimum, population }: Unit): boolean => house * BigInt(population) < BigInt(minimum) * total;
  if (!problem.units.some(isSmall)) return quotasOf(problem);
  const floors = floorsOf(problem);
  return problem.rule === "scaled" ? scaleFractions(problem, [...floors]) : pinAtFloors(problem, floors);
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
 * eᵢ = max(fᵢ, γ·qᵢ). The units that are not pinned share the seats left in proportion to population.
 * The paper pins in rounds. Pinning only lowers γ, so the same units are found in one pass, taken in the
 * order in which γ·qᵢ sinks below fᵢ: fewest people for each promised seat first.
 */
function pinAtFloors({ seats, units }: ApportionmentProblem, floors: BigUint64Array): Shares {
  const populations = new BigUint64Array(units.length).map((_, index) => BigInt((units[index] as Unit).population));
  const people = (index: number): bigint => populations[index] as bigint;
  const floor = (index: number): bigint => floors[index] as bigint;
  let seatsLeft = BigInt(seats);
  let peopleLeft = sum(populations);

  const candidates = sortIndices(
    units.map((_, index) => index).filter((index) => floor(index) > 0n),
    (index) => {
      const quotaOverFloor = ((seatsLeft * people(index)) << 30n) / (floor(index) * peopleLeft);
      return quotaOverFloor > 0xffff_ffffn ? 0xffff_ffffn : quotaOverFloor;
    },
    (a, b) => ascending(people(a) * floor(b), people(b) * floor(a)),
  );
  for (const index of candidates) {
    if (seatsLeft * people(index) >= floor(index) * peopleLeft) break;
    seatsLeft -= floor(index);
    peopleLeft -= people(index);
  }
  const numerators = units.map((_, index) => {
    const pinned = floor(index) * peopleLeft;
    const shared = seatsLeft * people(index);
    return shared > pinned ? shared : pinned;
  });
  return { numerators, denominator: peopleLeft };
}
