import { cpSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect } from "vitest";
import { Ledger } from "../../server/ledger/ledger.ts";
import { erasedAt, readRegister } from "../../server/ledger/registers/files.ts";
import { SCHEMA_VERSION } from "../../server/ledger/schema.ts";
import { noticeWitnesses } from "../../server/ledger/witnesses.ts";
import { cardOf } from "../../shared/beacon/contributor.ts";
import { contributor } from "../support/forge.ts";
import { ROOT } from "../support/run.ts";
import { killsCountedIn } from "./kills.ts";
import { runWitness } from "./witness.ts";
import { draftsIn, expectSound, withLedger, workplace } from "./workplace.ts";

/**
 * A ledger of the first release is migrated, and a draw of people is announced, corrected and forgotten on it. Each
 * of those steps is killed, looked over and tried again.
 */

const FROZEN = join(ROOT, "test/fixtures/v1");
/** Made-up names. The surname is in no other file, so a search for it finds every copy. */
const SURNAME = "Quillfeather";
const PEOPLE = ["Ada", "Ben", "Cy", "Di", "Ed"].map((name) => `${name} ${SURNAME}`);

const filesNamingPeople = (dir: string) =>
  readdirSync(dir, { recursive: true })
    .map(String)
    // To close a handle on the database would drop this process's locks on it, so that is searched once it is closed.
    .filter((name) => !name.startsWith("ledger.sqlite") && statSync(join(dir, name)).isFile())
    .filter((name) => readFileSync(join(dir, name)).includes(SURNAME));

/** Each person's public number, from a register that opens every seal of its draw. */
const numbersIn = (dir: string, id: string) =>
  withLedger(dir, (ledger) =>
    Object.fromEntries(readRegister(ledger, ledger.draw(id)).people.map(({ details, name }) => [details, name])),
  );

export async function peopleCeremony(count, isServed: boolean) {
  const { kill } = killsCountedIn(count);
  const place = workplace();
  const { dir } = place;
  for (const name of ["ledger", "witness"]) cpSync(join(FROZEN, name), place.path(name), { recursive: true });
  const witness = await runWitness(place.path("witness"));
  new Database(join(dir, "ledger.sqlite")).exec(`UPDATE witnesses SET url = '${witness.url}'`).close();
  const held = isServed ? Ledger.open(dir) : null;
  const old = place.entries();
  const added = () => place.entries().length - old.length;
  const card = (id: string) => ["--contributor", place.json(`${id}.card`, cardOf(contributor("Notary", id)))];
  const list = (name: string, people: string[]) => place.file(name, `Child\n${people.join("\n")}\n`);

  /** Kills the command, and tries it again. `isDone` looks at what the kill has left. */
  async function attempt(kind: string, args: string[], commit: RegExp, isDone: () => boolean, firstSql?: string) {
    const killed = await kill(place, kind, args, commit, firstSql);
    await expectSound(dir, witness.cosigned());
    const wasDone = isDone();
    if (killed.stdout) expect(wasDone).toBe(true);
    if (killed.hit) count(`${kind}: left ${wasDone ? "done" : "undone"} by a kill`);
    return { wasDone, retry: await place.attempt(...args) };
  }

  const version = () => withLedger(dir, ({ store }) => store.value("PRAGMA user_version"));
  const isMigrated = () => {
    expect([1, SCHEMA_VERSION]).toContain(version());
    expect(withLedger(dir, (ledger) => noticeWitnesses(ledger, ledger.draw("seats")))).toEqual([witness.key]);
    return version() === SCHEMA_VERSION;
  };
  const settings = ["settings", "--url", "https://draws.example.org/"];
  const migrated = await attempt("the migration", settings, /INSERT.* settings/, isMigrated, "CREATE TABLE settings");
  expect([migrated.retry.status, isMigrated(), place.entries()]).toEqual([0, true, old]);

  const announce = ["announce", list("first.csv", PEOPLE.slice(0, 4)), "--winners", "2", "--person-column", "Child"];
  let numbers: Record<string, string>;
  const announced = await attempt(
    "announce with a register",
    [...announce, "--id", "k", "--title", "K", ...card("k")],
    /INSERT INTO entries/,
    () => {
      if (added() > 0) numbers = numbersIn(dir, "k");
      return added() > 0;
    },
  );
  expect([announced.retry.status, added()], announced.retry.stderr).toEqual([announced.wasDone ? 1 : 0, 1]);
  numbers ??= numbersIn(dir, "k");
  expect([numbersIn(dir, "k"), Object.keys(numbers)]).toEqual([numbers, PEOPLE.slice(0, 4)]);

  const correct = ["correct", "k", list("second.csv", PEOPLE.slice(1)), ...card("k-2")];
  const corrected = await attempt("correct", correct, /INSERT INTO entries/, () => {
    expect([1, 3], "a cancellation without its new draw").toContain(added());
    expect(Object.keys(numbersIn(dir, added() === 3 ? "k-2" : "k"))).toHaveLength(4);
    return added() === 3;
  });
  expect(/"k-2" has replaced it/.test(corrected.retry.stderr), corrected.retry.stderr).toBe(corrected.wasDone);
  expect([added(), witness.size()]).toEqual([3, old.length + 3]);
  const { [PEOPLE[0]]: _dropped, ...kept } = numbers;
  expect(numbersIn(dir, "k-2")).toEqual({ ...kept, [PEOPLE[4]]: expect.any(String) });
  expect(filesNamingPeople(dir)).toHaveLength(2);

  const forgotten = await attempt("forget", ["forget", "k-2"], /draw-k\.erased$/, () => {
    // A register is either marked as erased or whole.
    const left = ["k", "k-2"].filter((id) => erasedAt({ dir }, id) === null);
    for (const id of left) expect(Object.keys(numbersIn(dir, id))).toHaveLength(4);
    return left.length === 0;
  });
  expect([forgotten.retry.status, filesNamingPeople(dir), draftsIn(dir)]).toEqual([0, [], []]);
  expect([(await place.answer("check")).problems, witness.evidence()]).toEqual([[], 0]);
  held?.close();
  expect(readFileSync(join(dir, "ledger.sqlite")).includes(SURNAME)).toBe(false);
  await witness.stop();
  count("ceremonies with people finished and verified");
}
