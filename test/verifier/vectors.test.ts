import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { hexToBytes } from "../../shared/bytes.ts";
import { signatureHolds } from "../../shared/crypto/ed25519.ts";
import { portablePrimitives, usePrimitives } from "../../shared/crypto/primitives.ts";
import { EXIT_STATUS } from "../../verifier/check/report.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { verify } from "../../verifier/verify.ts";
import { allotVerify, scratch } from "../support/run.ts";
import { optionsOf, VECTORS, vectorPath } from "../support/vectors.ts";

/** The vectors give only an exit status. Each must also fail for the reason that it was made for. */
const REASONS = {
  "seat-moved": "wrong-outcome",
  "u-chosen": "wrong-outcome",
  "seed-chosen": "wrong-seed",
  "secret-swapped": "wrong-secret",
  "announcement-rewritten": "bad-reveal-signature",
  "secret-left-out": "missing-secret",
  "two-results": "draw-closed",
  "id-reused": "id-reused",
  "commitment-reused": "commitment-reused",
  "time-runs-back": "time-runs-back",
  "no-randomness": "no-randomness",
  infeasible: "infeasible",
  "anybody-can-sign": "bad-reveal-signature",
  "entry-edited": "bad-reveal-signature",
  "population-edited": "wrong-document",
  "no-checkpoint": "no-checkpoint",
  "cancel-hidden": "checkpoint-size",
  "other-key": "other-key",
  "best-of-two": "announcement-missing",
  forked: "pin-contradicted",
  "newer-protocol": "newer",
  "duplicate-key": "not-canonical",
  "drand-other-round": "bad-drand-signature",
  "drand-respelled": "bad-drand-signature",
  "drand-off-subgroup": "bad-drand-signature",
  "drand-clock-shifted": "chain-clock",
  "drand-cosignature-redated": "bad-cosignature",
  "notice-damaged": "link-damaged",
  "notice-for-other-file": "link-mismatch",
  "notice-of-another-draw": "link-contradicted",
  "receipt-not-entered": "not-entered",
  "receipt-number-shared": "not-entered",
  "panel-swapped": "wrong-outcome",
  "panel-breaks-quota": "quota-broken",
  "ranking-queue-jumped": "wrong-outcome",
  "shares-groups-ignored": "wrong-outcome",
  "shares-too-many-seats": "seats-exceed-maximums",
  "school-queue-jumped": "wrong-outcome",
  "pool-unknown": "unknown-pool",
  "seal-twice": "duplicate-seal",
  "seal-left-out": "missing-seal",
  "placement-newer-rule": "newer",
};

const codes = (warnings) => warnings.map((warning) => warning.code ?? warning).sort();
const brief = (draws) =>
  draws.map(({ id, status, seed, warnings }) => ({ id, status, seed, warnings: codes(warnings) }));

function expectVerdict(vector, status, report) {
  expect(status).toBe(vector.exit);
  expect(report.valid).toBe(vector.exit === 0);
  expect(report.error?.code).toBe(REASONS[vector.file.replace(".jsonl", "")]);
  if (vector.exit !== 0) return;
  expect(codes(report.warnings)).toEqual(codes(vector.warnings));
  expect(brief(report.draws)).toEqual(brief(vector.draws));
}

describe.each([
  ["noble", portablePrimitives],
  ["node:crypto", nodePrimitives],
])("on %s", (_, primitives) => {
  beforeAll(() => usePrimitives(primitives));
  afterAll(() => usePrimitives(portablePrimitives));

  test.each(VECTORS)("$file: $why", async (vector) => {
    const { report } = await verify([readFileSync(vectorPath(vector.file))], optionsOf(vector));
    expectVerdict(vector, EXIT_STATUS[report.verdict], report);
  });

  test.each(JSON.parse(readFileSync(vectorPath("ed25519.json"), "utf8")).cases)("Ed25519: $name", (each) => {
    const message = new TextDecoder().decode(hexToBytes(each.message));
    expect(signatureHolds(each.publicKey, message, each.signature)).toBe(each.valid);
  });
});

test.concurrent.each(VECTORS)("the command on $file", async (vector) => {
  const folder = scratch();
  const saved = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const { status, stdout } = await allotVerify([
    vectorPath(vector.file),
    "--json",
    ...(vector.key ? ["--key", vector.key] : []),
    ...(vector.notice ? ["--notice", vector.notice, "--held-since", vector.heldSince] : []),
    ...(vector.announcement ? ["--announcement", vector.announcement] : []),
    ...vector.contributors.flatMap((card, index) => ["--contributor", saved(`${index}.json`, JSON.stringify(card))]),
    ...vector.witnesses.flatMap((key) => ["--witness", key]),
    ...(vector.pin ? ["--pin", saved("pin", vector.pin)] : []),
  ]);
  expectVerdict(vector, status, JSON.parse(stdout));
});
