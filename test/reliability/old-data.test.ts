import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { afterEach, expect, test, vi } from "vitest";
import { tokenMatches } from "../../server/ledger/token.ts";
import { standInRelay } from "../support/relay.ts";
import { allotVerify, ROOT } from "../support/run.ts";
import { runWitness } from "./witness.ts";
import { expectRefusal, expectSound, workplace } from "./workplace.ts";

const FROZEN = join(ROOT, "test/fixtures/v1");
const text = (name: string) => readFileSync(join(FROZEN, name), "utf8");
const facts = JSON.parse(text("facts.json"));

afterEach(() => vi.restoreAllMocks());

/** A copy of the frozen files, some years on, with their witness running. */
async function thaw(years: number) {
  vi.spyOn(Date, "now").mockReturnValue((facts.roundTime + years * 365 * 86_400) * 1000);
  const place = workplace();
  cpSync(FROZEN, place.home, { recursive: true });
  const witness = await runWitness(place.path("witness"));
  // The witness's address is a setting and no part of the record. It must be this witness that is asked.
  for (const name of ["ledger/ledger.sqlite", "ledger.backup"]) {
    new Database(place.path(name)).exec(`UPDATE witnesses SET url = '${witness.url}'`).close();
  }
  return { place, witness };
}

/** Each gets the ledger into `place.dir`, and returns what `allot draw` must be told of the drand chain. */
const SOURCES = {
  async ledger(place) {
    expect(tokenMatches(place.dir, facts.token)).toBe(true);
    return [];
  },
  async backup(place) {
    rmSync(place.dir, { recursive: true });
    await place.ok("restore", place.path("ledger.backup"));
    return [];
  },
  async transcript(place, witness) {
    rmSync(place.dir, { recursive: true });
    const keys = ["--key-file", join(FROZEN, "ledger/ledger.key"), "--witness", facts.witnessKey];
    await place.ok("restore", place.path("transcript.jsonl"), ...keys);
    await place.ok("witness", "add", witness.url, facts.witnessKey);
    return ["--chain", place.path("chain.json")];
  },
};

test.each([
  ["ledger", 0],
  ["backup", 1],
  ["transcript", 50],
])("the first release's %s opens after %i years, finishes its draws and takes a new one", async (source, years) => {
  const { place, witness } = await thaw(years);
  expect([witness.key, witness.size()]).toEqual([facts.witnessKey, facts.size]);
  const chain = await SOURCES[source](place, witness);
  expect(await place.answer("check")).toMatchObject({ ok: true, key: facts.key, size: facts.size });
  expect((await place.ok("export")).stdout).toBe(text("transcript.jsonl"));

  for (const [name, alreadyLogged] of [
    ["spent", true],
    ["unspent", false],
  ]) {
    const reveal = place.path(`${name}.reveal`);
    await place.ok(
      "reveal",
      place.path(`${name}.secret`),
      place.path("transcript.jsonl"),
      "--key",
      facts.key,
      "--out",
      reveal,
    );
    expect((await place.answer("accept", reveal)).accepted).toMatchObject([{ alreadyLogged }]);
  }
  const relay = await standInRelay({ info: JSON.parse(text("chain.json")), sign: () => facts.roundSignature });
  await place.ok(...place.step.draw("awaiting-round"), "--relay", relay.url, ...chain);
  for (const result of facts.results) expect(await place.answer("draw", result.id)).toMatchObject(result);
  expectRefusal(await place.attempt("draw", "cancelled"), /was cancelled/);
  await place.wholeDraw("new");

  expect([witness.size(), witness.evidence()]).toEqual([facts.size + 6, 0]);
  await expectSound(place.dir, [text("ledger/ledger.checkpoint"), ...witness.cosigned()]);
});

test("the first release's transcript verifies, with its witness's proof of timing", async () => {
  const trust = ["--key", facts.key, "--witness", facts.witnessKey, "--trust-chain", join(FROZEN, "chain.json")];
  const { stdout } = await allotVerify([join(FROZEN, "transcript.jsonl"), ...trust, "--draw", "seats", "--json"]);
  const { valid, draws } = JSON.parse(stdout);
  expect(valid).toBe(true);
  expect(draws.find(({ id }) => id === "seats")).toMatchObject({
    ...facts.results[0],
    drand: { vouchedBy: ["witness.example.net"] },
  });
});
