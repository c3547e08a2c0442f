import { expect, test } from "vitest";
import { relaysFrom } from "../../server/cli/relays.ts";
import { complete, rememberChain } from "../../server/draws/complete.ts";
import { fetchSignature } from "../../server/remote/relays.ts";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { ownChain, START } from "../support/forge.ts";
import { testLedger } from "../support/ledger.ts";
import { listen, standInRelay } from "../support/relay.ts";
import { staticSite } from "./servers.ts";

const chain = ownChain();
const { hash } = chain.info;
const PATIENCE = { requestMs: 60_000, pausesMs: [], giveUpMs: 600_000 };
const relay = (...script) => standInRelay(chain, script, () => Infinity);
const fetchFrom = (relays, patience = {}, signal?) =>
  fetchSignature(chain.round(7), hash, {
    relays: relays.map(({ url }) => url),
    patience: { ...PATIENCE, ...patience },
    signal,
  });

const BAD_REPLIES = [
  [425, "it does not have the round (HTTP 425)"],
  [404, "it does not have the round (HTTP 404)"],
  [500, "it failed (HTTP 500)"],
  ["empty", "its reply was empty"],
  ["not JSON", "its reply was not JSON"],
  ["another round", "its signature does not hold for this round"],
  ["another round's signature", "its signature does not hold for this round"],
  ["endless", "it sent more than 1,048,576 bytes"],
];

test.each(BAD_REPLIES)("a reply of %s is not believed, and the next relay is asked", async (reply, why) => {
  const [bad, good, spare] = [await relay(reply, reply), await relay(), await relay()];
  await expect(fetchFrom([bad])).rejects.toThrow(`${bad.url}: ${why}`);
  expect(await fetchFrom([bad, good, spare])).toBe(chain.sign(7));
  expect([...bad.asked, ...good.asked, ...spare.asked]).toEqual(Array(3).fill(`/${hash}/public/7`));
});

test("a held request is waited for, but not for ever", async () => {
  expect(await fetchFrom([await relay("held, then honest")])).toBe(chain.sign(7));
  await expect(fetchFrom([await relay("held")], { requestMs: 50 })).rejects.toThrow("it gave no answer");
});

test("the relays are asked again after each pause, and no more", async () => {
  const [late, never] = [await relay(425, 404), await relay(500, 500, 500, 500)];
  expect(await fetchFrom([late], { pausesMs: [1, 2] })).toBe(chain.sign(7));
  await expect(fetchFrom([never], { pausesMs: [1, 2] })).rejects.toThrow("no other round will do");
  expect([late.asked.length, never.asked.length]).toEqual([3, 3]);
});

test("a wait can be called off", async () => {
  const stopping = new AbortController();
  const waiting = fetchFrom([await relay("held")], { pausesMs: [600_000] }, stopping.signal);
  setTimeout(() => stopping.abort(), 20);
  await expect(waiting).rejects.toThrow("called off");
});

async function announced() {
  const desk = testLedger();
  const source = await standInRelay(chain, [], () => desk.clock.time);
  desk.context.relays.push(source.url);
  await desk.announce("d", { drandAt: START + 600, chain: parseChainInfo(chain.info) });
  return { ...desk, source };
}

test("a draw asks nobody before its round, and for that round however late", async () => {
  const { context, clock, source } = await announced();
  await expect(complete(context, "d")).rejects.toThrow("not out until 2027-01-15T08:10:00Z");
  clock.time += 86_400;
  expect((await complete(context, "d")).result.drandSignature).toBe(chain.sign(1201));
  expect((await complete(context, "d")).isNew).toBe(false);
  expect(source.asked).toEqual([`/${hash}/public/1201`]);
});

test("with no relay, the signature is given by hand and still checked", async () => {
  const { context, clock, ledger } = await announced();
  clock.time += 600;
  context.relays.length = 0;
  await expect(complete(context, "d")).rejects.toThrow("--drand-signature");
  await expect(complete(context, "d", chain.sign(1200))).rejects.toThrow("1201");
  expect(ledger.size()).toBe(1);
  expect((await complete(context, "d", chain.sign(1201))).isNew).toBe(true);
});

test("a ledger that has lost the chain's hash takes it back, from the announced chain only", async () => {
  const { context, clock, ledger } = await announced();
  clock.time += 600;
  ledger.store.run("DELETE FROM chains");
  await expect(complete(context, "d")).rejects.toThrow("--chain");
  for (const other of [ownChain(START - 3000, 3, "other"), ownChain(START - 3003), ownChain(START - 3000, 4)]) {
    expect(() => rememberChain(ledger, ledger.draw("d"), parseChainInfo(other.info))).toThrow("not announced with");
  }
  rememberChain(ledger, ledger.draw("d"), parseChainInfo(chain.info));
  expect((await complete(context, "d")).isNew).toBe(true);
});

test("--relay outranks ALLOT_RELAYS, and empty means none", () => {
  expect(relaysFrom({}, "")).toEqual([]);
  expect(relaysFrom({ relay: [""] }, "http://a.test")).toEqual([]);
  expect(relaysFrom({}, "http://a.test/, http://b.test/drand,")).toEqual(["http://a.test", "http://b.test/drand"]);
  expect(relaysFrom({ relay: ["http://b.test"] }, "http://a.test")).toEqual(["http://b.test"]);
  expect(() => relaysFrom({}, "a.test")).toThrow('In ALLOT_RELAYS, "a.test" is not an address');
});

test.each([
  ["/v2/", `/v2/chains/${hash}/rounds/7`],
  ["/drand/v2/chains", `/drand/v2/chains/${hash}/rounds/7`],
  [`/v2/chains/${hash}/`, `/v2/chains/${hash}/rounds/7`],
  ["/v2/beacons/quicknet", "/v2/beacons/quicknet/rounds/7"],
  ["/v2x", `/v2x/${hash}/public/7`],
])("a relay at %s is asked for %s", async (typed, path) => {
  const { url } = await staticSite({ [path]: JSON.stringify({ round: 7, signature: chain.sign(7) }) });
  expect(await fetchFrom(relaysFrom({ relay: [url + typed] }).map((url) => ({ url })))).toBe(chain.sign(7));
});

test("a relay that sends Retry-After is left alone, and the others are still asked", async () => {
  let requests = 0;
  const busy = await listen((_request, response) =>
    response.writeHead(429, { "retry-after": `${600 + requests++}` }).end(),
  );
  await expect(fetchFrom([busy], { pausesMs: [0, 0] })).rejects.toThrow("HTTP 429");
  await expect(fetchFrom([busy])).rejects.toThrow("asked not to be called yet");
  expect([await fetchFrom([busy, await relay()]), requests]).toEqual([chain.sign(7), 1]);
});
