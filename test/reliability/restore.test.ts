import { randomUUID } from "node:crypto";
import { cpSync, existsSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { serveProcess } from "../support/server.ts";
import { startOnTrial } from "./killer.ts";
import { seeded, tally, times } from "./trial.ts";
import { addOwnWitness } from "./witness.ts";
import { draftsIn, expectRefusal, expectSound, workplace } from "./workplace.ts";

const count = tally("Backup and restore");
const random = seeded("restore");

/** A ledger that went on after `backup` was made, and after its folder was copied to `folder`. */
async function outgrown(prepare = async (_place) => {}, [early, late] = [1, 1]) {
  const place = workplace();
  await place.init();
  const prepared = await prepare(place);
  const [backup, folder, site] = ["old.backup", "old-folder", "site"].map(place.path);
  for (let each = 0; each < early; each++) await place.wholeDraw(`early-${each}`);
  await place.ok(...place.step.announce("open"));
  await place.ok("backup", backup);
  cpSync(place.dir, folder, { recursive: true });
  await place.ok(...place.step.accept("open"));
  for (let each = 1; each < late; each++) await place.wholeDraw(`late-${each}`);
  await place.ok("publish", site);
  return {
    place,
    backup,
    folder,
    site,
    prepared,
    entries: place.entries(),
    pin: readFileSync(join(site, "checkpoint"), "utf8"),
  };
}

const remove = (path: string) => rmSync(path, { recursive: true });
const database = (dir: string) => join(dir, "ledger.sqlite");

/** The ways in which a ledger goes back in time. */
const SETBACKS = {
  async "the database is lost and the backup restored"({ place, backup }) {
    remove(database(place.dir));
    await place.ok("restore", backup);
  },
  async "an old database is copied over"({ place, folder }) {
    cpSync(database(folder), database(place.dir));
  },
  async "the machine is lost and the backup restored"({ place, backup }) {
    remove(place.dir);
    await place.ok("restore", backup);
  },
  async "an old folder is copied back"({ place, folder }) {
    remove(place.dir);
    cpSync(folder, place.dir, { recursive: true });
  },
};
const [WITH_FOLDER, WITHOUT_FOLDER] = [Object.keys(SETBACKS).slice(0, 2), Object.keys(SETBACKS).slice(2)];

const GUARDS = {
  "ledger.checkpoint": async () => {},
  "the witness": addOwnWitness,
  "the site": async (place) => {
    await place.ok("publish", place.path("site"));
    await place.ok("site", "add", place.path("site"));
  },
};

describe("back up, append, restore, append", () => {
  const cases = [
    ...WITH_FOLDER.map((setback) => [setback, "ledger.checkpoint"]),
    ...WITHOUT_FOLDER.flatMap((setback) => [
      [setback, "the witness"],
      [setback, "the site"],
    ]),
  ];

  test.each(cases)("when %s, %s stops it signing until it has caught up", async (setback, guard) => {
    for (let round = 0; round < times(1, 5); round++) {
      const story = await outgrown(GUARDS[guard], [random.below(times(2, 5)), 1 + random.below(times(2, 5))]);
      const { place, site, entries, pin, prepared: witness } = story;
      await SETBACKS[setback](story);
      const behind = place.entries();
      expect(behind.length).toBeLessThan(entries.length);

      const refused = await place.launch(place.step.cancel("open"));
      expectRefusal(refused, /older copy.*nothing was signed.*public transcript.*allot restore/);
      expect(refused.stderr).toContain(guard);
      expect(await place.answer("check")).toMatchObject({ ok: false, error: { code: "ledger-behind" } });
      expect(place.entries()).toEqual(behind);

      expect(await place.answer("restore", join(site, "transcript.jsonl"))).toMatchObject({
        action: "extended",
        canSign: true,
      });
      expect(place.entries()).toEqual(entries);
      await place.ok(...place.step.draw("open"));
      await expectSound(place.dir, [pin, ...(witness?.cosigned() ?? [])]);
      if (witness) expect([witness.size(), witness.evidence()]).toEqual([entries.length + 1, 0]);
      count(`older copies stopped by ${guard}, caught up and carried on`);
    }
  });

  test("over the ledger itself, an old backup takes nothing away", async () => {
    const { place, backup, entries, pin } = await outgrown();
    expect(await place.answer("restore", backup)).toMatchObject({ action: "unchanged", canSign: true });
    expect(place.entries()).toEqual(entries);
    await place.ok(...place.step.draw("open"));
    await expectSound(place.dir, [pin]);
  });

  test("a restored ledger does not take a witness's silence for consent", async () => {
    const { place, backup, site, prepared: witness } = await outgrown(addOwnWitness);
    witness.isDown = true;
    remove(place.dir);
    expect(await place.answer("restore", backup)).toMatchObject({ action: "created", canSign: false });
    expectRefusal(await place.attempt(...place.step.cancel("open")), /signs nothing until every witness and site/);
    await place.ok("restore", site);
    witness.isDown = false;
    await place.ok(...place.step.draw("open"));
  });

  test("with nobody to ask, it says that it cannot know, and the fork is named when it shows", async () => {
    const { place, backup, site } = await outgrown();
    remove(place.dir);
    expect((await place.ok("restore", backup)).stderr).toMatch(/make sure that this is the latest copy/);
    expect((await place.ok(...place.step.cancel("open"))).stderr).toMatch(/has been restored or copied/);
    const entries = place.entries();
    for (const args of [["restore", site], ["publish", site], ["site", "add", site], place.step.announce("more")]) {
      expectRefusal(await place.attempt(...args), /signed two histories/);
    }
    expect(place.entries()).toEqual(entries);
  });
});

test("a backup says whether the key is in it, is private, and overwrites nothing", async () => {
  const { place, entries } = await outgrown();
  const [full, bare] = ["full.backup", "bare.backup"].map(place.path);
  const keyFile = join(place.dir, "ledger.key");
  expect((await place.ok("backup", full)).stdout).toMatch(/Private key +is in it/);
  expect((await place.ok("backup", bare, "--without-key")).stdout).toMatch(/Private key +is not in it/);
  const hasKey = (file: string) => readFileSync(file).includes(readFileSync(keyFile));
  expect([hasKey(full), hasKey(bare), statSync(full).mode & 0o777]).toEqual([true, false, 0o600]);
  // As a backup leaves it that is killed just after the file has its name. No process has this id.
  cpSync(full, place.path(`.full.backup.99999999.${randomUUID()}.tmp`));
  expectRefusal(await place.attempt("backup", full), /never overwritten/);
  expect(draftsIn(place.home)).toEqual([]);

  const other = workplace();
  expect(await other.answer("restore", bare)).toMatchObject({ action: "created", canSign: false });
  expect(await other.answer("restore", bare, "--key-file", keyFile)).toMatchObject({ canSign: true });
  expect(other.entries()).toEqual(entries);
});

test("a served transcript and the key bring back the whole ledger, byte for byte", async () => {
  const { place, prepared: witness } = await outgrown(addOwnWitness);
  await place.ok(...place.step.draw("open"));
  const { url } = await serveProcess(place.dir);
  const other = workplace();
  expectRefusal(await other.attempt("restore", url), /needs the private key/);
  await other.ok("restore", url, "--key-file", join(place.dir, "ledger.key"), "--witness", witness.key);
  expect((await other.ok("export")).stdout).toBe((await place.ok("export")).stdout);
  await expectSound(other.dir, witness.cosigned());
});

test("a source that does not verify, or is not this whole ledger, changes nothing", async () => {
  const { place, backup, site, folder } = await outgrown();
  const transcript = readFileSync(join(site, "transcript.jsonl"), "utf8");
  const altered = Buffer.from(readFileSync(backup, "latin1").replaceAll("Draw open", "Draw opex"), "latin1");
  const stranger = await outgrown();
  const sources: [string, RegExp][] = [
    [place.file("altered.jsonl", transcript.replace("3100", "3101")), /does not verify at line/],
    [place.file("cut.jsonl", transcript.slice(0, -200)), /does not verify/],
    [place.file("one.jsonl", (await place.ok("export", "open")).stdout), /holds one draw/],
    [place.file("altered.backup", altered), /does not verify: entry 3/],
    [place.file("cut.backup", readFileSync(backup).subarray(0, 20_000)), /cut off/],
    [place.path("wards.csv"), /neither a backup nor a transcript/],
    [place.path("missing"), /no such file/],
    [stranger.backup, /The source is the ledger .* belongs to/],
  ];
  const before = readFileSync(database(folder));
  for (const [source, words] of sources) {
    expectRefusal(await place.attempt("restore", source, "--dir", folder), words);
    expect(readFileSync(database(folder)).equals(before)).toBe(true);
    count("bad sources refused");
  }
  expect(draftsIn(place.home)).toEqual([]);
});

test("a backup that is copied into place by hand is not used unchecked", async () => {
  const { place, backup } = await outgrown();
  cpSync(backup, database(place.dir));
  expectRefusal(await place.attempt(...place.step.cancel("open")), /is a backup.*allot restore/);
});

test("a damaged ledger is kept, and what it has beyond the backup is saved, but not under a running server", async () => {
  const { place, backup, pin } = await outgrown();
  await place.ok(...place.step.draw("open"));
  const entries = place.entries();
  const damaged = Buffer.from(
    readFileSync(database(place.dir), "latin1").replaceAll("Draw early", "Draw earlx"),
    "latin1",
  );
  writeFileSync(database(place.dir), damaged);
  const server = await serveProcess(place.dir);
  expectRefusal(await place.launch(["restore", backup]), /Stop allot serve/);
  await server.stop();
  const { action, setAside } = await place.answer("restore", backup);
  expect([action, readFileSync(database(setAside)).equals(damaged)]).toEqual(["replaced", true]);
  expect(place.entries()).toEqual(entries);
  await place.wholeDraw("afterwards");
  await expectSound(place.dir, [pin]);
});

test("a backup or a restore that is killed can be run again", async () => {
  for (let round = 0; round < times(1, 20); round++) {
    const { place, entries, pin } = await outgrown();
    const backup = place.path("new.backup");
    const shoot = async (args: string[], commit: RegExp) => {
      const { hit } = await startOnTrial(args[0], ["--dir", place.dir, ...args], place.home, commit).ended;
      if (hit) count(`kills of ${args[0]}`);
    };
    await shoot(["backup", backup], /\.backup$/);
    if (existsSync(backup)) expectRefusal(await place.attempt("backup", backup), /exists already/);
    else await place.ok("backup", backup);

    if (round % 2 === 0) truncateSync(database(place.dir), 20_000);
    else remove(place.dir);
    await shoot(["restore", backup], /ledger\.sqlite$/);
    expect(await place.answer("restore", backup)).toMatchObject({ canSign: true });
    expect([place.entries(), draftsIn(place.home)]).toEqual([entries, []]);
    await place.ok(...place.step.draw("open"));
    await expectSound(place.dir, [pin]);
  }
});
