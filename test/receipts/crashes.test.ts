import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test, vi } from "vitest";
import { readRegister } from "../../server/ledger/registers/files.ts";
import { inProcess } from "../reliability/processes.ts";
import { withLedger } from "../reliability/workplace.ts";
import { markedFiles, ROWS, school, sheet } from "./school.ts";

/**
 * A killed process leaves its files as they were at that moment. So the ledger's folder is copied after every step that
 * changes a file or commits a transaction, and each copy is looked over as the remains of a kill.
 */
async function momentsOf(office, args: string[]) {
  const copies: string[] = [];
  // A module that is loaded meanwhile may keep a spy, so they are also switched off at the end.
  let isWatching = true;
  const copy = () => {
    if (!isWatching) return;
    isWatching = false;
    copies.push(office.path(`moment-${args[0]}-${copies.length}`));
    fs.cpSync(office.dir, copies.at(-1), { recursive: true });
    isWatching = true;
  };
  const copyAfter = (owner, name: string, counts = (_self, ..._given) => true) => {
    const real = owner[name];
    vi.spyOn(owner, name).mockImplementation(function (...given) {
      const isStep = counts(this, ...given);
      const result = real.apply(this, given);
      if (isStep) copy();
      return result;
    });
  };
  const statement = Object.getPrototypeOf(new Database(":memory:").prepare("SELECT 1"));
  copyAfter(statement, "run", ({ source }) => /^(COMMIT|INSERT INTO entries)/.test(source));
  for (const name of ["mkdirSync", "writeFileSync", "renameSync"]) copyAfter(fs, name);
  copyAfter(fs, "rmSync", (_, path) => fs.existsSync(path));
  syncBuiltinESMExports();
  try {
    await office.ok(...args);
  } finally {
    isWatching = false;
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  }
  return copies;
}

/** Each draw, with how many people its register opens. Reading one throws unless it is whole. */
const stateOf = (dir: string) =>
  withLedger(dir, (ledger) =>
    ledger
      .drawIds(10)
      .reverse()
      .map(
        (id) => `${id} ${ledger.draw(id).end?.type ?? "open"} ${readRegister(ledger, ledger.draw(id)).people.length}`,
      )
      .join(", "),
  );

test("a kill at any step of announce, correct or forget loses no register and strands no name", async () => {
  const office = await school();
  const correcting = ["correct", "k", office.file("corrected.csv", sheet(ROWS.slice(1)))];
  for (const [args, before, after, last] of [
    [office.announcing("k"), "", "k open 8", "k"],
    [correcting, "k open 8", "k cancel 8, k-2 open 7", "k-2"],
  ] as const) {
    const states = new Set<string>();
    const remains = new Set<string>();
    for (const dir of await momentsOf(office, [...args])) {
      const state = stateOf(dir);
      states.add(state);
      // To try again is slow, so it is done once for each state of the ledger and of the files with names in them.
      const found = `${state}: ${markedFiles(dir)}`;
      if (remains.has(found)) continue;
      remains.add(found);
      expect((await inProcess("--dir", dir, ...args)).status).toBe(state === before ? 0 : 1);
      expect(stateOf(dir)).toBe(after);
      await inProcess("--dir", dir, "forget", last);
      expect(markedFiles(dir)).toEqual([]);
    }
    expect([...states]).toEqual([before, after]);
    // Some kills did fall between the register's write and the commit.
    expect([...remains]).toContainEqual(expect.stringMatching(new RegExp(`^${before}: .*\\.pending(,|$)`)));
  }

  for (const dir of await momentsOf(office, ["forget", "k-2"])) {
    expect((await inProcess("--dir", dir, "forget", "k-2")).status).toBe(0);
    expect(markedFiles(dir)).toEqual([]);
  }
});

test("a register that cannot be written stops the announcement, and the cancellation with it", async () => {
  const office = await school();
  await office.ok(...office.announcing("k"));
  fs.mkdirSync(join(office.dir, "registers/draw-k-2.pending"));
  const result = await office.attempt("correct", "k", office.file("corrected.csv", sheet(ROWS.slice(1))));
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("draw-k-2.pending") });
  expect(stateOf(office.dir)).toBe("k open 8");
});

test("the register of an announcement that was never logged goes with the next entry", async () => {
  const office = await school();
  const moments = await momentsOf(office, office.announcing("k"));
  const dir = moments.findLast((each) => stateOf(each) === "");
  expect(markedFiles(dir)).toEqual(["registers/draw-k.pending"]);
  await inProcess("--dir", dir, ...office.step.announce("other"));
  expect(markedFiles(dir)).toEqual([]);
});
