/** Sorting up to millions of rows. */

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

/** Indices in ascending order of ticket. Tickets are hex of one length, so they compare as text. */
export function ticketOrder(tickets: readonly string[]): number[] {
  // Seven hex digits make a small integer, which settles nearly every comparison without the whole ticket.
  const leading = new Int32Array(tickets.map((ticket) => Number.parseInt(ticket.slice(0, 7), 16)));
  const head = (index: number): number => leading[index] as number;
  return sortIndices(
    tickets.map((_, index) => index),
    (index) => BigInt(head(index)),
    (a, b) => head(a) - head(b) || ascending(tickets[a] as string, tickets[b] as string),
  );
}
