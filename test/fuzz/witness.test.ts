import fc from "fast-check";
import { expect, test } from "vitest";
import { answerRequest } from "../../server/witness/cosign.ts";
import { allowLedger, latestHead } from "../../server/witness/ledgers.ts";
import { formatRequest, parseRequest } from "../../server/witness/request.ts";
import { createWitness, openWitness } from "../../server/witness/state.ts";
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { openCheckpoint } from "../../shared/log/checkpoint.ts";
import { proveConsistency } from "../../shared/log/consistency.ts";
import { Frontier, leafHash } from "../../shared/log/merkle.ts";
import { signCheckpoint } from "../../shared/log/signer.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { LEDGER, START } from "../support/forge.ts";
import { scratch } from "../support/run.ts";
import { byteEdits, damaged, fuzz, UNHURRIED } from "./fuzz.ts";

usePrimitives(nodePrimitives);

const [HELD, LAST] = [5, 13];

/** A history's root at each size, and the request that leads from one size to another. */
function history(entryAt: (index: number) => string) {
  const tree = new Frontier();
  const subtrees = new Map<string, string>();
  const roots = [tree.root()];
  while (tree.size < LAST) {
    tree.append(leafHash(entryAt(tree.size)), ({ level, position }, root) =>
      subtrees.set(`${level} ${position}`, root),
    );
    roots.push(tree.root());
  }
  const notes = roots.map((root, size) => signCheckpoint(LEDGER, size, root));
  const request = (oldSize: number, size: number) => {
    const read = ({ level, position }) => subtrees.get(`${level} ${position}`);
    return formatRequest({ oldSize, proof: proveConsistency(Math.min(oldSize, size), size, read), note: notes[size] });
  };
  return { roots, request };
}

test("a witness answers any request, and cosigns only what extends its history", UNHURRIED, async () => {
  const honest = history(String);
  const forked = history((index) => (index === 2 ? "rewritten" : `${index}`));
  const dir = scratch();
  const key = createWitness(dir, "witness.example.net");
  const witness = openWitness(dir);
  const { store } = witness;
  store.db.pragma("synchronous = OFF");
  allowLedger(store, LEDGER.key);
  const answer = (body: Uint8Array) => answerRequest(witness, body, () => START);
  expect(answer(Buffer.from(honest.request(0, HELD))).status).toBe(200);

  const inputs = fc.record({
    isForked: fc.boolean(),
    oldSize: fc.oneof(fc.constant(HELD), fc.nat(LAST)),
    size: fc.nat(LAST),
    edits: fc.option(byteEdits, { nil: [] }),
  });
  await fuzz(inputs, ({ isForked, oldSize, size, edits }) => {
    const body = damaged((isForked ? forked : honest).request(oldSize, size), edits);
    const { status, body: reply } = answer(body);
    const head = latestHead(store, LEDGER.key.name);
    store.run("DELETE FROM cosigned WHERE size > ?", HELD);

    expect([200, 400, 403, 404, 409, 422]).toContain(status);
    if (status !== 400) expect(formatRequest(parseRequest(body))).toBe(body.toString());
    const due = status === 200 ? size : HELD;
    expect(head).toMatchObject({ size: due, root: honest.roots[due] });
    if (status !== 200) return false;
    expect(isForked).toBe(false);
    expect(openCheckpoint(head.note, LEDGER.key, [key]).cosignatures.map(({ line }) => line)).toEqual([reply]);
    return true;
  });
  store.db.close();
});
