import { once } from "node:events";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import Database from "better-sqlite3";
import { afterAll, expect, test } from "vitest";
import { noticeOf } from "../../server/draws/notice.ts";
import { SCHEMA_VERSION } from "../../server/ledger/schema.ts";
import { addWitness, removeWitness } from "../../server/remote/witness-list.ts";
import { signerOf } from "../../shared/log/signer.ts";
import { expectRefusal, expectSound, withLedger, workplace } from "../reliability/workplace.ts";
import { ROOT } from "../support/run.ts";

const FROZEN = join(ROOT, "test/fixtures/v1");
const { witnessKey } = JSON.parse(readFileSync(join(FROZEN, "facts.json"), "utf8"));
const NEWCOMER = signerOf("witness", "newcomer.example.net", "07".repeat(32)).key.text;

/** The address of a witness that is down: it answers every request with 503. */
const down = createServer((_request, response) => response.writeHead(503).end());
await once(down.listen(0, "127.0.0.1"), "listening");
afterAll(() => void down.close());
const DOWN = `http://127.0.0.1:${(down.address() as AddressInfo).port}`;

const DRAWS = ["cancelled", "seats", "ranking", "awaiting-secret", "awaiting-round"];

/** A copy of the first release's files. Its witness is down. */
function firstRelease() {
  const place = workplace();
  cpSync(FROZEN, place.home, { recursive: true });
  for (const name of ["ledger/ledger.sqlite", "ledger.backup"]) {
    new Database(place.path(name)).exec(`UPDATE witnesses SET url = '${DOWN}'`).close();
  }
  return place;
}

const versionOf = (dir: string) => withLedger(dir, ({ store }) => store.value("PRAGMA user_version"));

/** The witnesses in a notice, which its facts and its command must agree on. */
function named(dir: string, id: string) {
  const { facts, command } = withLedger(dir, (ledger) => noticeOf(ledger, ledger.draw(id)));
  const keys = facts.filter(([label]) => label === "Witness").map(([, key]) => key);
  expect([...command.matchAll(/--witness '?([^' ]+)/g)].map(([, key]) => key)).toEqual(keys);
  return keys;
}

function swapWitnesses(dir: string) {
  withLedger(dir, (ledger) => {
    addWitness(ledger, DOWN, NEWCOMER);
    removeWitness(ledger, witnessKey);
  });
}

test("commands that only read leave a ledger of version 1 byte for byte as it is", async () => {
  const place = firstRelease();
  const before = readFileSync(join(place.dir, "ledger.sqlite"));
  await place.ok("status", "seats");
  await place.ok("export");
  await place.ok("backup", place.path("new.backup"));
  await place.ok("publish", place.path("site"));
  await place.attempt("check");
  expect(await place.answer("settings")).toEqual({ name: null, url: null, timeZone: null });
  expect(named(place.dir, "seats")).toEqual([witnessKey]);
  expect(readFileSync(join(place.dir, "ledger.sqlite")).equals(before)).toBe(true);
  await expectSound(place.dir);
});

test("the first change migrates, and a change that fails takes the migration back with it", async () => {
  const place = firstRelease();
  const fail = () => {
    throw new Error("halfway");
  };
  withLedger(place.dir, (ledger) => expect(() => ledger.write(fail)).toThrow("halfway"));
  expect(versionOf(place.dir)).toBe(1);
  await expectSound(place.dir);

  await place.ok("settings", "--name", "Riverside School");
  expect(versionOf(place.dir)).toBe(SCHEMA_VERSION);
  await expectSound(place.dir);
  expect((await place.ok("export")).stdout).toBe(readFileSync(join(FROZEN, "transcript.jsonl"), "utf8"));
});

test("a program that has the ledger open sees another's migration, and stops at a newer release's", () => {
  const { dir } = firstRelease();
  withLedger(dir, (running) => {
    const before = noticeOf(running, running.draw("seats"));
    swapWitnesses(dir);
    expect(noticeOf(running, running.draw("seats"))).toEqual(before);
    withLedger(dir, ({ store }) => store.db.pragma(`user_version = ${SCHEMA_VERSION + 1}`));
    expect(() => addWitness(running, DOWN, witnessKey)).toThrow(/newer release/);
  });
});

test.each(["ledger", "backup", "transcript"])(
  "the notices of a first release's %s keep their witness when the list changes",
  async (source) => {
    const place = firstRelease();
    if (source !== "ledger") rmSync(place.dir, { recursive: true });
    if (source === "backup") await place.ok("restore", place.path("ledger.backup"));
    if (source === "transcript") {
      const keys = ["--key-file", join(FROZEN, "ledger/ledger.key"), "--witness", witnessKey];
      await place.ok("restore", place.path("transcript.jsonl"), ...keys);
      withLedger(place.dir, (ledger) => addWitness(ledger, DOWN, witnessKey));
    }
    swapWitnesses(place.dir);
    // A transcript keeps only the cosignatures that prove timing, and the latest.
    const known = source === "transcript" ? ["seats", "awaiting-secret", "awaiting-round"] : DRAWS;
    for (const id of known) expect(named(place.dir, id), id).toEqual([witnessKey]);
    await expectSound(place.dir);
  },
);

test("a witness that joined a version 1 ledger after a draw had ended is not in that draw's notice", () => {
  const { dir } = firstRelease();
  withLedger(dir, ({ store }) => store.run("INSERT INTO witnesses VALUES (?, ?)", NEWCOMER, DOWN));
  withLedger(dir, (ledger) => ledger.write(() => {}));
  expect(named(dir, "seats")).toEqual([witnessKey]);
  expect(named(dir, "awaiting-round")).toEqual([NEWCOMER, witnessKey]);
});

test("a notice names the witnesses of its day for good, through a backup too", async () => {
  const place = workplace();
  await place.init();
  await place.wholeDraw("alone");
  withLedger(place.dir, (ledger) => addWitness(ledger, DOWN, witnessKey));
  await place.wholeDraw("first");
  swapWitnesses(place.dir);
  await place.wholeDraw("second");
  const notices = () => ["alone", "first", "second"].map((id) => named(place.dir, id));
  expect(notices()).toEqual([[], [witnessKey], [NEWCOMER]]);

  await place.ok("backup", place.path("backup"));
  rmSync(place.dir, { recursive: true });
  await place.ok("restore", place.path("backup"));
  expect(notices()).toEqual([[], [witnessKey], [NEWCOMER]]);
  withLedger(place.dir, ({ store }) => {
    expect(() => store.run("UPDATE notices SET witnesses = '[]'")).toThrow(/append-only/);
    store.run("INSERT INTO notices VALUES ('unknown', '[]')");
  });
  expectRefusal(await place.attempt("check"), /notice for "unknown"/);
});
