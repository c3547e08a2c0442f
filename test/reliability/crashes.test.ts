import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lastCosigned } from "../../server/ledger/cosignatures.ts";
import { Ledger } from "../../server/ledger/ledger.ts";
import { verifyTranscript } from "../../server/library.ts";
import { cleanUp } from "../support/cleanup.ts";
import { startOnTrial } from "./killer.ts";
import { killsCountedIn } from "./kills.ts";
import { peopleCeremony } from "./people-ceremony.ts";
import { IS_LONG, tally, times } from "./trial.ts";
import { addOwnWitness, runWitness, witnessFolder } from "./witness.ts";
import { draftsIn, expectSound, withLedger, workplace } from "./workplace.ts";

/** Whole ceremonies, in which every step is killed, looked over, and tried again as a clerk would try it. */

const count = tally("Crashes");
const { note, kill } = killsCountedIn(count);
const KINDS = [
  ...["init", "announce", "reveal", "accept", "draw", "publish", "witness sync", "witness serve"],
  ...["the migration", "announce with a register", "correct", "forget"],
];
const WANTED = times(13, Number(process.env.ALLOT_TRIALS_KILLS ?? 1000));

async function init(place) {
  const killed = await kill(place, "init", [...place.step.init(), "--json"], /ledger\.key$/);
  const keyFile = join(place.dir, "ledger.key");
  const keyBefore = existsSync(keyFile) ? readFileSync(keyFile, "utf8") : null;
  const retry = await place.attempt(...place.step.init());
  if (keyBefore === null) expect(retry.status, retry.stderr).toBe(0);
  else {
    expect(retry.stderr).toMatch(/already holds a ledger.*allot token/);
    expect(readFileSync(keyFile, "utf8")).toBe(keyBefore);
  }
  if (killed.stdout) expect((await place.answer("key")).key).toBe(JSON.parse(killed.stdout).key);
  await expectSound(place.dir);
}

/** `already` is how the retry must say that the first try had got through. */
async function append(place, witness, args: string[], already: RegExp) {
  const before = place.entries();
  const killed = await kill(place, args[0], args, /INSERT INTO entries/);
  // Whatever reached the witness has left the machine.
  await expectSound(place.dir, witness.cosigned());
  const after = place.entries();
  expect(after.slice(0, before.length)).toEqual(before);
  const isLogged = after.length > before.length;
  if (killed.stdout) expect(isLogged).toBe(true);

  const retry = await place.attempt(...args);
  expect(already.test(retry.stdout + retry.stderr), retry.stderr).toBe(isLogged);
  expect(retry.status).toBe(isLogged && args[0] === "announce" ? 1 : 0);
  expect(place.entries().slice(0, after.length)).toEqual(after);
  expect(place.entries()).toHaveLength(before.length + 1);
  // An announcement that nobody has cosigned is not proven to have come before its round.
  if (!witness.isDown) expect(witness.size()).toBe(before.length + 1);
  if (killed.hit) count(`retries of an entry that ${isLogged ? "had" : "had not"} been logged`);
}

async function reveal(place, secret: string, out: string) {
  await place.ok("export", "d", "--out", place.path("d.jsonl"));
  const before = JSON.parse(readFileSync(secret, "utf8"));
  const args = ["reveal", secret, place.path("d.jsonl"), "--out", out];
  const killed = await kill(place, "reveal", args, /\.secret$/);
  const after = JSON.parse(readFileSync(secret, "utf8"));
  expect({ ...after, revealedFor: null }).toEqual(before);
  if (killed.stdout || existsSync(out)) expect(after.revealedFor).not.toBeNull();
  const retry = await place.ok(...args);
  expect(readFileSync(out, "utf8")).toBe(retry.stdout);
  if (killed.stdout) expect(killed.stdout).toBe(retry.stdout);
}

function filesIn(folder: string) {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true }).map(String) : [];
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return new Map(files.map((name) => [name, readFileSync(join(folder, name), "base64")]));
}

async function publish(place) {
  const site = place.path("site");
  const old = filesIn(site);
  await kill(place, "publish", ["publish", site], /site.transcript\.jsonl$/);
  const cut = filesIn(site);
  const text = (name: string) => Buffer.from(cut.get(name), "base64").toString();
  if (cut.has("checkpoint")) {
    expect((await verifyTranscript(text("transcript.jsonl"), { pins: [text("checkpoint")] })).error).toBeNull();
    await expectSound(place.dir, [text("checkpoint")]);
  }
  await place.ok("publish", site);
  const fresh = filesIn(site);
  for (const [name, content] of cut) {
    if (!name.endsWith(".tmp")) expect([old.get(name), fresh.get(name)], name).toContain(content);
  }
  // The checkpoint comes last: once it is there, so is everything else.
  if (cut.get("checkpoint") === fresh.get("checkpoint")) expect(cut).toEqual(fresh);
}

