import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { QUICKNET, roundTime } from "../../shared/beacon/drand.ts";
import { formatTime } from "../../shared/time.ts";
import { listen } from "../support/relay.ts";
import { allotVerify } from "../support/run.ts";
import { vectorPath } from "../support/vectors.ts";
import { rowsIn, school } from "./school.ts";

afterEach(() => vi.restoreAllMocks());

/** The official's clock is put back to a day before a real round of quicknet, which a relay on loopback then serves. */
test("one official, with no contributor and no witness, holds a draw that a parent finds valid under --strict", async () => {
  const vector = readFileSync(vectorPath("receipt.jsonl"), "utf8");
  const round = Number(/"round":(\d+)/.exec(vector)[1]);
  const signature = /"drandSignature":"(\w+)"/.exec(vector)[1];
  const due = roundTime({ ...QUICKNET, round });
  const clock = vi.spyOn(Date, "now").mockReturnValue((due - 86_400) * 1000);
  const office = await school();
  const relay = await listen((_request, response) => response.end(JSON.stringify({ round, signature })));
  const asked: string[] = [];
  const site = await listen((request, response) => {
    asked.push(request.url);
    response.end(readFileSync(join(office.path("site"), request.url.replace("/school", ""))));
  });
  await office.ok("settings", "--url", `${site.url}/school/`);

  const { link: notice } = await office.answer(...office.announcing("k").with(-1, formatTime(due)));
  expect((await office.answer("status", "k")).link).toBe(notice);
  await office.ok("publish", office.path("site"));
  await office.ok("receipts", "k", "--out", office.path("receipts.csv"));
  expect(statSync(office.path("receipts.csv")).mode & 0o777).toBe(0o600);
  const sent = rowsIn(readFileSync(office.path("receipts.csv"), "utf8"));
  const { number, link } = sent[2];
  const before = await allotVerify([link]);
  expect(before.stdout).toContain(`The receipt is for QzxjvkNúñez, QzxjvkZoë, 2021-05-06, with the number ${number}.`);
  expect(before.stdout).toMatch(new RegExp(`^${number} is entered for K, with .*Sibling`, "m"));

  clock.mockReturnValue((due + 3) * 1000);
  await office.ok("draw", "k", "--relay", relay.url);
  await office.ok("publish", office.path("site"));
  const held = ["--held-since", formatTime(due - 3600), "--strict"];
  const after = await allotVerify([link, ...held]);
  expect(after.stdout).toMatch(/^VALID: the result of "Places for 2027"/);
  expect(after.stdout).toContain(`${number} got a place in K.`);
  expect(after.stdout).toMatch(/Timing +rests on your own word/);
  expect(after.status).toBe(0);
  expect(new Set(asked)).toEqual(new Set(["/school/draws/k/transcript.jsonl"]));

  // The same link proves less to somebody who cannot say that they had it in time.
  expect((await allotVerify([link, "--strict"])).status).toBe(1);
  const file = office.path("site/draws/k/transcript.jsonl");
  const byNotice = await allotVerify([file, "--notice", notice, ...held, "--json"]);
  expect(JSON.parse(byNotice.stdout)).toMatchObject({ valid: true, receipt: null });
  expect((await allotVerify([link.split("&")[0]])).stdout).toMatch(/^CANNOT CHECK.*quotation marks/);

  const results = await office.receipts("k");
  expect(results.map((row) => row.link)).toEqual(sent.map((row) => row.link));
  const published = rowsIn(readFileSync(office.path("site/draws/k/outcome.csv"), "utf8"));
  expect(
    results.map(({ number: identifier, result, pool, position }) => ({ identifier, result, pool, position })),
  ).toEqual(results.map((row) => published.find(({ identifier }) => identifier === row.number)));
  const letter = (await office.ok("receipts", "k", "--format", "html", "--number", number)).stdout;
  expect(letter).toContain(`${number} got a place in K.`);
  expect(letter).toContain("the link in our first letter");

  await office.ok("receipts", "k", "--register", "--out", office.path("register.csv"));
  const audit = await allotVerify([file, "--register", office.path("register.csv")]);
  expect(audit.stdout).toContain("The register opens 8 of the 8 seals.\nNobody in it seems to be entered twice.");
  expect(audit.status).toBe(0);
});
