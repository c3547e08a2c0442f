import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { readTile } from "../../server/ledger/tiles.ts";
import { syncWitnesses } from "../../server/remote/witnesses.ts";
import { hexToBase64 } from "../../shared/bytes.ts";
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { proveConsistency } from "../../shared/log/consistency.ts";
import { tilePaths } from "../../shared/log/tiles.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { listedWitness, testWitness } from "../remote/servers.ts";
import { pad } from "../remote/support.ts";
import { testLedger } from "../support/ledger.ts";
import { ROOT, run, scratch } from "../support/run.ts";

usePrimitives(nodePrimitives);

const SMALL = Array.from({ length: 40 }, (_, index) => index + 1);
const SIZES = [...SMALL, 255, 256, 257, 511, 512, 513, 65_535, 65_536, 65_537, 70_000];
const dir = scratch();
const peer = (...args) => run(join(dir, "peer"), args);

beforeAll(async () => {
  const env = { GO111MODULE: "off", GOPATH: process.env.GOPATH ?? "/usr/share/gocode" };
  const built = await run("go", ["build", "-o", join(dir, "peer"), join(ROOT, "test/go/peer.go")], { env }).catch(
    (error) => ({ status: 1, stderr: error.message }),
  );
  if (built.status !== 0) throw new Error(`${built.stderr}\nOn Debian: apt install golang-go golang-golang-x-mod-dev`);

  const { ledger, context, key, wholeDraw, clock } = testLedger();
  const witness = await listedWitness({ key, clock, ledger });
  await wholeDraw("d");
  for (const size of SIZES.slice(ledger.size())) {
    pad(ledger, size);
    await syncWitnesses(context);
  }
  for (const path of new Set(SIZES.flatMap((size) => [...tilePaths(size)]))) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), readTile(ledger, path));
  }
  const proofs = SIZES.flatMap((old, index) =>
    SIZES.slice(index).map((size) => ({
      old,
      new: size,
      hashes: proveConsistency(old, size, ledger.subtree).map(hexToBase64),
    })),
  );
  const notes = SIZES.map((size) => ledger.checkpoint(size));
  writeFileSync(join(dir, "ledger.json"), JSON.stringify({ key, witness: witness.key.text, notes, proofs }));
});

test("Go agrees with a ledger's notes, roots, consistency proofs and tiles", async () => {
  const { status, stdout, stderr } = await peer("read", dir);
  expect([status, stderr]).toEqual([0, ""]);
  expect(JSON.parse(stdout)).toEqual({ notes: 50, proofs: 1275, tiles: 326, bundles: 320 });
});

const flipped = (bytes) => bytes.map((byte, index) => (index === 9 ? byte ^ 1 : byte));
const replaced = (from, to) => (bytes) => bytes.toString().replace(from, to);

test.each([
  ["tile/1/000", flipped, "tile/8/1/000 differs"],
  ["tile/entries/100", flipped, "tile/8/0/100 differs"],
  ["ledger.json", replaced("\\n17\\n", "\\n18\\n"), "invalid signature"],
  ["ledger.json", replaced('"old":3,"new":7', '"old":5,"new":7'), "invalid transparency proof"],
])("Go notices damage to %s", async (path, damage, complaint) => {
  const sound = readFileSync(join(dir, path));
  writeFileSync(join(dir, path), damage(sound));
  const outcome = await peer("read", dir);
  writeFileSync(join(dir, path), sound);
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining(complaint) });
});

test("the witness cosigns a log whose key, notes and proofs Go made", async () => {
  const { key, requests } = JSON.parse((await peer("write")).stdout);
  const { url } = await testWitness(key);
  const statuses = [];
  for (const body of requests) statuses.push((await fetch(`${url}/add-checkpoint`, { method: "POST", body })).status);
  expect(statuses).toEqual(Array(100).fill(200));
});
