import { pippenger } from "@noble/curves/abstract/curve.js";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bytesToHex, hexToBytes } from "../bytes.ts";
import { sha256 } from "../crypto/hash.ts";
import type { Beacon } from "./drand.ts";

/** drand signatures, scheme bls-unchained-g1-rfc9380 (protocol §1). */

const { G1, G2, fields, shortSignatures } = bls12_381;
type G1Point = typeof G1.Point.BASE;
type G2Point = typeof G2.Point.BASE;

/** A copy, as noble builds a table for its own on first use, which takes longer than the whole pairing. */
const GENERATOR = G2.Point.fromAffine(G2.Point.BASE.toAffine());

/**
 * The point, if `hex` is its one compressed spelling, in the prime-order subgroup and not at infinity.
 * Other bytes can pass the pairing too, and each would be another seed for the official to choose from.
 */
function strictPoint<Point extends G1Point | G2Point>(
  group: { fromHex(hex: string): Point },
  hex: string,
): Point | null {
  try {
    const point = group.fromHex(hex);
    point.assertValidity(); // On the curve, and in the subgroup.
    return !point.is0() && bytesToHex(point.toBytes(true)) === hex ? point : null;
  } catch {
    return null;
  }
}

export function isUsableChainKey(publicKey: string): boolean {
  return strictPoint(G2.Point, publicKey) !== null;
}

/** What a chain signs for a round: SHA-256 of its number as 8 big-endian bytes, hashed to the curve. */
export function roundMessage(round: number): G1Point {
  const digest = hexToBytes(sha256(hexToBytes(round.toString(16).padStart(16, "0"))));
  return shortSignatures.hash(digest, "BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_NUL_");
}

/** e(signature, G) = e(message, key) */
function pairingHolds(signature: G1Point, message: G1Point, key: G2Point): boolean {
  if (signature.is0() || message.is0()) return false;
  const product = bls12_381.pairingBatch([
    { g1: signature.negate(), g2: GENERATOR },
    { g1: message, g2: key },
  ]);
  return fields.Fp12.eql(product, fields.Fp12.ONE);
}

export function beaconHolds({ round, signature }: Beacon): boolean {
  const key = strictPoint(G2.Point, round.publicKey);
  const point = strictPoint(G1.Point, signature);
  return key !== null && point !== null && pairingHolds(point, roundMessage(round.round), key);
}

/**
 * One pairing for many rounds of one chain: e(Σ cᵢ·signatureᵢ, G) = e(Σ cᵢ·messageᵢ, key). Each point is
 * still decoded strictly by itself. With 128-bit coefficients that the signer cannot foresee, bad
 * signatures cancel each other with a chance of 2^-128.
 */
function batchHolds(beacons: readonly Beacon[], publicKey: string, random: () => Uint8Array): boolean {
  const key = strictPoint(G2.Point, publicKey);
  const signatures = beacons.map((beacon) => strictPoint(G1.Point, beacon.signature));
  if (key === null || !signatures.every((point) => point !== null)) return false;
  const messages = beacons.map((beacon) => roundMessage(beacon.round.round));
  const coefficients = beacons.map(() => BigInt(`0x${bytesToHex(random())}`) + 1n);
  return pairingHolds(pippenger(G1.Point, signatures, coefficients), pippenger(G1.Point, messages, coefficients), key);
}

/** The earliest beacon that does not hold. `random` gives 16 unpredictable bytes at each call. */
export function firstBadBeacon<Item extends Beacon>(
  beacons: readonly Item[],
  random: () => Uint8Array,
): Item | undefined {
  const chains = new Set(beacons.map((beacon) => beacon.round.publicKey));
  const suspects = [...chains].filter((publicKey) => {
    const batch = beacons.filter((beacon) => beacon.round.publicKey === publicKey);
    return batch.length === 1 || !batchHolds(batch, publicKey, random);
  });
  return beacons.find((beacon) => suspects.includes(beacon.round.publicKey) && !beaconHolds(beacon));
}