async function sync(place, witness) {
  await kill(place, "witness sync", ["witness", "sync"], /INSERT INTO cosignatures/);
  await expectSound(place.dir, witness.cosigned());
  await place.ok("witness", "sync");
  expect((await place.answer("witness", "list")).witnesses).toMatchObject([{ state: "current" }]);
}

/** A second witness, as a process, is killed while it cosigns. It must remember all that it gave out. */
async function cosign(place, dir: string) {
  const served = startOnTrial(
    "witness serve",
    ["witness", "serve", "--dir", dir, "--port", "0", "--json"],
    dir,
    /INSERT.* cosigned/,
  );
  await Promise.race([once(served.child.stdout, "data"), served.ended]);
  const { url, key } = JSON.parse(served.output.stdout);
  await place.ok("witness", "add", url, key);
  served.child.kill("SIGTERM");
  note("witness serve", await served.ended);

  const again = await runWitness(dir);
  const given = withLedger(place.dir, (ledger) => lastCosigned(ledger, key));
  expect(again.size() ?? -1).toBeGreaterThanOrEqual(given?.size ?? -1);
  expect((await place.ok("witness", "add", again.url, key)).stderr).not.toMatch(/lost state|has not cosigned/);
  expect([again.size(), again.evidence()]).toEqual([place.entries().length, 0]);
  await expectSound(place.dir, again.cosigned());
  await place.ok("witness", "remove", key);
  await again.stop();
}

async function ceremony(isServed: boolean) {
  const place = workplace();
  await init(place);
  // With a server's connection open, SQLite recovers from a crash in another way.
  const held = isServed ? Ledger.open(place.dir) : null;
  const witness = await addOwnWitness(place);
  const second = witnessFolder((await place.answer("key")).key);
  const [secret, card, revealed] = ["notary.secret", "notary.card", "notary.reveal"].map(place.path);
  await place.ok("commit", "--name", "Notary", "--out", secret, "--card", card);

  await append(
    place,
    witness,
    [...place.step.announce("d", []), "--contributor", card],
    /already announced, with this/,
  );
  await publish(place);
  await reveal(place, secret, revealed);
  witness.isDown = true;
  await append(place, witness, ["accept", revealed], /Already logged/);
  witness.isDown = false;
  await sync(place, witness);
  await cosign(place, second);
  await append(place, witness, place.step.draw("d"), /This is that result/);
  await publish(place);

  await expectSound(place.dir, witness.cosigned());
  expect((await place.answer("check")).problems).toEqual([]);
  expect([place.entries().length, witness.evidence(), draftsIn(place.home)]).toEqual([3, 0, []]);
  held?.close();
  await witness.stop();
  count("ceremonies finished and verified");
}

test("after SIGKILL at any moment nothing is lost, and a retry says what had happened", {
  timeout: 300_000 + 3000 * WANTED,
}, async () => {
  const isEnough = () => count.of("kills") >= WANTED && KINDS.every((kind) => count.of(`kills of ${kind}`));
  for (let round = 0; !isEnough(); round++) {
    expect(round, "the kills keep missing").toBeLessThan(30 + WANTED / 2);
    await ceremony(round % 2 === 1);
    await peopleCeremony(count, round % 2 === 1);
    await cleanUp(); // A long run would fill the disk with its folders.
    if (IS_LONG && round % 10 === 9) console.log(count.summary());
  }
});

test("an announcement that is tried again reaches the witness that the first try missed", async () => {
  const place = workplace();
  await place.init();
  const witness = await addOwnWitness(place);
  witness.isDown = true;
  await place.ok(...place.step.announce("d"));
  witness.isDown = false;
  expect((await place.attempt(...place.step.announce("d"))).stderr).toMatch(/already announced/);
  expect(witness.size()).toBe(1);
});

test("a witness's init that died before its key was written is called that", async () => {
  const place = workplace();
  const dir = witnessFolder((await place.init()).key);
  rmSync(join(dir, "witness.key"));
  const retry = await place.attempt("witness", "init", "--name", "witness.example.net", "--dir", dir);
  expect(retry.stderr).toMatch(/init was cut short.*use another folder/);
});
