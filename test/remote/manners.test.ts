import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { announce, planAnnouncement } from "../../server/draws/announce.ts";
import { readinessOf } from "../../server/fork-check/readiness.ts";
import { Ledger } from "../../server/ledger/ledger.ts";
import { secondsToWait } from "../../server/remote/retry-after.ts";
import { addWitness, witnessStates } from "../../server/remote/witness-list.ts";
import { syncWitnesses } from "../../server/remote/witnesses.ts";
import { retryWitnesses } from "../../server/web/work/witness-retries.ts";
import { parseRequest, SIZE_TYPE } from "../../server/witness/request.ts";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { checkConsistency } from "../../shared/log/consistency.ts";
import { cosign } from "../../shared/log/signer.ts";
import { workplace } from "../reliability/workplace.ts";
import { at, ownChain, problemOf, START, WITNESSES } from "../support/forge.ts";
import { testLedger } from "../support/ledger.ts";
import { listen } from "../support/relay.ts";
import { scratch } from "../support/run.ts";
import { listedWitness } from "./servers.ts";

/** What the ledger sends to other people's witnesses, and how often. */

const DAY = 86_400;
const busy =
  (headers = {}) =>
  (_request, response) =>
    response.writeHead(429, headers).end();

/** A copy of the ledger as it now stands. */
function copyOf({ dir, context, ledger }) {
  const folder = scratch();
  ledger.store.db.pragma("wal_checkpoint(TRUNCATE)");
  cpSync(dir, folder, { recursive: true });
  const copy = { ...context, ledger: Ledger.open(folder), notify() {} };
  const request = (id) => ({ id, title: id, problem: problemOf([1, 2], 1), contributors: [], ...drandAt(START + DAY) });
  return { ...copy, announce: (id) => announce(copy, planAnnouncement(copy, request(id))) };
}

const chain = parseChainInfo(ownChain().info);
const drandAt = (time: number) => ({ drandAt: time, chain });

/** A witness that takes the first checkpoint that it is shown on trust, whatever old size comes with it. */
async function trustingWitness() {
  const state = { held: null };
  const { url } = await listen(async (request, response) => {
    if (request.method !== "POST") return response.writeHead(404).end();
    const { oldSize, proof, note, claimed } = parseRequest(Buffer.from(await text(request)));
    const { held } = state;
    if (held && oldSize !== held.size)
      return response.writeHead(409, { "content-type": SIZE_TYPE }).end(`${held.size}\n`);
    if (held && !checkConsistency(held, claimed, proof)) return response.writeHead(422).end();
    state.held = claimed;
    response.end(cosign(WITNESSES[0], note.replace(/\n\n.*/s, "\n"), START));
  });
  return { url, state, key: WITNESSES[0].key.text };
}

test("a check on a forked copy does not pin a trusting witness to the fork", async () => {
  const desk = testLedger();
  await desk.announce("a");
  const fork = copyOf(desk);
  await fork.announce("x");
  await desk.announce("b");
  const witness = await trustingWitness();
  for (const { ledger } of [desk, fork]) addWitness(ledger, witness.url, witness.key);

  expect((await readinessOf(fork)).obstacles).toEqual([]);
  expect(witness.state.held.size).toBe(0);
  await syncWitnesses(desk.context);
  expect((await readinessOf(fork)).obstacles).toMatchObject([{ code: "ledger-forked" }]);
  await expect(fork.announce("y")).rejects.toMatchObject({ code: "ledger-forked" });
  await desk.announce("c");
  expect(witness.state.held).toMatchObject({ size: 3, root: desk.ledger.head().root });
});

test("a check changes no file of the ledger or of the witness, whatever the witness holds", async () => {
  const desk = testLedger();
  const bytesIn = (dir: string) =>
    readdirSync(dir)
      .filter((name) => !name.endsWith("-shm"))
      .map((name) => [name, readFileSync(join(dir, name), "base64")]);
  await desk.announce("a");
  const [old, fork] = [copyOf(desk), copyOf(desk)];
  await fork.announce("x");
  await fork.announce("y");
  const witness = await listedWitness(desk);
  for (const { ledger } of [old, fork]) addWitness(ledger, witness.url, witness.key.text);
  async function check(context) {
    desk.clock.time++;
    const before = [witness.dir, context.ledger.dir].map(bytesIn);
    const { obstacles, answers } = await readinessOf(context);
    expect([witness.dir, context.ledger.dir].map(bytesIn)).toEqual(before);
    return obstacles[0]?.code ?? answers[0].silence ?? "ready";
  }

  expect([await check(desk.context), await check(fork)]).toEqual(["ready", "ready"]);
  await desk.announce("b");
  expect([await check(desk.context), await check(old), await check(fork)]).toEqual([
    "ready",
    "ledger-behind",
    "ledger-forked",
  ]);
  witness.fault.answer = busy({ "retry-after": "5" });
  expect(await check(desk.context)).toContain("too busy");
  await desk.announce("c");
  witness.fault.answer = null;
  desk.clock.time += 5;
  expect(await check(desk.context)).toBe("ready");
});

