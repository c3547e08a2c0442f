import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { portablePrimitives, usePrimitives } from "../../shared/crypto/primitives.ts";
import { parseTreeHead } from "../../shared/log/checkpoint.ts";
import { checkConsistency, proveConsistency } from "../../shared/log/consistency.ts";
import { parseNoteKey } from "../../shared/log/keys.ts";
import { Frontier, leafHash, nodeHash } from "../../shared/log/merkle.ts";
import { openNote } from "../../shared/log/note.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { memoryTree } from "../remote/support.ts";
import { outsideFile } from "../support/run.ts";

const load = (name) => JSON.parse(readFileSync(outsideFile(`specs/${name}.json`), "utf8"));
const tree = load("rfc6962-vectors");
const { checkpoints, plainNotes } = load("real-checkpoints");

describe.each([
  ["noble", portablePrimitives],
  ["node:crypto", nodePrimitives],
])("on %s", (_, primitives) => {
  beforeAll(() => usePrimitives(primitives));
  afterAll(() => usePrimitives(portablePrimitives));

  test("RFC 6962 leaf hashes and roots", () => {
    const leaves = tree.leaves.map((hex) => leafHash(Buffer.from(hex, "hex").toString()));
    expect(leaves).toEqual(tree.leafHashes);
    const frontier = new Frontier();
    const roots = [frontier.root()];
    for (const leaf of leaves) {
      frontier.append(leaf);
      roots.push(frontier.root());
    }
    expect(roots).toEqual(tree.roots);
  });

  test("RFC 6962 inclusion proofs of the last leaf are the frontier before it", () => {
    const ofLast = tree.inclusion.filter(({ index, size }) => index === size - 1);
    expect(ofLast).toHaveLength(8);
    for (const { index, size, proof } of ofLast) {
      const frontier = new Frontier();
      for (const leaf of tree.leafHashes.slice(0, index)) frontier.append(leaf);
      expect(frontier.roots.toReversed()).toEqual(proof);
      expect(proof.reduce((right, left) => nodeHash(left, right), tree.leafHashes[index])).toBe(tree.roots[size]);
    }
  });

  test("RFC 6962 consistency proofs", () => {
    const { read } = memoryTree(tree.leafHashes);
    expect(tree.consistency).toHaveLength(36);
    for (const { oldSize, newSize, proof } of tree.consistency) {
      const [older, newer] = [oldSize, newSize].map((size) => ({ size, root: tree.roots[size] }));
      expect(proveConsistency(oldSize, newSize, read)).toEqual(proof);
      expect(checkConsistency(older, newer, proof)).toBe(true);
      expect(checkConsistency({ ...older, root: tree.roots[oldSize - 1] }, newer, proof)).toBe(false);
    }
  });

  test.each([...checkpoints, ...plainNotes])(
    "the real note $id",
    ({ note, vkey, cosignatures, origin, size, rootHex }) => {
      const keys = [parseNoteKey("ledger", vkey), ...cosignatures.map((each) => parseNoteKey("witness", each.vkey))];
      const { text, signatures } = openNote(note, keys);
      expect(Object.fromEntries(signatures.map(({ key, time }) => [key.text, time]))).toEqual(
        Object.fromEntries([[vkey, null], ...cosignatures.map((each) => [each.vkey, each.timestamp])]),
      );
      if (origin) expect(parseTreeHead(text)).toMatchObject({ origin, size, root: rootHex });
      for (const key of keys) expect(() => openNote(`x${note}`, [key])).toThrow(/does not hold/);
    },
  );
});
