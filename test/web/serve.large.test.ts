import { existsSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { systemClock } from "../../server/context.ts";
import { testLedger } from "../support/ledger.ts";
import { announcing, clientOf, serveProcess } from "../support/server.ts";

test("other requests are answered while a large table is read, and while it is drawn", async () => {
  const office = testLedger(systemClock());
  await office.wholeDraw("small");
  const server = clientOf((await serveProcess(office.dir)).url, office.token);
  const read = async () => expect(await (await server.get("draws/small/")).text()).toContain("Draw small");
  await read();
  /** How many reads both began and ended while the work was seen to be going on. */
  async function readsDuring(isWorking: () => boolean, isOver: () => unknown) {
    let count = 0;
    while (!isOver()) {
      const wasWorking = isWorking();
      await read();
      if (wasWorking && isWorking()) count++;
    }
    return count;
  }

  const entrants = Array.from({ length: 150_000 }, (_, at) => ({ name: `A-${at}`, tier: 1, weight: 1 }));
  const form = new FormData();
  for (const [name, value] of Object.entries({ kind: "ranking", winners: "100" })) form.set(name, value);
  form.set("file", new Blob([`application\n${entrants.map(({ name }) => name).join("\n")}`]), "large.csv");
  const draft = "1".repeat(32);
  let uploaded: Response | undefined;
  void server.official(`console/drafts/${draft}/table`, form).then((response) => {
    uploaded = response;
  });
  const isReading = () => !uploaded && existsSync(join(office.dir, "drafts", `${draft}.table`));
  expect(await readsDuring(isReading, () => uploaded)).toBeGreaterThan(2);
  expect(uploaded.headers.get("location")).toMatch(/check$/);

  const problem = { kind: "ranking", entrants, winners: 100 };
  expect((await server.official("api/v1/draws", announcing("large", { problem }))).status).toBe(201);
  const probe = new Database(join(office.dir, "ledger.sqlite"), { timeout: 0 });
  function isDrawing() {
    try {
      probe.exec("BEGIN IMMEDIATE; ROLLBACK");
      return false;
    } catch {
      return true;
    }
  }
  for (const name of ["Notary", "Observer"]) await office.reveal("large", name);
  expect(await readsDuring(isDrawing, () => office.ledger.draw("large").end)).toBeGreaterThan(2);
  probe.close();

  // It is too long to be kept in memory.
  const transcript = await (await server.get("draws/large/transcript.jsonl")).text();
  expect(transcript === office.transcript("large")).toBe(true);
});
