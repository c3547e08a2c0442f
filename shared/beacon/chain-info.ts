import * as z from "zod/mini";
import { bytesToHex, hexToBytes, utf8 } from "../bytes.ts";
import { sha256 } from "../crypto/hash.ts";
import { Violation } from "../faults.ts";
import { hex, isObject, parseShape, whole } from "../shapes.ts";
import type { Chain } from "./drand.ts";

export interface ChainInfo extends Chain {
  /** The chain's name at a relay. */
  readonly hash: string;
}

const infoSchema = z.object({
  public_key: hex(96),
  period: whole(1, 2 ** 32 - 1),
  genesis_time: whole(),
  hash: hex(32),
  groupHash: hex(32),
  schemeID: z.literal("bls-unchained-g1-rfc9380"),
  beaconID: z.string({ error: "text" }),
});

/** Reads a relay's `/info` reply, of API v1 or v2. The chain's hash is recomputed, not believed. */
export function parseChainInfo(reply: unknown): ChainInfo {
  const fields = isObject(reply) && {
    ...reply,
    hash: reply.hash ?? reply.chain_hash,
    groupHash: reply.groupHash ?? reply.genesis_seed,
    schemeID: reply.schemeID ?? reply.scheme,
    beaconID: (isObject(reply.metadata) ? reply.metadata.beaconID : reply.beacon_id) ?? "",
  };
  const info = parseShape(infoSchema, fields || reply, "the drand chain's description");
  const preimage = [
    info.period.toString(16).padStart(8, "0"),
    info.genesis_time.toString(16).padStart(16, "0"),
    info.public_key,
    info.groupHash,
    info.beaconID === "default" ? "" : bytesToHex(utf8(info.beaconID)),
  ];
  const hash = sha256(hexToBytes(preimage.join("")));
  if (hash !== info.hash) {
    throw new Violation("chain-hash", `The drand chain gives its hash as ${info.hash}; its fields give ${hash}.`);
  }
  return { genesisTime: info.genesis_time, period: info.period, publicKey: info.public_key, hash };
}
