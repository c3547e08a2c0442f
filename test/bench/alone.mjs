// Checks each drand round of a transcript by itself, with one pairing check each, and does nothing else.
import { hash } from "node:crypto";
import { readFileSync } from "node:fs";
import { bls12_381 } from "@noble/curves/bls12-381.js";

const { G2, shortSignatures } = bls12_381;
let key;
let round;

for (const line of readFileSync(process.argv[2], "utf8").split("\n")) {
  if (!line.startsWith('{"entry"')) continue;
  const { drand, drandSignature } = JSON.parse(line).entry;
  if (drand) {
    key ??= G2.Point.fromHex(drand.publicKey);
    round = Buffer.from(drand.round.toString(16).padStart(16, "0"), "hex");
  } else {
    const message = shortSignatures.hash(
      hash("sha256", round, "buffer"),
      "BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_NUL_",
    );
    if (!shortSignatures.verify(Buffer.from(drandSignature, "hex"), message, key)) throw new Error("A round is false.");
  }
}
