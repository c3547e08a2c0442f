import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { workplace } from "../reliability/workplace.ts";
import { ROOT, run } from "../support/run.ts";
import { VECTORS, vectorPath } from "../support/vectors.ts";
import { agreed, PYTHON, PYTHON_FLAGS, saved } from "./both.ts";

test.each(VECTORS)("$file: $why", async (vector) => {
  const bytes = readFileSync(vectorPath(vector.file));
  const found = await agreed(bytes, [
    ...(vector.key ? ["--key", vector.key] : []),
    ...(vector.notice ? ["--notice", vector.notice, "--held-since", vector.heldSince] : []),
    ...(vector.announcement ? ["--announcement", vector.announcement] : []),
    ...vector.contributors.flatMap((card) => ["--contributor", saved(card)]),
    ...vector.witnesses.flatMap((key) => ["--witness", key]),
    ...(vector.pin ? ["--pin", saved(vector.pin)] : []),
  ]);
  expect(found.status).toBe(vector.exit);
  await agreed(bytes);
});

test("a ledger that the first release wrote", async () => {
  const fixture = (name) => join(ROOT, "test/fixtures/v1", name);
  const found = await agreed(readFileSync(fixture("transcript.jsonl")), ["--trust-chain", fixture("chain.json")]);
  expect(found.verdict).toBe("valid");
});

test("receipts and a register as Allot writes them", async () => {
  const office = workplace();
  await office.ok("restore", join(ROOT, "test/fixtures/registers/ledger.backup"));
  const printed = async (...args) => (await office.ok(...args)).stdout;
  const [link] = (await printed("receipts", "kept")).match(/https:\S+/);
  const register = saved(await printed("receipts", "kept", "--register"));
  const found = await agreed(await printed("export", "kept"), ["--notice", link, "--register", register]);
  expect(found).toMatchObject({ verdict: "valid", receipt: { name: "A-35911", details: "Abara, 2021-01-01" } });
});

test("the Ed25519 signatures on which libraries disagree", async () => {
  const script = `
import json, sys
sys.path.insert(0, "verifier/python")
from allot_verify.ed25519 import signature_holds
parts = ("publicKey", "message", "signature")
print(json.dumps([signature_holds(*(bytes.fromhex(case[part]) for part in parts)) for case in json.load(sys.stdin)]))`;
  const { cases } = JSON.parse(readFileSync(vectorPath("ed25519.json"), "utf8"));
  const { stdout, stderr } = await run(PYTHON, [...PYTHON_FLAGS, "-c", script], {
    cwd: ROOT,
    input: JSON.stringify(cases),
  });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual(cases.map(({ valid }) => valid));
});
