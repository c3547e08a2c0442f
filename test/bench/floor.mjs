// The least that any verifier must do: parse and hash each line, hash each ticket, check each signature.
// It applies no rule, builds no tree and draws nothing.
import { createPublicKey, hash, verify } from "node:crypto";
import { openSync, readSync } from "node:fs";

const keyOf = (bytes) =>
  createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x: bytes.toString("base64url") } });
const draws = new Map();
let ledgerKey;
let document;

function check(message, key, signature) {
  if (!verify(null, Buffer.from(message), key, signature)) throw new Error("A signature does not hold.");
}

function take(line) {
  const value = JSON.parse(line);
  const { entry } = value;
  const digest = hash("sha256", entry ? `\0${line.slice(9, -1)}` : line, "hex");
  if (value.key) ledgerKey = keyOf(Buffer.from(value.key.slice(-44), "base64").subarray(1));
  else if (value.document) document = value.document;
  else if (value.checkpoint) {
    const [text, signatures] = value.checkpoint.split("\n\n");
    check(`${text}\n`, ledgerKey, Buffer.from(signatures.split(/\s/)[2], "base64").subarray(4));
  } else if (entry.type === "announce") draws.set(entry.draw, { digest, document });
  else if (entry.type === "reveal") {
    check(
      `allot/v1/reveal\n${draws.get(entry.draw).digest}\n`,
      keyOf(Buffer.from(entry.key, "hex")),
      Buffer.from(entry.signature, "hex"),
    );
  } else if (entry.type === "result") {
    const { units = [], entrants = [] } = draws.get(entry.draw).document;
    for (const { name } of units) hash("sha256", `allot/v1/ticket\n${entry.seed}\n${name}\n`, "hex");
    for (const { name, weight } of entrants) {
      for (let j = 1; j <= weight; j++) hash("sha256", `allot/v1/ticket\n${entry.seed}\n${name}\n${j}\n`, "hex");
    }
    draws.delete(entry.draw);
  }
}

const file = openSync(process.argv[2], "r");
for (let parts = []; ; ) {
  const buffer = Buffer.allocUnsafe(256 * 1024);
  const chunk = buffer.subarray(0, readSync(file, buffer));
  if (chunk.length === 0) break;
  let start = 0;
  for (let end = chunk.indexOf(10); end >= 0; end = chunk.indexOf(10, start)) {
    take(
      parts.length === 0
        ? chunk.toString("utf8", start, end)
        : Buffer.concat([...parts, chunk.subarray(start, end)]).toString(),
    );
    parts = [];
    start = end + 1;
  }
  parts.push(chunk.subarray(start));
}
