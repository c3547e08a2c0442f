import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fetchSignature } from "../../server/remote/relays.ts";
import { beaconHolds } from "../../shared/beacon/bls.ts";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { firstRoundFrom, QUICKNET, roundTime } from "../../shared/beacon/drand.ts";
import { standInRelay } from "../support/relay.ts";
import { outsideFile } from "../support/run.ts";

const { info, beacons, mustReject, defaultChain } = JSON.parse(
  readFileSync(outsideFile("specs/drand-quicknet.json"), "utf8"),
);
const patience = { requestMs: 60_000, pausesMs: [], giveUpMs: 60_000 };

async function fetched({ round, signature }) {
  const relay = await standInRelay({ info, sign: () => signature }, ["honest"]);
  return fetchSignature({ ...QUICKNET, round }, QUICKNET.hash, { relays: [relay.url], patience });
}

test("the built-in quicknet is the one that relays describe, and drand's other scheme is refused", () => {
  expect(parseChainInfo(info)).toEqual(QUICKNET);
  expect(() => parseChainInfo(defaultChain.info)).toThrow();
  expect([beacons.length, mustReject.length]).toEqual([20, 4]);
});

test.each(beacons)("the real round $round has its time, and its signature holds for it alone", async (beacon) => {
  const { round, time, signature } = beacon;
  expect(roundTime({ ...QUICKNET, round })).toBe(time);
  expect([-2, 0, 1].map((shift) => firstRoundFrom(QUICKNET, time + shift).round)).toEqual([round, round, round + 1]);
  expect(await fetched(beacon)).toBe(signature);
  expect(beaconHolds({ round: { ...QUICKNET, round: round + 1 }, signature })).toBe(false);
});

test.each(mustReject)("a relay is not believed for: $why", async (beacon) => {
  await expect(fetched(beacon)).rejects.toThrow("its signature does not hold");
});
