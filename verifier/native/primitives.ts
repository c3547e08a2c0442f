import { createPublicKey, hash, type KeyObject, verify } from "node:crypto";
import * as z from "zod/mini";
import type { Primitives } from "../../shared/crypto/primitives.ts";

/** Compiling a schema costs as much as some hundreds of checks, so a small file is checked without. */
const USES_BEFORE_COMPILING = 200;
const schemas = new WeakMap<z.ZodMiniType, { uses: number; check: z.ZodMiniType }>();

function publicKeyOf(key: string): KeyObject {
  const x = Buffer.from(key, "hex").toString("base64url");
  return createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
}

/**
 * For `usePrimitives`: OpenSSL's SHA-256 and Ed25519, and zod's compiled checks, which a page's content security
 * policy would forbid. The tests hold both paths to the same vectors.
 */
export const nodePrimitives: Primitives = {
  sha256: (data) => hash("sha256", data, "hex"),

  ed25519Equation: (key, message, signature) =>
    verify(null, Buffer.from(message), publicKeyOf(key), Buffer.from(signature, "hex")),

  // With a callback, Node does the work on its thread pool.
  ed25519EquationAsync: (key, message, signature) =>
    new Promise((resolve, reject) =>
      verify(null, Buffer.from(message), publicKeyOf(key), Buffer.from(signature, "hex"), (error, holds) =>
        error ? reject(error) : resolve(holds),
      ),
    ),

  fits(schema, value) {
    const known = schemas.get(schema) ?? { uses: 0, check: schema };
    if (known.uses === 0) schemas.set(schema, known);
    if (++known.uses === USES_BEFORE_COMPILING) known.check = z.compile(schema);
    return z.validate(known.check, value);
  },
};
