import { once } from "node:events";
import { copyFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { request as httpRequest } from "node:http";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { listEvidence } from "../../server/witness/evidence.ts";
import { allowLedger, denyLedger, latestHead } from "../../server/witness/ledgers.ts";
import { formatRequest, parseRequest } from "../../server/witness/request.ts";
import { createWitness, openWitness } from "../../server/witness/state.ts";
import { hexToBase64, utf8 } from "../../shared/bytes.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { Violation } from "../../shared/faults.ts";
import { openCheckpoint } from "../../shared/log/checkpoint.ts";
import { proveConsistency } from "../../shared/log/consistency.ts";
import { leafHash } from "../../shared/log/merkle.ts";
import { signCheckpoint, signerOf, signNote } from "../../shared/log/signer.ts";
import { LEDGER, START } from "../support/forge.ts";
import { allot, scratch } from "../support/run.ts";
import { testWitness } from "./servers.ts";
import { memoryTree } from "./support.ts";

function history(letters: string) {
  const { tree, read } = memoryTree([...letters].map(leafHash));
  const note = (size, signer = LEDGER) => signCheckpoint(signer, size, tree(size).root);
  const request = (oldSize, size, changes = {}) =>
    formatRequest({ oldSize, proof: proveConsistency(oldSize, size, read), note: note(size), ...changes });
  return { note, request };
}
const [honest, forked] = [history("abcdefg"), history("abXdefg")];
const IMPOSTOR = signerOf("ledger", LEDGER.key.name, sha256("impostor"));

async function witnessAt(size: number | null) {
  const clock = { time: START };
  const witness = await testWitness(LEDGER.key.text, clock);
  const post = async (body) => {
    const response = await fetch(`${witness.url}/add-checkpoint`, { method: "POST", body });
    return { status: response.status, type: response.headers.get("content-type"), text: await response.text() };
  };
  if (size !== null) expect((await post(honest.request(0, size))).status).toBe(200);
  return { ...witness, clock, post, size: () => latestHead(witness.store, LEDGER.key.name)?.size };
}

test("it cosigns each extension with its time, and has stored it by then", async () => {
  const { post, key, clock, dir } = await witnessAt(null);
  for (const [old, size] of [
    [0, 0],
    [0, 3],
    [3, 3],
    [3, 7],
  ]) {
    clock.time++;
    const { status, text } = await post(honest.request(old, size));
    const { cosignatures } = openCheckpoint(honest.note(size) + text, LEDGER.key, [key]);
    expect([status, cosignatures]).toEqual([200, [{ witness: key, time: clock.time, line: text }]]);
    expect(latestHead(openWitness(dir).store, LEDGER.key.name).size).toBe(size);
  }
});

test("each refusal has its status, and moves nothing", async () => {
  const { post, size } = await witnessAt(3);
  const stranger = signerOf("ledger", "other.example.org", sha256("other"));
  const cases = [
    [404, honest.request(3, 5, { note: honest.note(5, stranger) })],
    [403, honest.request(3, 5, { note: honest.note(5, IMPOSTOR) })],
    [403, honest.request(3, 5, { note: honest.note(5).replace("\n5\n", "\n6\n") })],
    [403, honest.request(3, 3, { oldSize: 9, note: honest.note(5, IMPOSTOR) })],
    [400, honest.request(3, 3, { note: honest.note(2) })],
    [400, ""],
    [400, honest.request(3, 5).replace("old 3", "old 03")],
    [400, honest.request(3, 5).replaceAll("\n", "\r\n")],
    [400, honest.request(3, 5, { proof: Array(64).fill(sha256("")) })],
    [400, honest.request(3, 5, { proof: ["00"] })],
    [400, Buffer.of(0xff, 0x0a, 0x0a)],
    [400, honest.request(3, 5) + "— stranger AAAAAAAA\n".repeat(100)],
    [400, honest.request(3, 5).replace("old 3", `old ${2 ** 53}`)],
    [400, "\n".repeat(65_536)],
    [413, "\n".repeat(65_537)],
    [413, "x".repeat(300_000)],
    [422, honest.request(3, 5, { proof: Array(63).fill(sha256("")) })],
    [422, honest.request(3, 5, { proof: [] })],
    [422, honest.request(3, 3, { proof: [sha256("")] })],
    [422, forked.request(3, 3)],
    [422, forked.request(3, 7)],
  ];
  for (const [status, body] of cases) expect((await post(body)).status, String(body).slice(0, 200)).toBe(status);
  for (const old of [0, 2, 4]) {
    expect(await post(honest.request(old, 5))).toEqual({ status: 409, type: "text/x.tlog.size", text: "3\n" });
  }
  expect(size()).toBe(3);
});

test.each([
  ["is said to be long", { "content-length": 2 ** 40 }, "old"],
  ["runs on", {}, "x".repeat(70_000)],
])("a body that %s is refused without waiting for its end", async (_what, headers, start) => {
  const { url, post } = await witnessAt(null);
  const request = httpRequest(`${url}/add-checkpoint`, { method: "POST", headers }).on("error", () => {});
  request.write(start);
  const [{ statusCode }] = await once(request, "response");
  request.destroy();
  expect([statusCode, (await post(honest.request(0, 3))).status]).toEqual([413, 200]);
});

test("a first request needs an empty proof, and an empty tree the empty root", async () => {
  const { post, size } = await witnessAt(null);
  expect((await post(honest.request(0, 3, { proof: [sha256("")] }))).status).toBe(422);
  expect((await post(honest.request(0, 0, { note: signCheckpoint(LEDGER, 0, sha256("x")) }))).status).toBe(422);
  expect(await post(honest.request(2, 3))).toMatchObject({ status: 409, text: "0\n" });
  expect(size()).toBeUndefined();
});

test("with no clock or no way to store, it answers 500 and cosigns nothing", async () => {
  const { post, clock, store, size, log } = await witnessAt(3);
  clock.time = 0;
  expect((await post(honest.request(3, 5))).status).toBe(500);
  clock.time = START;
  store.db.pragma("query_only = ON");
  expect(await post(honest.request(3, 5))).toMatchObject({ status: 500, text: expect.not.stringContaining("—") });
  expect([size(), log.at(-1)]).toEqual([3, expect.stringContaining("read-only")]);
});

test("of two histories that race, one is cosigned", async () => {
  const { post } = await witnessAt(2);
  const replies = await Promise.all([honest, forked, honest, forked].map(({ request }) => post(request(2, 5))));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);
});

