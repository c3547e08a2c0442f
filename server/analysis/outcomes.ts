import type { Fraction, Shares } from "../../shared/lottery/fraction.ts";
import { ascending } from "../../shared/lottery/order.ts";
import { awardSeats } from "../../shared/lottery/rounding.ts";

/** The exact distribution of whole outcomes, from running the draw on every order and every stretch of U. */

/** Nine units make 8! orders of up to nine stretches each; ten would take ten times as long. */
export const MOST_OPEN_UNITS = 9;

/** The places of the units whose seats are left to chance. */
export function openUnits({ numerators, denominator }: Shares): number[] {
  return numerators.flatMap((numerator, index) => (numerator % denominator === 0n ? [] : [index]));
}

export function sureSeats({ numerators, denominator }: Shares): number[] {
  return numerators.map((numerator) => Number(numerator / denominator));
}

/** Every arrangement of the items from `start` on. The same array is yielded each time. */
function* arrangements<Item>(items: Item[], start: number): Generator<readonly Item[]> {
  if (start >= items.length) yield items;
  for (let pick = start; pick < items.length; pick++) {
    items.splice(start, 0, ...items.splice(pick, 1));
    yield* arrangements(items, start + 1);
    items.splice(pick, 0, ...items.splice(start, 1));
  }
}

/** Units that the shuffle keeps side by side: one unit's place, or the blocks inside a group. */
type Block = number | Block[];

function blocksOf(members: readonly number[], paths: readonly (readonly string[])[], level: number): Block[] {
  const names = new Set(members.map((member) => paths[member]?.[level]));
  if (names.has(undefined)) return [...members];
  const inside = (name?: string): number[] => members.filter((member) => paths[member]?.[level] === name);
  const blocks = [...names].map((name) => blocksOf(inside(name), paths, level + 1));
  return blocks.length === 1 ? (blocks[0] as Block[]) : blocks;
}

/** Every order of the units that keeps each block together, with the first `kept` blocks left in their places. */
function* ordersOf(blocks: readonly Block[], kept = 0): Generator<number[]> {
  function* laidOut([first, ...rest]: readonly Block[]): Generator<number[]> {
    const heads = typeof first === "number" ? [[first]] : ordersOf(first ?? []);
    for (const head of heads) for (const tail of rest.length > 0 ? laidOut(rest) : [[]]) yield [...head, ...tail];
  }
  if (blocks.length === 0) yield [];
  else for (const arrangement of arrangements([...blocks], kept)) yield* laidOut(arrangement);
}

export interface WholeOutcome {
  /** The places of the units that get one seat more than they are sure of, ascending. */
  readonly winners: readonly number[];
  readonly chance: Fraction;
}

/**
 * The likeliest first, for a uniform order and a uniform U. Null if too many units are left to chance.
 * `groupsOf` gives a unit's groups, if the shuffle keeps any together.
 */
export function exactOutcomes(
  expected: Shares,
  groupsOf: (index: number) => readonly string[] = () => [],
): WholeOutcome[] | null {
  const open = openUnits(expected);
  if (open.length > MOST_OPEN_UNITS) return null;
  const { denominator } = expected;
  const numerators = open.map((index) => (expected.numerators[index] as bigint) % denominator);

  const weights = new Map<string, bigint>();
  let orders = 0n;
  // The fractions sum to a whole number, so moving the first block to the end only shifts U. One block can stay first.
  for (const order of ordersOf(
    blocksOf(
      [...numerators.keys()],
      open.map((index) => groupsOf(index)),
      0,
    ),
    1,
  )) {
    orders++;
    // The outcome changes only where the next whole number passes from one unit's stretch to another's.
    let reached = 0n;
    const edges = order.map((unit) => {
      reached += numerators[unit] as bigint;
      return reached % denominator;
    });
    let start = 0n;
    for (const end of [...edges.sort(ascending), denominator]) {
      if (end === start) continue;
      const uniform = { numerator: (denominator - start) % denominator, denominator };
      const key = awardSeats({ numerators, denominator }, order, uniform).join("");
      weights.set(key, (weights.get(key) ?? 0n) + end - start);
      start = end;
    }
  }
  return [...weights]
    .sort(([keyA, a], [keyB, b]) => ascending(b, a) || ascending(keyB, keyA))
    .map(([key, numerator]) => ({
      winners: open.filter((_, at) => key[at] === "1"),
      chance: { numerator, denominator: orders * denominator },
    }));
}
