import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { announce, planAnnouncement } from "../../server/draws/announce.ts";
import { cancel } from "../../server/draws/cancel.ts";
import { complete } from "../../server/draws/complete.ts";
import { statusOfDraw } from "../../server/draws/status.ts";
import { lastCosigned, MAX_WITNESSES, storeCosignature } from "../../server/ledger/cosignatures.ts";
import { Ledger } from "../../server/ledger/ledger.ts";
import { addWitness, listWitnesses, removeWitness, witnessStates } from "../../server/remote/witness-list.ts";
import { askWitnessedSize, offerSameSize } from "../../server/remote/witnessed-size.ts";
import { syncWitness, syncWitnesses } from "../../server/remote/witnesses.ts";
import { listEvidence } from "../../server/witness/evidence.ts";
import { latestHead } from "../../server/witness/ledgers.ts";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { openCheckpoint } from "../../shared/log/checkpoint.ts";
import { noteKey } from "../../shared/log/keys.ts";
import { cosign, signerOf } from "../../shared/log/signer.ts";
import { at, ownChain, problemOf, reportOn, START, WITNESSES } from "../support/forge.ts";
import { testLedger } from "../support/ledger.ts";
import { scratch } from "../support/run.ts";
import { listedWitness } from "./servers.ts";
import { pad } from "./support.ts";

const chain = ownChain();
const DRAND = { drandAt: START + 600, chain: parseChainInfo(chain.info) };
const down = (_request, response) => response.writeHead(503).end();
const sizes = (text: string) =>
  text
    .trimEnd()
    .split("\n")
    .flatMap((line) => JSON.parse(line).checkpoint?.split("\n")[1] ?? [])
    .map(Number);

/** Another process's view of the same ledger or, with `copy`, a copy of it as it now stands. */
function secondContext({ dir, context, ledger }, copy = false) {
  const folder = copy ? scratch() : dir;
  if (copy) {
    ledger.store.db.pragma("wal_checkpoint(TRUNCATE)");
    cpSync(dir, folder, { recursive: true });
  }
  const notices: string[] = [];
  const second = { ...context, ledger: Ledger.open(folder), notify: (message) => notices.push(message) };
  const request = (id) => ({ id, title: id, problem: problemOf([1, 2], 1), contributors: [], ...DRAND });
  return { ...second, notices, announce: (id) => announce(second, planAnnouncement(second, request(id))) };
}

test("every append is cosigned by every witness", async () => {
  const desk = testLedger();
  const keys = [(await listedWitness(desk, "a.test")).key, (await listedWitness(desk, "b.test")).key];
  await desk.wholeDraw("d");
  const counts = [1, 2, 3, 4].map((size) => openCheckpoint(desk.ledger.checkpoint(size), desk.ledger.key, keys));
  expect(counts.map(({ cosignatures }) => cosignatures.length)).toEqual([2, 2, 2, 2]);
  expect(witnessStates(desk.ledger)[0]).toMatchObject({
    state: "current",
    cosigned: { size: 4, time: at(0) },
    trouble: null,
  });
  expect(desk.notices).toEqual([]);
});

test("while a witness is silent, the entry is committed, the lock is free and the others are asked", async () => {
  const desk = testLedger();
  const [silent, sound] = [await listedWitness(desk, "a.test"), await listedWitness(desk, "b.test")];
  const asked = new Promise((resolve) => {
    silent.fault.answer = (request, response) => (desk.ledger.size() === 0 ? down(request, response) : resolve());
  });
  const announcing = desk.announce("d");
  await asked;
  const other = secondContext(desk).ledger;
  other.store.db.pragma("busy_timeout = 0");
  expect(other.store.write(() => other.size())).toBe(1);
  await announcing;
  expect(desk.notices.at(-1)).toContain("a.test has not cosigned: it gave no answer in 5 seconds");
  expect(lastCosigned(desk.ledger, sound.key.text).size).toBe(1);
});