test("extension lines are cosigned, and strangers' signatures ignored", async () => {
  const { post, store } = await witnessAt(null);
  const text = `${LEDGER.key.name}\n1\n${hexToBase64(leafHash("a"))}\nextension\n`;
  const note = signNote(LEDGER, text);
  const reply = await post(`old 0\n\n${note}— stranger ${"A".repeat(3300)}\n`);
  expect(latestHead(store, LEDGER.key.name).note).toBe(note + reply.text);
});

test("a conflicting checkpoint is kept once, and a bad proof of an honest one is not held against it", async () => {
  const { post, store, log, dir } = await witnessAt(3);
  await post(honest.request(3, 4, { proof: [] }));
  await post(forked.request(3, 6));
  expect(listEvidence(store).map(({ kind }) => kind)).toEqual(["unproven", "unproven"]);
  await post(honest.request(3, 4));
  for (const _ of [1, 2]) expect((await post(forked.request(0, 3))).status).toBe(409);
  expect(listEvidence(store)).toMatchObject([
    { kind: "fork", cosigned: expect.stringContaining(honest.note(3)), refused: forked.note(3) },
    { kind: "unproven", cosigned: expect.stringContaining(honest.note(3)), refused: forked.note(6) },
  ]);
  expect(log.filter((line) => line.startsWith("ALARM"))).toHaveLength(1);
  const { stdout } = await allot(["witness", "evidence", "--dir", dir]);
  expect(stdout).toMatch(/FORK: draws.example.org/);
  expect(stdout).toContain(forked.note(3));
});

