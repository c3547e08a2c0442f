import { createPublicKey, hash, verify } from "node:crypto";
import * as z from "zod/mini";
import type { Primitives } from "../../shared/crypto/primitives.ts";

const compiled = new WeakMap<z.ZodMiniType, z.ZodMiniType>();

/**
 * For `usePrimitives`: OpenSSL's SHA-256 and Ed25519, and zod's compiled checks, which a page's content security
 * policy would forbid. The tests hold both paths to the same vectors.
 */
export const nodePrimitives: Primitives = {
  sha256: (data) => hash("sha256", data, "hex"),

  ed25519Equation(key, message, signature) {
    const x = Buffer.from(key, "hex").toString("base64url");
    const publicKey = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
    return verify(null, Buffer.from(message), publicKey, Buffer.from(signature, "hex"));
  },

  fits(schema, value) {
    if (!compiled.has(schema)) compiled.set(schema, z.compile(schema));
    return z.validate(compiled.get(schema) ?? schema, value);
  },
};
