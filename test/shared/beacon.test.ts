import { randomBytes } from "node:crypto";
import { describe, expect, test } from "vitest";
import { beaconHolds, firstBadBeacon, isUsableChainKey } from "../../shared/beacon/bls.ts";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { parseSecretFile } from "../../shared/beacon/contributor.ts";
import { QUICKNET, roundTime } from "../../shared/beacon/drand.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { contributor, ownChain } from "../support/forge.ts";

const chain = ownChain();
const beacon = (round: number) => ({ round: chain.round(round), signature: chain.sign(round) });

describe("drand's points", () => {
  const INFINITY = "c0".padEnd(192, "0");

  test("a chain's key is usable only in its one spelling, and not at infinity", () => {
    const keys = [QUICKNET.publicKey, INFINITY, "ff".repeat(96), QUICKNET.publicKey.toUpperCase()];
    expect(keys.map(isUsableChainKey)).toEqual([true, false, false, false]);
  });

  test.each([
    ["a key that is no point", (good) => ({ ...good, round: { ...good.round, publicKey: "ff".repeat(96) } })],
    ["a key at infinity", (good) => ({ ...good, round: { ...good.round, publicKey: INFINITY } })],
    ["a signature that is no point", (good) => ({ ...good, signature: "ff".repeat(48) })],
    ["a signature at infinity", (good) => ({ ...good, signature: INFINITY.slice(0, 96) })],
  ])("%s is refused, alone and in a batch", (_name, spoil) => {
    const [good, bad] = [beacon(1), spoil(beacon(2))];
    expect(beaconHolds(bad)).toBe(false);
    expect(firstBadBeacon([good, bad, { ...bad }], () => randomBytes(16))).toBe(bad);
    expect(firstBadBeacon([bad, { ...bad }], () => randomBytes(16))).toBe(bad);
  });

  test("two chains cannot stand in for each other", () => {
    const other = ownChain(0, 3, "other");
    const crossed = [1, 2].flatMap((round) => [
      { round: chain.round(round), signature: other.sign(round) },
      { round: other.round(round), signature: chain.sign(round) },
    ]);
    expect(firstBadBeacon(crossed, () => randomBytes(16))).toBe(crossed[0]);
  });

  test("signatures that cancel out do not pass as a batch", () => {
    const good = beacon(1);
    const negated = (Number.parseInt(good.signature[0], 16) ^ 2).toString(16) + good.signature.slice(1);
    const bad = { ...good, signature: negated };
    expect(firstBadBeacon([good, bad], () => Uint8Array.of(7))).toBe(bad);
  });

  test("no signature drops out of a batch, even if its random coefficient is zero", () => {
    const bad = { ...beacon(2), signature: chain.sign(3) };
    const draws = [Uint8Array.of(5), Uint8Array.of(0)];
    expect(firstBadBeacon([beacon(1), bad], () => draws.shift())).toBe(bad);
  });
});

test("a round's time is exact up to 2^53 − 1, and stops there", () => {
  const due = (round: number) => roundTime({ ...QUICKNET, genesisTime: 2 ** 53 - 3, period: 1, round });
  expect([2, 3, 4, 2 ** 53 - 1].map(due)).toEqual([2 ** 53 - 2, 2 ** 53 - 1, 2 ** 53 - 1, 2 ** 53 - 1]);
});

test("a chain's period is from 1 to 2^32 − 1", () => {
  const periodOf = (period: number) => parseChainInfo(ownChain(0, period).info).period;
  expect([1, 2 ** 32 - 1].map(periodOf)).toEqual([1, 2 ** 32 - 1]);
  for (const period of [0, 2 ** 32]) expect(() => parseChainInfo({ ...chain.info, period })).toThrow(/period must be/);
});

test("the default chain's name is left out of its hash, given or not", () => {
  const { public_key, groupHash } = chain.info;
  const hash = sha256(Buffer.from(`00000003${"0".repeat(16)}${public_key}${groupHash}`, "hex"));
  for (const metadata of [{ beaconID: "default" }, {}, undefined])
    expect(parseChainInfo({ ...chain.info, genesis_time: 0, hash, metadata }).hash).toBe(hash);
});

test("a secret file is read before and after its reveal, and has no other field", () => {
  const fresh = contributor("Notary");
  for (const file of [fresh, { ...fresh, revealedFor: sha256("") }]) expect(parseSecretFile(file)).toEqual(file);
  expect(() => parseSecretFile({ ...fresh, note: "" })).toThrow(/does not belong/);
});
