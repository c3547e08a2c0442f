import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, test } from "vitest";
import { cancel } from "../../server/draws/cancel.ts";
import { complete } from "../../server/draws/complete.ts";
import { createLedger } from "../../server/ledger/create.ts";
import { Ledger } from "../../server/ledger/ledger.ts";
import { tokenMatches } from "../../server/ledger/token.ts";
import { problemOf, reportOn } from "../support/forge.ts";
import { testLedger } from "../support/ledger.ts";
import { scratch } from "../support/run.ts";

const RECORD = ["identity", "entries", "documents", "checkpoints", "subtrees", "draws", "draw_entries", "commitments"];
const dump = ({ store }) => [...RECORD, "open_draws"].map((table) => store.rows(`SELECT * FROM ${table}`));

test("a new ledger is in WAL mode with full sync, and verifies while still empty", async () => {
  const { ledger, key, transcript } = testLedger();
  expect(["journal_mode", "synchronous"].map((name) => ledger.store.db.pragma(name, { simple: true }))).toEqual([
    "wal",
    2,
  ]);
  expect(await reportOn(transcript(), { key, strict: true })).toMatchObject({ valid: true, size: 0 });
});

test("the private key is in its own file, for its owner alone, and the token is kept only as a hash", async () => {
  const { dir, ledger, token, wholeDraw } = testLedger();
  await wholeDraw("d");
  expect(statSync(join(dir, "ledger.key")).mode & 0o777).toBe(0o600);
  const { privateKey } = ledger.signer();
  const stored = ledger.store.db.serialize();
  for (const secret of [privateKey, Buffer.from(privateKey, "hex"), token]) expect(stored.includes(secret)).toBe(false);
  expect(readFileSync(join(dir, "token.sha256"), "utf8")).not.toContain(token);
  expect([token, `${token}0`, ""].map((offered) => tokenMatches(dir, offered))).toEqual([true, false, false]);
});

test("another connection can neither update, delete nor replace a row of the record", async () => {
  const { dir, ledger, wholeDraw } = testLedger();
  await wholeDraw("d");
  const before = dump(ledger);
  const db = new Database(join(dir, "ledger.sqlite"));
  for (const table of RECORD) {
    const [{ name }] = db.pragma(`table_info(${table})`);
    for (const sql of [
      `UPDATE ${table} SET ${name} = ${name}`,
      `DELETE FROM ${table}`,
      `INSERT OR REPLACE INTO ${table} SELECT * FROM ${table}`,
    ]) {
      expect(() => db.exec(sql), sql).toThrow("append-only");
    }
  }
  expect(dump(ledger)).toEqual(before);
});

test("if the checkpoint cannot be stored, neither is the entry, its document or its hashes", async () => {
  const { ledger, announce } = testLedger();
  const before = dump(ledger);
  ledger.store.db.exec(
    "CREATE TEMP TRIGGER fail BEFORE INSERT ON checkpoints BEGIN SELECT RAISE(ABORT, 'no room'); END",
  );
  await expect(announce("d")).rejects.toThrow("no room");
  expect(dump(ledger)).toEqual(before);
  ledger.store.db.exec("DROP TRIGGER fail");
  expect((await announce("d")).positions).toEqual([0]);
});

test("no query of an append, or of one draw's export, scans a table that grows with the ledger", async () => {
  const { ledger, wholeDraw, transcript } = testLedger();
  await wholeDraw("d");
  transcript("d");
  const queries = [...ledger.store.statements.keys()].filter((sql) => /^(SELECT|DELETE)/.test(sql));
  expect(queries.length).toBeGreaterThan(8);
  const scans = queries.flatMap((sql) =>
    ledger.store.db
      .prepare(`EXPLAIN QUERY PLAN ${sql}`)
      .all(...(sql.match(/\?/g) ?? []).map(() => 0))
      .filter(
        ({ detail }) =>
          new RegExp(`^SCAN (${RECORD.slice(1).join("|")}|cosignatures)\\b`).test(detail) && !/DESC LIMIT 1$/.test(sql),
      )
      .map(() => sql),
  );
  expect(scans).toEqual([]);
});

describe("opening", () => {
  test("never creates a ledger", () => {
    const dir = join(scratch(), "absent");
    expect(() => Ledger.open(dir)).toThrow(/no ledger .* allot init/);
    expect(existsSync(dir)).toBe(false);
  });

  test("refuses a newer schema, and leaves it as it is", () => {
    const { dir, ledger } = testLedger();
    ledger.store.db.pragma("user_version = 3");
    ledger.close();
    const before = readFileSync(join(dir, "ledger.sqlite"));
    expect(() => Ledger.open(dir)).toThrow(/version 3.* newer release/);
    expect(readFileSync(join(dir, "ledger.sqlite")).equals(before)).toBe(true);
  });

  test("refuses somebody else's database", () => {
    const dir = scratch();
    new Database(join(dir, "ledger.sqlite")).exec("CREATE TABLE t (x)").close();
    expect(() => Ledger.open(dir)).toThrow(/not an Allot ledger/);
  });
});

test("a ledger is never made over another, or under a name that checkpoints cannot carry", () => {
  const { dir, key } = testLedger();
  expect(() => createLedger(dir, "other.example.org")).toThrow(/already holds a ledger/);
  expect(Ledger.open(dir).signer().key.text).toBe(key);
  for (const origin of ["", "two words", "a+b", "https://a.example", "a\u202eb"])
    expect(() => createLedger(scratch(), origin)).toThrow(/--origin must be/);
});

test("draws that interleave each export a transcript that verifies, and ends with the draw", async () => {
  const { context, key, announce, reveal, wholeDraw, transcript } = testLedger();
  const problem = (seats) => ({ problem: problemOf([5, 3, 1], seats) });
  await wholeDraw("a", problem(2));
  for (const [index, id] of ["b", "c", "open"].entries()) await announce(id, problem(3 + index));
  await reveal("b", "Observer");
  await cancel(context, "c", "Withdrawn.");
  await reveal("b", "Notary");
  await complete(context, "b");
  await wholeDraw("e", { ...problem(4), replaces: "c" });

  const ledger = await reportOn(transcript(), { key });
  expect(ledger.draws.map(({ id, status }) => `${id} ${status}`)).toEqual([
    "a drawn",
    "b drawn",
    "c cancelled",
    "open open",
    "e drawn",
  ]);
  const sizes = { a: 4, b: 11, c: 9, open: 15, e: 15 };
  for (const { id, seed, announcement } of ledger.draws) {
    expect(await reportOn(transcript(id), { key, announcement })).toMatchObject({
      valid: true,
      size: sizes[id],
      draws: [{ id, seed }],
    });
  }
});
