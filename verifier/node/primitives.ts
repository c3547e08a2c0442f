import { createPublicKey, hash, verify } from "node:crypto";
import type { Primitives } from "../../shared/crypto/primitives.ts";

/** OpenSSL's SHA-256 and Ed25519, for `usePrimitives`. The tests hold both paths to the same vectors. */
export const nodePrimitives: Primitives = {
  sha256: (data) => hash("sha256", data, "hex"),

  ed25519Equation(key, message, signature) {
    const x = Buffer.from(key, "hex").toString("base64url");
    const publicKey = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
    return verify(null, Buffer.from(message), publicKey, Buffer.from(signature, "hex"));
  },
};
