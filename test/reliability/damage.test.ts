import { cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { beforeAll, expect, test } from "vitest";
import { seeded, tally, times } from "./trial.ts";
import { addOwnWitness } from "./witness.ts";
import { expectPlain, expectRefusal, expectSound, workplace } from "./workplace.ts";

const count = tally("Damage");
const random = seeded("damage");

/** Entries 0 to 2 are a whole draw, 3 and 4 a cancelled one, and 5 and 6 one that is ready. */
const original = workplace();
const backup = original.path("sound.backup");
let [entries, pin, bytes] = [[], "", Buffer.alloc(0)];

beforeAll(async () => {
  const { step } = original;
  await original.init();
  const witness = await addOwnWitness(original);
  await original.wholeDraw("done");
  for (const args of [step.announce("off"), step.cancel("off"), step.announce("ready")]) await original.ok(...args);
  await original.ok(...step.accept("ready"));
  await original.ok("witness", "remove", witness.key);
  await original.ok("backup", backup);
  [entries, pin] = [original.entries(), witness.cosigned().at(-1)];
  bytes = readFileSync(join(original.dir, "ledger.sqlite"));
});

const place = workplace();
const database = join(place.dir, "ledger.sqlite");

function freshCopy() {
  rmSync(place.dir, { recursive: true, force: true });
  cpSync(original.dir, place.dir, { recursive: true });
}

/** As a careful intruder would: with the triggers dropped, and put back afterwards. */
function edit(sql: string) {
  const db = new Database(database);
  const triggers = db.prepare("SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'").all();
  for (const { name } of triggers) db.exec(`DROP TRIGGER ${name}`);
  db.exec(sql);
  for (const trigger of triggers) db.exec(trigger.sql);
  db.close();
}

/** Whatever a clerk tries on the damaged ledger, a restore must then give back the one history, and go on with it. */
async function expectRepairable() {
  for (const id of ["done", "off"]) expectPlain(await place.attempt(...place.step.draw(id)));
  expect(await place.answer("restore", backup)).toMatchObject({ action: "replaced", canSign: true });
  expect(place.entries()).toEqual(entries);
  await place.ok(...place.step.draw("ready"));
  await expectSound(place.dir, [pin]);
}

const ZEROS = `'${"0".repeat(64)}'`;
const EDITS: [what: string, sql: string, words: RegExp][] = [
  [
    "a title",
    "UPDATE entries SET body = replace(body, 'Draw done', 'Draw over')",
    /entry 0 or its checkpoint does not hold/,
  ],
  [
    "a reason",
    "UPDATE entries SET body = replace(body, 'corrected', 'doubted')",
    /entry 4 or its checkpoint does not hold/,
  ],
  ["an entry removed", "DELETE FROM entries WHERE position = 1", /entry 1 is missing/],
  ["the last entry removed", "DELETE FROM entries WHERE position = 6", /entry 6 is missing/],
  ["an entry added", "INSERT INTO entries SELECT 7, body FROM entries WHERE position = 4", /entry 7 does not hold/],
  ["an entry that is no JSON", "UPDATE entries SET body = 'x' WHERE position = 2", /entry 2 is not JSON/],
  [
    "a population",
    "UPDATE documents SET body = replace(body, '3100', '3200')",
    /document that entry 0 names is missing or altered/,
  ],
  [
    "an outcome",
    "UPDATE documents SET body = body || ' ' WHERE body NOT LIKE '%population%'",
    /document that entry 2 names/,
  ],
  ["a checkpoint removed", "DELETE FROM checkpoints WHERE size = 3", /checkpoint for 3 entries is missing/],
  [
    "a checkpoint",
    "UPDATE checkpoints SET note = (SELECT note FROM checkpoints WHERE size = 2) WHERE size = 3",
    /entry 2 or its checkpoint/,
  ],
  [
    "a cosignature's time",
    "UPDATE cosignatures SET time = time - 60 WHERE size = 2",
    /cosignature of .* on checkpoint 2 does not hold/,
  ],
  [
    "a hash of the tree",
    `UPDATE subtrees SET root = ${ZEROS} WHERE level = 1 AND position = 0`,
    /look-up table subtrees/,
  ],
  ["a hash that is no hash", "UPDATE subtrees SET root = 'x' || root WHERE level = 2", /look-up table subtrees/],
  ["a draw hidden", "DELETE FROM draws WHERE id = 'off'", /look-up table draws .*id off/],
  ["a result hidden", "DELETE FROM draw_entries WHERE position = 2", /look-up table draw_entries .*position 2/],
  ["a cancellation hidden", "DELETE FROM draw_entries WHERE position = 4", /look-up table draw_entries .*position 4/],
  ["a draw reopened", "INSERT INTO open_draws VALUES ('done', 2)", /open_draws has 2 rows/],
  ["a commitment forgotten", "DELETE FROM commitments", /look-up table commitments/],
  ["a table added", "CREATE TABLE notes (text)", /table notes/],
];

test.each(EDITS)("check names an edit, and restore repairs it: %s", async (_, sql, words) => {
  freshCopy();
  edit(sql);
  expectRefusal(await place.attempt("check"), words);
  await expectRepairable();
  count("edits named and repaired");
});

test("check names a trigger that was dropped", async () => {
  freshCopy();
  new Database(database).exec("DROP TRIGGER entries_no_update").close();
  expectRefusal(await place.launch(["check"]), /trigger entries_no_update/);
  await expectRepairable();
  count("edits named and repaired");
});

test("check names a header that forbids writing", async () => {
  freshCopy();
  writeFileSync(database, Buffer.from(bytes).fill(3, 18, 19));
  expectRefusal(await place.attempt("check"), /header is altered/);
  await expectRepairable();
  count("edits named and repaired");
});

test("start-up refuses a head that does not hold", async () => {
  freshCopy();
  edit("UPDATE entries SET body = replace(body, 'reveal', 'revoke') WHERE position = 6");
  for (const args of [["status"], ["serve", "--port", "0"]]) {
    expectRefusal(await place.launch(args), /damaged: its last entry or its tree does not match/);
  }
});

test("entries cut cleanly from the end are missed by the outside checkpoint", async () => {
  freshCopy();
  edit(`DELETE FROM entries WHERE position = 6; DELETE FROM checkpoints WHERE size = 7; DELETE FROM cosignatures WHERE size = 7;
    DELETE FROM subtrees WHERE level = 0 AND position = 6; DELETE FROM draw_entries WHERE position = 6; UPDATE open_draws SET entries = 1`);
  for (const args of [["check"], place.step.cancel("ready")]) {
    expectRefusal(await place.attempt(...args), /has 6 entries, but .*ledger\.checkpoint shows that 7/);
  }
  expect(await place.answer("restore", backup)).toMatchObject({ action: "extended", canSign: true });
  count("edits named and repaired");
});

/** Every row of the record and its look-ups. */
function rowsOf(path: string) {
  const db = new Database(path, { readonly: true });
  const tables = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND name != 'home'").pluck().all();
  const rows = tables.map((table) => [table, db.prepare(`SELECT * FROM ${table}`).all()]);
  db.close();
  return rows;
}

test("a flipped bit is found, unless it changes no row", async () => {
  const rows = rowsOf(join(original.dir, "ledger.sqlite"));
  // Most of the file is empty space. The first hundred bytes are its header, and every one is tried at length.
  const used = [...bytes.keys()].filter((offset) => bytes[offset] !== 0);
  const offsets = [...Array(times(0, 100)).keys(), ...Array.from({ length: times(15, 400) }, () => random.pick(used))];
  for (const offset of offsets) {
    freshCopy();
    const [flipped, bit] = [Buffer.from(bytes), random.below(8)];
    flipped[offset] ^= 1 << bit;
    writeFileSync(database, flipped);
    try {
      const result = await place.attempt("check");
      if (result.status === 0) {
        expect(rowsOf(database)).toEqual(rows);
        await place.ok(...place.step.draw("ready"));
        await expectSound(place.dir, [pin]);
      } else {
        expectRefusal(result, /is damaged|is not an Allot ledger|has schema version/);
        if (result.stderr.includes("has schema version")) count("flipped bits taken for a newer release's file");
        else await expectRepairable();
      }
      count(`flipped bits ${result.status === 0 ? "that changed no row" : "found"}`);
    } catch (error) {
      // One failure must not hide the others.
      expect.soft(error, `bit ${bit} of byte ${offset}`).toBeUndefined();
    }
  }
  expect(count.of("flipped bits found")).toBeGreaterThan(0);
});

test("a file that is cut off is called that, and is never taken for a new ledger", async () => {
  const lengths = [
    0,
    50,
    4096,
    bytes.length - 4096,
    bytes.length - 1,
    ...Array.from({ length: times(1, 45) }, () => random.below(bytes.length)),
  ];
  for (const length of lengths) {
    freshCopy();
    truncateSync(database, length);
    const result = await place.attempt("check");
    expect(result.stdout, `${length} bytes`).toMatch(/is cut off/);
    expectRefusal(await place.attempt(...place.step.init()), /already holds a ledger/);
    await expectRepairable();
    count("cut-off files named and repaired");
  }
});

test("the wrong key, a damaged one and a missing one are each named, and nothing is signed", async () => {
  const stranger = workplace();
  await stranger.init();
  const [key, kept] = ["ledger.key", "ledger.checkpoint"].map((name) => join(place.dir, name));
  const faults: [() => void, RegExp][] = [
    [() => cpSync(join(stranger.dir, "ledger.key"), key), /ledger\.key holds the key .* but the ledger's is/],
    [() => truncateSync(key, 60), /ledger\.key: .*private key, or it is damaged/],
    [() => rmSync(key), /ledger\.key: there is no such file/],
    [
      () => cpSync(join(stranger.dir, "ledger.checkpoint"), kept),
      /ledger\.checkpoint is damaged or is another ledger's/,
    ],
  ];
  for (const [harm, words] of faults) {
    freshCopy();
    harm();
    for (const args of [["check"], place.step.draw("ready")]) expectRefusal(await place.attempt(...args), words);
    expect(place.entries()).toEqual(entries);
    count("faults in the key or the outside checkpoint named");
  }
});
