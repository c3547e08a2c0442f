import { expect, test } from "vitest";
import { sha256 } from "../../shared/crypto/hash.ts";
import { checkConsistency, proveConsistency } from "../../shared/log/consistency.ts";
import { coveringSubtrees, foldRoots, leafHash, nodeHash } from "../../shared/log/merkle.ts";
import { memoryTree } from "./support.ts";

test("every proof between small trees holds, and no damaged one does", () => {
  const { tree, read } = memoryTree(Array.from({ length: 18 }, (_, index) => leafHash(`${index}`)));
  const wrong = sha256("wrong");
  for (let size = 0; size <= 18; size++) {
    for (let old = 0; old <= size; old++) {
      const [older, newer, proof] = [tree(old), tree(size), proveConsistency(old, size, read)];
      expect(checkConsistency(older, newer, proof)).toBe(true);
      const damaged = [[...proof, wrong], ...proof.flatMap((_, at) => [proof.with(at, wrong), proof.toSpliced(at, 1)])];
      expect(damaged.filter((each) => checkConsistency(older, newer, each))).toEqual([]);
      expect(checkConsistency({ ...older, root: wrong }, newer, proof)).toBe(false);
      // Every tree starts with the empty one.
      expect(checkConsistency(older, { ...newer, root: wrong }, proof)).toBe(old === 0 && size > 0);
      expect(checkConsistency(newer, older, proof)).toBe(old === size);
    }
  }
});

test("a proof leaves out the old root, which the checker has, and no tree starts with a longer one", () => {
  const { tree, read } = memoryTree([..."abcdefg"].map(leafHash));
  // The examples of RFC 6962 §2.1.3.
  expect([3, 4, 6].map((old) => proveConsistency(old, 7, read).length)).toEqual([4, 1, 3]);
  expect(checkConsistency({ ...tree(4), size: 5 }, tree(4), [])).toBe(false);
});

test("sizes past 2^32 work", () => {
  const roots = [leafHash("same")];
  while (roots.length < 53) roots.push(nodeHash(roots.at(-1), roots.at(-1)));
  const read = ({ level }) => roots[level];
  const tree = (size) => ({ size, root: foldRoots(coveringSubtrees(size).map(read)) });
  const [old, size] = [2 ** 32 + 5, 2 ** 53 - 1];
  const proof = proveConsistency(old, size, read);
  expect(checkConsistency(tree(old), tree(size), proof)).toBe(true);
  expect(checkConsistency(tree(old - 1), tree(size), proof)).toBe(false);
});
