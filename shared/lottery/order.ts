/** Sorting up to millions of rows. docs/performance.md ("Two shortcuts") shows what the rough keys save. */

export function ascending<Value extends bigint | string>(a: Value, b: Value): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/**
 * Sorts indices in place, in the order of `compare`, which alone decides it. `rough` gives a key below 2^32 that
 * mostly agrees with that order: a native sort of the keys first leaves about n comparisons, and at worst O(n log n).
 */
export function sortIndices(
  indices: number[],
  rough: (index: number) => bigint,
  compare: (a: number, b: number) => number,
): number[] {
  const keys = new BigUint64Array(indices.length);
  indices.forEach((index, at) => {
    keys[at] = (rough(index) << 32n) | BigInt(index);
  });
  keys.sort().forEach((key, at) => {
    indices[at] = Number(BigInt.asUintN(32, key));
  });
  return indices.sort(compare);
}

/**
 * The indices below `count`, in ascending order of ticket. Tickets are hex of one length, so they compare as text.
 * Only their first eight digits are kept, as those settle nearly every comparison. `ticketAt` is asked again for the rest.
 */
export function orderByTicket(count: number, ticketAt: (index: number) => string): number[] {
  const indices = new Array<number>(count);
  const leading = new Uint32Array(count);
  for (let index = 0; index < count; index++) {
    indices[index] = index;
    leading[index] = Number.parseInt(ticketAt(index).slice(0, 8), 16);
  }
  const head = (index: number): number => leading[index] as number;
  return sortIndices(
    indices,
    (index) => BigInt(head(index)),
    (a, b) => head(a) - head(b) || ascending(ticketAt(a), ticketAt(b)),
  );
}

/** The same, for tickets that are already in a list. */
export function ticketOrder(tickets: readonly string[]): number[] {
  return orderByTicket(tickets.length, (index) => tickets[index] as string);
}