test("monitors can read the latest checkpoint", async () => {
  const { url, key, post } = await witnessAt(null);
  const address = `${url}/${sha256(LEDGER.key.name)}/checkpoint`;
  expect((await fetch(address)).status).toBe(404);
  await post(honest.request(0, 5));
  const checkpoint = openCheckpoint(await (await fetch(address)).text(), LEDGER.key, [key]);
  expect([checkpoint.size, checkpoint.cosignatures.length]).toEqual([5, 1]);
  expect(await (await fetch(url)).text()).toContain(key.text);
  const wrong = [fetch(`${url}/add-checkpoint`), fetch(address, { method: "POST" }), fetch(`${url}/x`)];
  expect((await Promise.all(wrong)).map(({ status }) => status)).toEqual([405, 405, 404]);
});

test("neither denying a ledger nor a new key wipes its history", async () => {
  const { post, store } = await witnessAt(3);
  denyLedger(store, LEDGER.key.name);
  expect((await post(honest.request(3, 5))).status).toBe(404);
  expect(() => allowLedger(store, IMPOSTOR.key)).toThrow("one history for each name");
  allowLedger(store, LEDGER.key);
  expect((await post(forked.request(0, 5))).status).toBe(409);
});

test("it refuses to run on state that is lost, damaged, another's or newer", () => {
  const [dir, other] = [scratch(), scratch()];
  expect(() => openWitness(dir)).toThrow("There is no witness");
  expect(readdirSync(dir)).toEqual([]);
  for (const each of [dir, other]) createWitness(each, "witness.example.net");
  expect(statSync(join(dir, "witness.key")).mode & 0o777).toBe(0o600);
  const database = join(dir, "witness.sqlite");
  const damages = [
    [() => openWitness(dir).store.db.pragma("user_version = 2"), "newer release"],
    [() => copyFileSync(join(other, "witness.sqlite"), database), "belongs to another key"],
    [() => writeFileSync(database, "x".repeat(5000)), "is damaged"],
    [() => writeFileSync(database, ""), "is not a witness's state"],
    [() => rmSync(database), "is missing"],
  ];
  for (const [damage, message] of damages) {
    damage();
    expect(() => openWitness(dir)).toThrow(message);
    expect(() => createWitness(dir, "witness.example.net")).toThrow("never overwritten");
  }
});

test("a request that parses has one spelling, and any other is a Violation", () => {
  const good = utf8(honest.request(3, 7));
  fc.assert(
    fc.property(fc.nat(good.length), fc.nat(3), fc.uint8Array({ maxLength: 3 }), (at, cut, bytes) => {
      const body = Buffer.concat([good.subarray(0, at), bytes, good.subarray(at + cut)]);
      let parsed: ReturnType<typeof parseRequest>;
      try {
        parsed = parseRequest(body);
      } catch (error) {
        return error instanceof Violation;
      }
      return body.equals(utf8(formatRequest(parsed)));
    }),
    { numRuns: 2000 },
  );
});

test("a log whose origin is not its key's name is served under that origin alone", async () => {
  const witness = await testWitness(LEDGER.key.text);
  const log = signerOf("ledger", "sum.example.org", sha256("another log"));
  const origin = "example.org database tree";
  const shown = await allot(["witness", "allow", log.key.text, "--origin", origin, "--dir", witness.dir]);
  expect(shown.stdout).toContain(`(origin "${origin}")`);
  const offer = async (line: string) => {
    const note = signNote(log, `${line}\n1\n${hexToBase64(leafHash("a"))}\n`);
    const body = formatRequest({ oldSize: 0, proof: [], note });
    return (await fetch(`${witness.url}/add-checkpoint`, { method: "POST", body })).status;
  };
  expect([await offer(origin), await offer(log.key.name), await offer(LEDGER.key.name)]).toEqual([200, 404, 403]);
  expect(await (await fetch(`${witness.url}/${sha256(origin)}/checkpoint`)).text()).toContain(`${origin}\n1\n`);
  expect(() => allowLedger(witness.store, log.key, "two\nlines")).toThrow("--origin must be");
  denyLedger(witness.store, log.key.text);
  expect(await offer(origin)).toBe(404);
});
