import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { desk } from "../support/ceremony.ts";
import { run } from "../support/run.ts";
import { workbook } from "./support.ts";

test("a workbook of 100,000 applications goes from preview to a verified result", async () => {
  const { ok, json, commit, verify, path } = desk();
  const numbers = Array.from({ length: 100_000 }, (_, at) => at + 1);
  const tierOf = (number) => (number % 500 === 0 ? 1 : 2 + (number % 2));
  const rows = numbers.map((number) => [{ t: "n", v: number, z: "000000" }, tierOf(number), 1 + (number % 3)]);
  writeFileSync(path("list.xlsx"), workbook({ List: [["Application number", "Priority", "Tickets"], ...rows] }));
  const problem = ["list.xlsx", "--winners", "500"];

  const { stdout: preview } = await ok("preview", ...problem);
  expect(preview).toContain('Public identifiers: "000001", "000002", "000003", …, "100000"');
  expect(preview).toMatch(/^500 places among 100,000 entrants\n[\s\S]*\nTickets +200,000\n/);
  expect(preview).toMatch(/\n +1 +200 +401 +500 .*100.00% +exact\n[\s\S]*\n +2 +49,800 +[\d,]+ +300 .*% +estimated\n/);

  const [{ key }] = await Promise.all([json("init", "--origin", "a.example"), commit("N")]);
  const { announcement } = await json("announce", ...problem, "--id", "d", "--title", "T", "--contributor", "N.card");
  await ok("export", "d", "--out", "d.jsonl");
  await ok("reveal", "N.secret", "d.jsonl", "--out", "N.reveal");
  await ok("accept", "N.reveal");
  await ok("draw", "d");
  await Promise.all([ok("export", "d", "--out", "d.jsonl"), ok("export", "d", "--format", "csv", "--out", "d.csv")]);

  const csv = readFileSync(path("d.csv"), "utf8");
  const [headings, ...lines] = csv.trimEnd().split("\r\n");
  const order = lines.map((line) => line.split(",")[1]);
  const expected = order.map(
    (id, at) => `${at + 1},${id},${at < 200 ? 1 : at < 50_000 ? 2 : 3},${at < 500 ? "won" : "waiting"}`,
  );
  expect(headings).toBe("\ufeffposition,identifier,tier,result");
  expect(lines.find((line, at) => line !== expected[at])).toBeUndefined();
  expect(lines.find((line, at) => line.split(",")[2] !== `${tierOf(Number(order[at]))}`)).toBeUndefined();
  expect(order.toSorted().join() === numbers.map((number) => `${number}`.padStart(6, "0")).join()).toBe(true);

  const checks = ["d.jsonl", "--key", key, "--announcement", announcement, "--contributor", "N.card", "--strict"];
  const [found, again] = await Promise.all([verify(...checks, "--find", "001000"), verify(...checks, "--csv")]);
  expect([found.status, again.status, again.stdout === csv]).toEqual([0, 0, true]);
  expect(found.stdout).toMatch(/^VALID: /);
  expect(found.stdout).toContain(`001000 won: position ${order.indexOf("001000") + 1} of 100,000`);
  expect(found.stdout).toContain("Tier 1, weight 2.");
  const [, command, ticket] = /^ *(printf .*sha256sum)\n\W*([0-9a-f]{64})/m.exec(found.stdout);
  expect((await run("sh", ["-c", command])).stdout).toContain(ticket);
});