test("no reply but a good cosignature is stored, and a later sync catches up", async () => {
  const desk = testLedger();
  const witness = await listedWitness(desk);
  await desk.announce("first");
  const text = (size) => desk.ledger.checkpoint(size).replace(/\n\n.*/s, "\n");
  const replies = [
    [404, () => "", "Send its operator the ledger key"],
    [429, () => "", "too busy"],
    [302, () => "", "HTTP 302"],
    [200, () => "", "no good cosignature"],
    [200, () => "<html>\n\n", "no good cosignature"],
    [200, (size) => cosign(WITNESSES[0], text(size), START), "no good cosignature"],
    [200, (size) => cosign(witness.signer, text(size - 1), START), "no good cosignature"],
    [200, (size) => cosign(witness.signer, text(size), 0), "no good cosignature"],
    [200, () => "x".repeat(2 ** 20 + 1), "more than 1,048,576 bytes"],
    [200, (size) => cosign(witness.signer, text(size), START).repeat(100), "no good cosignature"],
    [409, () => "many\n", 'gave "many\\n" as a size'],
    [409, () => `${witness.fault.requests % 2 === 0 ? 2 : 3}\n`, "another size each of 8 times"],
  ];
  for (const [index, [status, body, why]] of replies.entries()) {
    witness.fault.answer = (_request, response) =>
      response.writeHead(status, { "content-type": "text/x.tlog.size" }).end(body(desk.ledger.size()));
    await desk.announce(`d${index}`);
    expect(witnessStates(desk.ledger)).toMatchObject([
      { state: "behind", cosigned: { size: 1 }, trouble: { message: expect.stringContaining(why) } },
    ]);
  }
  witness.fault.answer = null;
  await syncWitnesses(desk.context);
  expect(witnessStates(desk.ledger)).toMatchObject([{ state: "current", cosigned: { size: 13 }, trouble: null }]);
});

test("a 409 is recovered from, whether our record or the witness's is the older", async () => {
  const desk = testLedger();
  const witness = await listedWitness(desk);
  witness.fault.answer = down;
  await desk.announce("a");
  await desk.announce("b");
  witness.fault.answer = null;
  await syncWitnesses(secondContext(desk, true)); // As if the reply had been lost.
  desk.notices.length = 0;
  await desk.announce("c");
  expect([lastCosigned(desk.ledger, witness.key.text).size, desk.notices]).toEqual([3, []]);

  witness.store.run("DELETE FROM cosigned WHERE size = 3");
  await desk.announce("d");
  expect(lastCosigned(desk.ledger, witness.key.text).size).toBe(4);
  expect(desk.notices).toEqual([expect.stringContaining("lost state")]);
});

test("writers that sync at once raise no false alarm", async () => {
  const desk = testLedger();
  const witness = await listedWitness(desk);
  const writers = [1, 2, 3, 4].map(() => secondContext(desk));
  await Promise.all(
    writers.map(async (writer, index) => {
      for (const round of [1, 2, 3]) await writer.announce(`d${index}-${round}`);
    }),
  );
  expect(writers.flatMap(({ notices }) => notices)).toEqual([]);
  expect([lastCosigned(desk.ledger, witness.key.text).size, listEvidence(witness.store)]).toEqual([12, []]);
});

test("syncs that start together share one request", async () => {
  const desk = testLedger();
  await desk.announce("d");
  const witness = await listedWitness(desk);
  await Promise.all([1, 2, 3].map(() => syncWitnesses(desk.context)));
  expect([witness.fault.requests, lastCosigned(desk.ledger, witness.key.text).size]).toEqual([1, 1]);
});

test("an old copy of the ledger gets alarms that outlast the witness going quiet", async () => {
  const desk = testLedger();
  const witness = await listedWitness(desk);
  await desk.announce("a");
  const copy = secondContext(desk, true);
  await desk.announce("b");
  await desk.announce("c");
  const trouble = () => witnessStates(copy.ledger).map(({ state, trouble }) => `${state} ${trouble.code}`);

  expect(await askWitnessedSize(copy.ledger, witness.url)).toEqual({ kind: "size", size: 3 });
  await syncWitness(copy, witness);
  expect(trouble()).toEqual(["alarm witness-ahead"]);
  await expect(copy.announce("x")).rejects.toThrow("older copy");

  // A ledger refuses to fork itself, so this one is made to.
  pad(copy.ledger, 3);
  expect(await offerSameSize(copy.ledger, witness.url, 3)).toEqual({ kind: "conflict" });
  pad(copy.ledger, 4);
  await syncWitnesses(copy);
  witness.fault.answer = down;
  await syncWitnesses(copy);
  expect(trouble()).toEqual(["alarm other-history"]);
  expect(copy.notices.filter((notice) => notice.startsWith("ALARM"))).toHaveLength(2);
  expect(listEvidence(witness.store).map(({ kind }) => kind)).toEqual(["fork", "unproven"]);
});

test("a bare 409, as older witnesses send for another root, is an alarm", async () => {
  const desk = testLedger();
  await desk.announce("a");
  (await listedWitness(desk)).fault.answer = (_request, response) => response.writeHead(409).end();
  await syncWitnesses(desk.context);
  expect(witnessStates(desk.ledger)[0].trouble.code).toBe("other-history");
});

