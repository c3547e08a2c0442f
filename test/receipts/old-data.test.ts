import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectRefusal, workplace } from "../reliability/workplace.ts";
import { ROOT } from "../support/run.ts";

const fixture = (name: string) => join(ROOT, "test/fixtures/registers", name);

test("the first release's registers open, from a backup and from a folder, and give the same receipts", async () => {
  const office = workplace();
  const expectAsFrozen = async () => {
    expect((await office.ok("receipts", "kept")).stdout).toBe(readFileSync(fixture("receipts.csv"), "utf8"));
    expectRefusal(await office.attempt("receipts", "erased"), /was erased at/);
  };
  await office.ok("restore", fixture("ledger.backup"));
  await expectAsFrozen();
  rmSync(join(office.dir, "registers"), { recursive: true });
  cpSync(fixture("registers"), join(office.dir, "registers"), { recursive: true });
  await expectAsFrozen();
});
