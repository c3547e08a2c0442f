import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { afterEach, expect, test, vi } from "vitest";
import { tokenMatches } from "../../server/ledger/token.ts";
import { noticeWitnesses } from "../../server/ledger/witnesses.ts";
import { verifyTranscript } from "../../server/library.ts";
import { rowsIn } from "../receipts/school.ts";
import { ROOT } from "../support/run.ts";
import { runWitness } from "./witness.ts";
import { expectRefusal, expectSound, withLedger, workplace } from "./workplace.ts";

const FROZEN = join(ROOT, "test/fixtures/v2");
const text = (name: string) => readFileSync(join(FROZEN, name), "utf8");
const facts = JSON.parse(text("facts.json"));
const trust = { key: facts.key, witnesses: [facts.witnessKey], chains: [JSON.parse(text("chain.json"))] };

afterEach(() => vi.restoreAllMocks());

test.each(["ledger", "backup"])(
  "a %s of schema 2 opens whole, finishes its draw and takes a new one",
  async (source) => {
    vi.spyOn(Date, "now").mockReturnValue((facts.roundTime + 365 * 86_400) * 1000);
    const place = workplace();
    cpSync(FROZEN, place.home, { recursive: true });
    const witness = await runWitness(place.path("witness"));
    // The witness's address is a setting and no part of the record. It must be this witness that is asked.
    for (const name of ["ledger/ledger.sqlite", "ledger.backup"]) {
      new Database(place.path(name)).exec(`UPDATE witnesses SET url = '${witness.url}'`).close();
    }
    if (source === "backup") {
      rmSync(place.dir, { recursive: true });
      await place.ok("restore", place.path("ledger.backup"));
    } else expect(tokenMatches(place.dir, facts.token)).toBe(true);

    expect(await place.answer("check")).toMatchObject({ ok: true, key: facts.key, size: facts.size });
    expect(await place.answer("settings")).toEqual(facts.settings);
    expect((await place.ok("export")).stdout).toBe(text("transcript.jsonl"));
    const named = (id: string) => withLedger(place.dir, (ledger) => noticeWitnesses(ledger, ledger.draw(id)));
    expect([named("unwitnessed"), named("school-2")]).toEqual([[], [facts.witnessKey]]);
    expect(rowsIn((await place.ok("receipts", "school-2")).stdout)).toMatchObject(rowsIn(text("receipts.csv")));
    expect(rowsIn((await place.ok("receipts", "school-2", "--register")).stdout)).toEqual(rowsIn(text("register.csv")));
    expectRefusal(await place.attempt("receipts", "forgotten"), /was erased/);

    await place.ok("draw", "school-2", "--drand-signature", facts.roundSignature);
    for (const result of facts.results) expect(await place.answer("draw", result.id)).toMatchObject(result);
    expect((await place.answer("forget", "school-2")).erased).toEqual(["school", "school-2"]);
    await place.wholeDraw("new");
    expect([witness.size(), witness.evidence()]).toEqual([facts.size + 4, 0]);
    await expectSound(place.dir, [text("ledger/ledger.checkpoint"), ...witness.cosigned()]);
  },
);

test("its transcript verifies with each kind's result and proof of timing, and restores the ledger", async () => {
  const { valid, draws } = await verifyTranscript(text("transcript.jsonl"), trust);
  expect(valid).toBe(true);
  for (const { id, seed } of facts.results.filter(({ id }) => ["placement", "panel", "shares"].includes(id))) {
    expect(draws.find((draw) => draw.id === id)).toMatchObject({
      status: "drawn",
      seed,
      drand: { vouchedBy: ["witness.example.net"] },
    });
  }
  const place = workplace();
  const keys = ["--key-file", join(FROZEN, "ledger/ledger.key"), "--witness", facts.witnessKey];
  await place.ok("restore", join(FROZEN, "transcript.jsonl"), ...keys);
  expect((await place.ok("export")).stdout).toBe(text("transcript.jsonl"));
});

test("a receipt that was sent, and the auditor's register, still verify", async () => {
  const { Child, number, link } = rowsIn(text("receipts.csv"))[3];
  const options = { chains: trust.chains, notice: link, register: text("register.csv") };
  expect(await verifyTranscript(text("transcript.jsonl"), options)).toMatchObject({
    valid: true,
    receipt: { name: number, details: Child },
  });
});