test("an entry costs one request, and a second only after ten quiet minutes", async () => {
  const desk = testLedger();
  const { fault } = await listedWitness(desk);
  await syncWitnesses(desk.context);
  await desk.wholeDraw("d");
  expect(fault.requests).toBe(1 + 4);
  desk.clock.time += 600;
  await desk.announce("e");
  expect(fault.requests).toBe(6);
  desk.clock.time += 601;
  await desk.announce("f");
  expect(fault.requests).toBe(8);
});

test("a ledger whose copy has gone on elsewhere is stopped", async () => {
  const desk = testLedger();
  await listedWitness(desk);
  await desk.announce("a");
  await copyOf(desk).announce("x");
  desk.clock.time += 601;
  await expect(desk.announce("b")).rejects.toMatchObject({ code: "ledger-behind" });
});

test.each([
  ["120", 120],
  [new Date((START + 90) * 1000).toUTCString(), 90],
  [new Date((START - 90) * 1000).toUTCString(), 0],
  ["9".repeat(400), DAY],
  ["", 0],
  ["-5", 0],
  ["soon", 0],
])("Retry-After %s is read as %i seconds", (header, seconds) => {
  expect(secondsToWait(header, START)).toBe(seconds);
});

test("no entry, sync, check or retry calls a witness before its Retry-After", async () => {
  const desk = testLedger();
  const { fault } = await listedWitness(desk);
  fault.answer = busy({ "retry-after": "7200" });
  await desk.announce("a");
  fault.answer = null;
  desk.clock.time += 7199;
  await desk.announce("b");
  await syncWitnesses(desk.context);
  await readinessOf(desk.context);
  await retryWitnesses(desk.context, []);
  expect(fault.requests).toBe(1);
  expect(witnessStates(desk.ledger)[0].trouble.message).toContain(`not to be called before ${at(7200)}`);
  desk.clock.time++;
  await retryWitnesses(desk.context, []);
  expect([fault.requests, witnessStates(desk.ledger)[0].state]).toEqual([2, "current"]);
});

/** The second of each request in a day of refusals, with the scheduler woken every 30 seconds. */
async function dayOfRefusals(request = {}) {
  const desk = testLedger();
  const { fault } = await listedWitness(desk);
  fault.answer = busy();
  const draw = await desk.announce("d", request);
  const times: number[] = [];
  for (let second = 0; second < DAY; second += 30) {
    desk.clock.time = START + second;
    const before = fault.requests;
    await retryWitnesses(desk.context, [draw]);
    if (fault.requests > before) times.push(second);
  }
  return times;
}

test("a witness that refuses is asked hourly, and every 30 seconds only as a draw's round comes near", async () => {
  const idle = await dayOfRefusals();
  expect([idle.length, idle.at(-1) - idle.at(-2)]).toEqual([35, 3600]);
  const pressed = await dayOfRefusals(drandAt(START + DAY));
  expect(pressed.filter((second) => second > DAY - 660 && second <= DAY - 60)).toHaveLength(20);
  // `allot witness apply` allows for this many.
  expect(pressed.length).toBeLessThan(350);
});

test("the server leaves a new entry's request to whoever logged it, for a few seconds", async () => {
  const desk = testLedger();
  await desk.announce("d");
  const { fault } = await listedWitness(desk);
  await retryWitnesses(desk.context, []);
  expect(fault.requests).toBe(0);
  desk.clock.time += 6;
  await retryWitnesses(desk.context, []);
  expect(fault.requests).toBe(1);
});

test("allot witness apply prints the origin, the key and the requests in a day", async () => {
  const place = workplace();
  const { key } = await place.init();
  expect((await place.ok("witness", "apply", "--contact", "clerk@example.org")).stdout).toBe(
    `origin draws.example.org\nvkey ${key}\nqpd 500\ncontact clerk@example.org\n`,
  );
  expect((await place.answer("witness", "apply", "--entries-per-day", "1000")).requestsPerDay).toBe(2350);
});
