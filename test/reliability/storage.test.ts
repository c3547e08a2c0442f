import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { start } from "./processes.ts";
import { IS_LONG, seeded, tally, times } from "./trial.ts";
import { draftsIn, expectPlain, expectRefusal, expectSound } from "./workplace.ts";
import { readyToWrite, tryHandicapped, WRITES } from "./writes.ts";

const count = tally("Size limit, read-only folder, closed pipe");
const random = seeded("storage");

/** No file may grow past this many blocks of 512 bytes, so a write stops part of the way, as on a full disk. */
const limitedTo = (blocks: number, redirect = "") => ({
  wrapper: ["sh", "-c", `ulimit -f ${blocks}; exec "$@" ${redirect}`, "sh"],
});

/** Root ignores permissions, unless it gives that power up. */
const AS_A_USER = process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] : [];

test.each(Object.keys(WRITES))(
  "%s with no room says so, leaves nothing half-made, and works afterwards",
  async (name) => {
    // With under 64 blocks SQLite cannot even open the ledger. With 64, the larger writes fail in the middle.
    const tooFew = { commit: 0, export: 1, accept: 1, draw: 1, cancel: 1, forget: 1, migration: 1 }[name] ?? 64;
    const limits = [tooFew, ...Array.from({ length: times(0, 4) }, () => random.below(240))];
    for (const [index, blocks] of limits.entries()) {
      const hasFailed = await tryHandicapped(name, () => limitedTo(blocks), /Cannot (write|use) .*size limit/);
      if (index === 0) expect(hasFailed).toBe(true);
      count(`under a size limit, ${hasFailed ? "refused" : "done"}`);
    }
  },
);

const IN_READ_ONLY = IS_LONG ? Object.keys(WRITES) : ["init", "draw", "commit", "restore"];

test.each(IN_READ_ONLY)("%s in a read-only folder says so, and works afterwards", async (name) => {
  const readOnly = ({ home }) => {
    execFileSync("chmod", ["-R", "a-w", home]);
    return { wrapper: AS_A_USER, undo: () => execFileSync("chmod", ["-R", "u+w", home]) };
  };
  expect(await tryHandicapped(name, readOnly, /Cannot (write|use) .*(read-only|permission is denied)/)).toBe(true);
  count("in a read-only folder, refused");
});

test.each(["export", "publish", "backup"])(
  "%s from a good ledger into a read-only folder names the output",
  async (name) => {
    const readOnly = ({ home }) => {
      execFileSync("chmod", ["a-w", home]);
      return { wrapper: AS_A_USER, undo: () => execFileSync("chmod", ["u+w", home]) };
    };
    expect(
      await tryHandicapped(name, readOnly, /Cannot write .*(all\.jsonl|site|new\.backup).*permission is denied/),
    ).toBe(true);
    count("in a read-only folder, refused");
  },
);

test("an export that fails part of the way leaves the earlier file as it was", async () => {
  const place = await readyToWrite("export");
  const rows = Array.from({ length: 2000 }, (_, index) => `Ward ${index},${1000 + index}\n`).join("");
  await place.ok(...place.step.announce("large").with(1, place.file("large.csv", `name,population\n${rows}`)));
  const out = place.path("all.jsonl");
  writeFileSync(out, "earlier");
  expectRefusal(await place.launch(["export", "--out", out], limitedTo(64)), /Cannot write .*all\.jsonl.*size limit/);
  expect([readFileSync(out, "utf8"), draftsIn(place.home)]).toEqual(["earlier", []]);
  // A file that the shell made cannot be taken back, so the exit status must tell.
  expectRefusal(await place.launch(["export"], limitedTo(64, `>'${out}'`)), /Cannot write the output.*incomplete/);
  count("under a size limit, refused", 2);
});

test.each(IS_LONG ? ["announce", "accept", "draw", "cancel"] : ["draw"])(
  "%s into a closed pipe does its work, and says so",
  async (name) => {
    for (const closed of [["stdout"], ["stdout", "stderr"]]) {
      const place = await readyToWrite(name);
      const { child, ended } = start(["--dir", place.dir, ...WRITES[name](place).args]);
      for (const stream of closed) child[stream].destroy();
      const result = await ended;
      expectPlain(result);
      expect([result.status, place.entries().length]).toEqual([0, 4]);
      if (closed.length === 1) expect(result.stderr).toMatch(/output was closed.*work is done/);
      await expectSound(place.dir);
      count("into a closed pipe, done");
    }
  },
);
