import { ed25519 } from "@noble/curves/ed25519.js";
import { bytesToNumberLE, equalBytes } from "@noble/curves/utils.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import * as z from "zod/mini";
import { bytesToHex, concatBytes, hexToBytes, utf8 } from "../bytes.ts";

/** The operations that take most of the time. Under Node, `verifier/native/primitives.ts` swaps in faster ones. */
export interface Primitives {
  /** In hex. Text is hashed as UTF-8. */
  sha256(data: string | Uint8Array): string;
  /** RFC 8032's cofactorless equation alone; `signatureHolds` makes the checks on bytes first. */
  ed25519Equation(key: string, message: string, signature: string): boolean;
  /** The same equation, on another thread if possible. */
  ed25519EquationAsync(key: string, message: string, signature: string): Promise<boolean>;
  /** Whether a value has a shape. */
  fits(schema: z.ZodMiniType, value: unknown): boolean;
}

/** noble builds a table for its base point on first use, which pays only over many signatures. A copy needs none. */
const SIGNATURES_BEFORE_TABLE = 32;
let signaturesSeen = 0;

function basePoint(): typeof ed25519.Point.BASE {
  const { Point } = ed25519;
  return ++signaturesSeen > SIGNATURES_BEFORE_TABLE ? Point.BASE : Point.fromAffine(Point.BASE.toAffine());
}

export const portablePrimitives: Primitives = {
  sha256: (data) => bytesToHex(sha256(typeof data === "string" ? utf8(data) : data)),

  // noble's own `verify` is cofactored, and so accepts signatures that the protocol rejects.
  ed25519Equation(key, message, signature) {
    const { Point } = ed25519;
    const R = hexToBytes(signature.slice(0, 64));
    const S = bytesToNumberLE(hexToBytes(signature.slice(64)));
    const k = bytesToNumberLE(sha512(concatBytes(R, hexToBytes(key), utf8(message)))) % Point.Fn.ORDER;
    try {
      const A = Point.fromHex(key);
      return equalBytes(basePoint().multiplyUnsafe(S).subtract(A.multiplyUnsafe(k)).toBytes(), R);
    } catch {
      return false; // The key is no point of the curve.
    }
  },

  ed25519EquationAsync: async (key, message, signature) => portablePrimitives.ed25519Equation(key, message, signature),

  fits: (schema, value) => z.validate(schema, value),
};

export let primitives: Primitives = portablePrimitives;

export function usePrimitives(chosen: Primitives): void {
  primitives = chosen;
}
