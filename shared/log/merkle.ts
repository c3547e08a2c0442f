import { hexToBytes } from "../bytes.ts";
import { sha256 } from "../crypto/hash.ts";

/** The Merkle tree of RFC 6962 §2.1. Hashes are hex. Sizes may pass 2^32, so no bit operator touches them. */

export function leafHash(entry: string): string {
  return sha256(`\u0000${entry}`);
}

export function nodeHash(left: string, right: string): string {
  return sha256(hexToBytes(`01${left}${right}`));
}

/** The perfect subtree over the 2^level leaves that start at position·2^level. */
export interface Subtree {
  readonly level: number;
  readonly position: number;
}

/** Gives a stored subtree's root. */
export type ReadSubtree = (subtree: Subtree) => string;

/** The perfect subtrees that cover the first `size` leaves, largest first: one for each 1 bit. */
export function coveringSubtrees(size: number): Subtree[] {
  const subtrees: Subtree[] = [];
  for (let level = 0, count = size; count > 0; level++, count = (count - (count % 2)) / 2) {
    if (count % 2 === 1) subtrees.unshift({ level, position: count - 1 });
  }
  return subtrees;
}

/** The root over adjacent perfect subtrees, given largest first. */
export function foldRoots(roots: readonly string[]): string {
  return roots.length === 0 ? sha256("") : roots.reduceRight((right, left) => nodeHash(left, right));
}

/** The right edge of a tree: enough to append to it and to find its root, each in O(log n). */
export class Frontier {
  size: number;
  readonly roots: string[];

  /** `roots` are those of `coveringSubtrees(size)`. */
  constructor(size = 0, roots: readonly string[] = []) {
    this.size = size;
    this.roots = [...roots];
  }

  /** `completed` hears of the leaf, and of each subtree that it completes. */
  append(leaf: string, completed?: (subtree: Subtree, root: string) => void): void {
    let root = leaf;
    for (let level = 0, position = this.size; ; level++, position = (position - 1) / 2) {
      completed?.({ level, position }, root);
      if (position % 2 === 0) break;
      root = nodeHash(this.roots.pop() as string, root);
    }
    this.roots.push(root);
    this.size++;
  }

  root(): string {
    return foldRoots(this.roots);
  }
}
