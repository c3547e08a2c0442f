import { ED25519_TORSION_SUBGROUP, ed25519 } from "@noble/curves/ed25519.js";
import { afterAll, beforeAll, expect, test } from "vitest";
import { signatureHolds } from "../../shared/crypto/ed25519.ts";
import { portablePrimitives, usePrimitives } from "../../shared/crypto/primitives.ts";

/** The checks on bytes must stand by themselves, so here the library beneath them accepts everything. */

beforeAll(() => usePrimitives({ ...portablePrimitives, ed25519Equation: () => true }));
afterAll(() => usePrimitives(portablePrimitives));

const [P, L] = [ed25519.Point.Fp.ORDER, ed25519.Point.Fn.ORDER];
const encoded = (value: bigint) => Buffer.from(value.toString(16).padStart(64, "0"), "hex").reverse().toString("hex");
const POINT = ed25519.Point.BASE.toHex();
const holds = ({ key = POINT, R = POINT, S = encoded(1n) }) => signatureHolds(key, "message", R + S);

test.each(["key", "R"])("%s is none of the eight points of small order, and its y is below the prime", (part) => {
  expect(ED25519_TORSION_SUBGROUP.map((point) => holds({ [part]: point }))).toEqual(new Array(8).fill(false));
  const ys = [2n, P - 2n, P, P + 1n, P + 3n];
  expect(ys.filter((y) => holds({ [part]: encoded(y) }))).toEqual([2n, P - 2n]);
});

test("S is 32 bytes, and below the group's order", () => {
  const candidates = [encoded(L - 1n), encoded(L), encoded(2n ** 256n - 1n), `${encoded(1n)}00`, "01"];
  expect(candidates.map((S) => holds({ S }))).toEqual([true, false, false, false, false]);
});