test("asking a witness for its size never moves it", async () => {
  const desk = testLedger();
  await desk.announce("a");
  const witness = await listedWitness(desk);
  expect(await askWitnessedSize(desk.ledger, witness.url)).toEqual({ kind: "size", size: 0 });
  expect(latestHead(witness.store, desk.ledger.key.name)).toBeNull();
  await syncWitnesses(desk.context);
  expect(await askWitnessedSize(desk.ledger, witness.url)).toEqual({ kind: "size", size: 1 });
  await witness.stop();
  expect(await askWitnessedSize(desk.ledger, witness.url)).toEqual({
    kind: "failed",
    why: "the connection was refused",
  });
});

test("a cosignature from the future is an alarm, and does not shut out a true one", async () => {
  const desk = testLedger();
  const clock = { time: START + 61 };
  const witness = await listedWitness(desk, "a.test", clock);
  await desk.announce("d");
  expect(witnessStates(desk.ledger)).toMatchObject([
    { state: "alarm", cosigned: null, trouble: { code: "future-time" } },
  ]);
  clock.time = START + 60;
  await syncWitnesses(desk.context);
  clock.time = desk.clock.time = START + 500;
  expect(await syncWitness(desk.context, witness)).toBe(true);
  expect(witnessStates(desk.ledger)).toMatchObject([{ state: "current", cosigned: { time: at(60) } }]);
});

test.each([
  [60, []],
  [61, [expect.stringContaining("Have the wrong clock set")]],
])("a witness that is %i seconds slow is kept, and pointed out beyond a minute", async (seconds, notices) => {
  const desk = testLedger();
  await listedWitness(desk, "a.test", { time: START - seconds });
  await desk.announce("d");
  expect([witnessStates(desk.ledger)[0].state, desk.notices]).toEqual(["current", notices]);
});

test("a sync on a closed ledger does not throw", async () => {
  const desk = testLedger();
  desk.ledger.close();
  await syncWitnesses(desk.context);
  expect(desk.notices).toEqual([expect.stringContaining("could not be asked")]);
});

test("the list refuses what could not work, and a checkpoint never passes 100 signatures", () => {
  const { ledger, key } = testLedger();
  const signers = Array.from({ length: MAX_WITNESSES + 1 }, (_, n) => signerOf("witness", `w${n}`, sha256(`${n}`)));
  const add = (text, url = "http://127.0.0.1:1") => addWitness(ledger, url, text);
  expect(() => add(key)).toThrow("not a witness key: it is a ledger's");
  expect(() => add(signers[0].key.text, "ftp://w.test")).toThrow("not an address");
  expect(() => add(noteKey("witness", "weak", "00".repeat(32)).text)).toThrow("No signature can hold");
  expect(add(signers[0].key.text, "http://w.test/x/add-checkpoint").url).toBe("http://w.test/x");
  expect(() => add(noteKey("witness", "twin", signers[0].key.publicKey).text)).toThrow("under the name w0");
  for (const signer of signers.slice(0, -1)) add(signer.key.text);
  expect(() => add(signers.at(-1).key.text)).toThrow("room for 99");
  expect(() => removeWitness(ledger, "http://127.0.0.1:1/")).toThrow("Several");
  removeWitness(ledger, "w0");
  expect(listWitnesses(ledger)).toHaveLength(98);

  const line = (signer) => cosign(signer, ledger.head().note.replace(/\n\n.*/s, "\n"), START);
  const stored = signers.map((signer) =>
    storeCosignature(ledger, 0, { witness: signer.key, time: START, line: line(signer) }),
  );
  expect(stored.indexOf(false)).toBe(99);
  expect(openCheckpoint(ledger.checkpoint(0), ledger.key).size).toBe(0);
});

async function drandDesk(...names: string[]) {
  const desk = testLedger();
  const witnesses = [];
  for (const name of names) witnesses.push(await listedWitness(desk, name));
  await desk.announce("d", DRAND);
  return {
    ...desk,
    witnesses,
    timing: () => statusOfDraw(desk.ledger.draw("d"), desk.clock.time, desk.ledger).timing,
    syncAt(seconds) {
      desk.clock.time = START + seconds;
      return syncWitnesses(desk.context);
    },
    draw() {
      desk.clock.time = START + 600;
      return complete(desk.context, "d", chain.sign(1201));
    },
    /** Who vouches, by the verifier, in the draw's transcript and in the whole ledger's. */
    async vouchers(named = witnesses) {
      const options = { key: desk.key, chains: [chain.info], witnesses: named.map(({ key }) => key.text) };
      const reports = await Promise.all(["d", null].map((id) => reportOn(desk.transcript(id), options)));
      const [own, whole] = reports.map(({ draws }) => draws.find(({ id }) => id === "d").drand.vouchedBy);
      expect(own).toEqual(whole);
      return own;
    },
  };
}

