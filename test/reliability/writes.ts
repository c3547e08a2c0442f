import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { damagedRegisters } from "../../server/ledger/registers/backup.ts";
import { verifyTranscript } from "../../server/library.ts";
import { ROOT } from "../support/run.ts";
import type { Launch } from "./processes.ts";
import { IS_LONG } from "./trial.ts";
import { draftsIn, expectPlain, expectRefusal, expectSound, withLedger, workplace } from "./workplace.ts";

/** Each command that writes, for the trials in which writing fails. `out` is the file that it makes, and
 * `entries` how many it logs, if that is not one. */
export const WRITES = {
  init: (place) => ({ args: [...place.step.init(), "--dir", place.path("new")], out: "new/ledger.sqlite" }),
  announce: (place) => ({ args: place.step.announce("new") }),
  accept: (place) => ({ args: place.step.accept("open") }),
  draw: (place) => ({ args: place.step.draw("ready") }),
  cancel: (place) => ({ args: place.step.cancel("open") }),
  commit: (place) => ({ args: ["commit", "--name", "A", "--out", place.path("a.secret")], out: "a.secret" }),
  export: (place) => ({ args: ["export", "--out", place.path("all.jsonl")], out: "all.jsonl" }),
  publish: (place) => ({ args: ["publish", place.path("site")], out: "site/checkpoint" }),
  backup: (place) => ({ args: ["backup", place.path("new.backup")], out: "new.backup" }),
  restore: (place) => ({
    args: ["restore", place.path("old.backup"), "--dir", place.path("new")],
    out: "new/ledger.sqlite",
  }),
  ...(IS_LONG && {
    migration: () => ({ args: ["settings", "--name", "Riverside School"], entries: 0 }),
    register: (place) => ({ args: announcePeople(place, "new") }),
    correct: (place) => ({ args: ["correct", "people", place.file("more.csv", `${PEOPLE}Di\n`)], entries: 2 }),
    forget: () => ({ args: ["forget", "people"], entries: 0 }),
  }),
};

const PEOPLE = "Child\nAda\nBen\nCy\n";
const announcePeople = (place, id: string) => [
  ...["announce", place.file("people.csv", PEOPLE), "--winners", "2", "--person-column", "Child"],
  ...["--id", id, "--title", "Places", "--drand-at", "7d"],
];

/** A ledger on which each of those can be done. */
export async function readyToWrite(name: string) {
  const place = workplace();
  if (name === "migration") {
    cpSync(join(ROOT, "test/fixtures/v1/ledger"), place.dir, { recursive: true });
    withLedger(place.dir, ({ store }) => store.run("DELETE FROM witnesses")); // Its witness is not running.
    return place;
  }
  await place.init();
  if (name === "correct" || name === "forget") await place.ok(...announcePeople(place, "people"));
  for (const id of ["open", "ready"]) await place.ok(...place.step.announce(id));
  await place.ok(...place.step.accept("ready"));
  if (name === "restore") await place.ok("backup", place.path("old.backup"));
  return place;
}

/**
 * Runs a command under a handicap, and then without. If it fails, it must say so in these `words` and leave nothing
 * half-made. Returns whether it failed.
 */
export async function tryHandicapped(name: string, handicap: (place) => Launch & { undo?: () => void }, words: RegExp) {
  const place = await readyToWrite(name);
  const before = place.entries();
  const { args, out, entries = 1 } = WRITES[name](place);
  const how = handicap(place);
  const result = await place.launch(args, how).finally(how.undo);
  const hasFailed = result.status !== 0;
  if (hasFailed) expectRefusal(result, words);
  else expectPlain(result);
  await expectSound(place.dir);

  // A folder that was made whole before the fault stands, and the second try finds it.
  const isFolder = name === "init" || name === "restore";
  if (!out) expect(place.entries().length, result.stderr).toBe(before.length + (hasFailed ? 0 : entries));
  else if (!isFolder) expect(existsSync(place.path(out)), result.stderr).toBe(!hasFailed);
  if (name !== "init") expect(draftsIn(place.home)).toEqual([]);
  if (hasFailed) {
    const retry = await place.attempt(...args);
    if (retry.status !== 0)
      expect([name, retry.stderr]).toEqual(["init", expect.stringContaining("already holds a ledger")]);
  }

  expect(place.entries().slice(0, before.length)).toEqual(before);
  expect(draftsIn(place.home)).toEqual([]);
  if (name === "export") expect((await verifyTranscript(readFileSync(place.path(out)))).error).toBeNull();
  const dir = isFolder ? place.path("new") : place.dir;
  await place.ok(...place.step.announce("afterwards"), "--dir", dir);
  await expectSound(dir);
  expect(withLedger(dir, damagedRegisters)).toEqual([]);
  return hasFailed;
}
