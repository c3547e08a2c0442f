import { coveringSubtrees, foldRoots, nodeHash, type ReadSubtree } from "./merkle.ts";

/** RFC 6962 §2.1.2: the proof that a tree starts with an earlier one. Both halves take O(log n) hashes. */

interface Tree {
  readonly size: number;
  readonly root: string;
}

/** The leaves from `start` up to, but not including, `end`. */
interface Range {
  readonly start: number;
  readonly end: number;
}

/**
 * Walks from the new root down to the node that ends where the old tree does. The proof is the roots of the
 * siblings on the way, lowest first, after that node's own root unless it is the whole old tree.
 */
function provingRanges(oldSize: number, newSize: number): Range[] {
  if (oldSize === 0) return [];
  const ranges: Range[] = [];
  let [start, end] = [0, newSize];
  while (end > oldSize) {
    let half = 1;
    while (half * 2 < end - start) half *= 2;
    const middle = start + half;
    ranges.unshift(oldSize <= middle ? { start: middle, end } : { start, end: middle });
    if (oldSize <= middle) end = middle;
    else start = middle;
  }
  return start === 0 ? ranges : [{ start, end }, ...ranges];
}

/** `oldSize` is at most `newSize`. */
export function proveConsistency(oldSize: number, newSize: number, read: ReadSubtree): string[] {
  return provingRanges(oldSize, newSize).map(({ start, end }) =>
    foldRoots(
      coveringSubtrees(end - start).map(({ level, position }) =>
        read({ level, position: start / 2 ** level + position }),
      ),
    ),
  );
}

export function checkConsistency(older: Tree, newer: Tree, proof: readonly string[]): boolean {
  if (older.size > newer.size) return false;
  const ranges = provingRanges(older.size, newer.size);
  if (proof.length !== ranges.length) return false;
  if (older.size === 0) return older.root === foldRoots([]) && (newer.size > 0 || newer.root === older.root);

  let [oldRoot, newRoot] = [older.root, older.root];
  for (const [index, { end }] of ranges.entries()) {
    const hash = proof[index] as string;
    if (end === older.size) [oldRoot, newRoot] = [hash, hash];
    else if (end > older.size) newRoot = nodeHash(newRoot, hash);
    else [oldRoot, newRoot] = [nodeHash(hash, oldRoot), nodeHash(hash, newRoot)];
  }
  return oldRoot === older.root && newRoot === newer.root;
}