test.each([
  [540, "proven", ["a.test"]],
  [541, "unprovable", []],
])(
  "a reveal cosigned at second %i leaves the timing %s, for status and verifier alike",
  async (second, state, vouchers) => {
    const desk = await drandDesk("a.test");
    expect(desk.timing()).toMatchObject({ state: "proven", by: at(540), message: "Proven so far by a.test." });
    desk.witnesses[0].fault.answer = down;
    await desk.reveal("d", "Notary");
    expect(desk.timing().message).toBe(
      `Not yet proven: a.test must still cosign the announcement and the reveals by ${at(540)}.`,
    );
    desk.clock.time = START + second;
    expect(desk.timing().state).toBe(state === "proven" ? "pending" : state);
    desk.witnesses[0].fault.answer = null;
    await desk.syncAt(second);
    await desk.draw();
    expect([desk.timing().state, await desk.vouchers()]).toEqual([state, vouchers]);
  },
);

test.each([
  [540, "proven", ["a.test"]],
  [539, "unprovable", []],
])("a witness that dates the result at second %i leaves the timing %s", async (second, state, vouchers) => {
  const desk = testLedger();
  const slowClock = { time: START };
  const { key } = await listedWitness(desk, "a.test", slowClock);
  await desk.announce("d", DRAND);
  [desk.clock.time, slowClock.time] = [START + 600, START + second];
  await complete(desk.context, "d", chain.sign(1201));
  const [{ drand }] = (
    await reportOn(desk.transcript("d"), { key: desk.key, chains: [chain.info], witnesses: [key.text] })
  ).draws;
  const { timing } = statusOfDraw(desk.ledger.draw("d"), desk.clock.time, desk.ledger);
  expect([timing.state, drand.vouchedBy]).toEqual([state, vouchers]);
});

test("transcripts carry each witness's own proofs, wherever they fall among other draws", async () => {
  const desk = await drandDesk("a.test", "b.test");
  const { fault } = desk.witnesses[1];
  fault.answer = down;
  await desk.reveal("d", "Notary");
  await desk.announce("other");
  fault.answer = null;
  await syncWitnesses(desk.context);
  await desk.reveal("other", "Notary");
  fault.answer = down;
  await desk.draw();
  expect(desk.timing()).toMatchObject({ state: "pending", provenBy: ["a.test"], awaited: ["b.test"] });
  expect([sizes(desk.transcript("d")), await desk.vouchers()]).toEqual([[2, 3, 5], []]);

  await desk.reveal("other", "Observer");
  fault.answer = null;
  await syncWitnesses(desk.context);
  await complete(desk.context, "other");
  expect([sizes(desk.transcript("d")), sizes(desk.transcript())]).toEqual([
    [2, 3, 5, 6],
    [2, 3, 7],
  ]);
  removeWitness(desk.ledger, "b.test");
  expect(await desk.vouchers()).toEqual(["a.test", "b.test"]);
  expect(desk.timing().message).toBe("Proven by a.test, b.test.");
});

test("a witness that joins much later does not lengthen old transcripts, but one that proves timing does", async () => {
  const desk = await drandDesk("a.test");
  desk.witnesses[0].fault.answer = down;
  await desk.draw();
  pad(desk.ledger, 1003);
  const newcomer = await listedWitness(desk, "new.test");
  await desk.syncAt(9000);
  expect(sizes(desk.transcript("d"))).toEqual([1, 2]);
  desk.witnesses[0].fault.answer = null;
  await desk.syncAt(9001);
  expect(sizes(desk.transcript("d"))).toEqual([1, 1003]);
  // The notice does not name the newcomer, so it has missed nothing.
  expect(desk.timing()).toMatchObject({ state: "proven", provenBy: ["a.test"], missed: [] });
  expect(desk.timing().message).not.toContain(newcomer.key.name);
});

test("a draw without drand ends at its first cosigned checkpoint", async () => {
  const desk = testLedger();
  await desk.wholeDraw("d");
  await desk.announce("e");
  const witnesses = [(await listedWitness(desk)).key.text];
  const codes = async () =>
    (await reportOn(desk.transcript("d"), { key: desk.key, witnesses })).draws[0].warnings.map(({ code }) => code);
  expect(await codes()).toContain("unwitnessed");
  await syncWitnesses(desk.context);
  await desk.announce("f");
  expect([sizes(desk.transcript("d")), await codes()]).toEqual([[5], ["contributors-unchecked"]]);
  expect(statusOfDraw(desk.ledger.draw("d"), START, desk.ledger).timing).toBeNull();
});

test("with no witness there is time to add one, until there is not", async () => {
  const desk = await drandDesk();
  expect(desk.timing().message).toBe(`Not yet proven: the ledger has no witness. One must cosign by ${at(540)}.`);
  desk.clock.time = START + 541;
  expect(desk.timing().message).toMatch(/^Can no longer be proven: no witness cosigned/);
  await cancel(desk.context, "d", "No witness.");
  expect(desk.timing()).toBeNull();
});
