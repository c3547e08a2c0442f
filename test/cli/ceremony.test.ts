import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { desk } from "../support/ceremony.ts";
import { ALLOT, allotVerify, run, scratch } from "../support/run.ts";

const ANNOUNCE = [
  "announce",
  "wards.csv",
  "--seats",
  "10",
  "--minimum",
  "1",
  "--id",
  "council",
  "--title",
  "Council seats",
];

test.concurrent("a whole ceremony, in which each command says what comes next", async () => {
  const { ok, attempt, json, commit, verify, path } = desk();
  const step = async (...args) => {
    const result = await ok(...args);
    expect(result.stderr, args[0]).toMatch(/\nNext: /);
    return result;
  };
  const { key, token } = JSON.parse((await step("init", "--origin", "draws.example.org", "--json")).stdout);
  expect(token).toMatch(/^[0-9a-f]{64}$/);
  expect((await step("key")).stdout).toBe(`${key}\n`);

  expect(Object.keys(await commit("Notary"))).toEqual(["commitment", "key", "name"]);
  // A card redirected to a file by Windows PowerShell.
  const { stdout: card } = await step("commit", "--name", "Observer", "--out", "Observer.secret");
  writeFileSync(path("Observer.card"), Buffer.from(`\ufeff${card.replace("\n", "\r\n")}`, "utf16le"));

  const { stdout: notice } = await step(...ANNOUNCE, "--contributor", "Notary.card", "--contributor", "Observer.card");
  const { announcement, awaited } = await json("status", "council");
  expect(awaited).toEqual(["Notary", "Observer"]);
  expect(notice).toContain(`allot-verify council.jsonl --key ${key} --announcement ${announcement}`);

  await step("export", "council", "--out", "council.jsonl");
  const revealed = await step("reveal", "Notary.secret", "council.jsonl", "--key", key, "--out", "Notary.reveal");
  expect(revealed.stderr).toMatch(/Council seats[\s\S]*North +3,100/);
  expect(Object.keys(JSON.parse(revealed.stdout))).toEqual(["draw", "key", "secret", "signature"]);
  expect(statSync(path("Notary.secret")).mode & 0o777).toBe(0o600);
  await step("accept", "Notary.reveal");
  expect((await step("status")).stdout).toContain("waiting for Observer");
  expect(await attempt("draw", "council")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("waiting for Observer"),
  });

  writeFileSync(path("Observer.reveal"), (await ok("reveal", "Observer.secret", "council.jsonl")).stdout);
  expect((await step("accept", "Notary.reveal", "Observer.reveal")).stdout).toMatch(
    /^Already logged: .*Notary.*\nLogged: .*Observer/,
  );
  expect((await step("draw", "council")).stdout).toMatch(/Isles +410 +1 +0.4762 +1\n/);
  const drawn = await json("draw", "council");

  writeFileSync(path("council.jsonl"), (await ok("export", "council")).stdout);
  const checks = [
    "council.jsonl",
    "--key",
    key,
    "--announcement",
    announcement,
    "--contributor",
    "Observer.card",
    "--strict",
  ];
  const report = JSON.parse((await verify(...checks, "--json")).stdout);
  expect(report).toMatchObject({
    valid: true,
    scope: "draw",
    origin: "draws.example.org",
    size: 4,
    draws: [drawn],
    error: null,
  });
  const { stdout: csv } = await step("export", "council", "--format", "csv");
  expect(csv).toMatch(/^\ufeffname,population,minimum,quota,seats\r\nNorth,3100,1,3.6005,[34]\r\n/);
  expect((await verify(...checks, "--csv")).stdout).toBe(csv);
});

test.concurrent("a cancelled draw is replaced, and a spent secret serves no second announcement", async () => {
  const { ok, attempt, json, commit, verify, path } = desk();
  await Promise.all([commit("Notary"), commit("Second")]);
  const { key } = await json("init", "--origin", "draws.example.org");
  await ok(...ANNOUNCE, "--contributor", "Notary.card");
  await ok("export", "council", "--out", "first.jsonl");
  await ok("reveal", "Notary.secret", "first.jsonl", "--out", "Notary.reveal");
  expect((await ok("cancel", "council", "--reason", "Wrong figures.")).stderr).toContain("--replaces council");
  const late = await attempt("accept", "Notary.reveal");
  expect(late).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Notary.reveal was not logged.* already cancelled/),
  });
  await ok(...ANNOUNCE.with(7, "council-2"), "--contributor", "Second.card", "--replaces", "council");
  await ok("export", "--out", "all.jsonl");
  expect((await verify("all.jsonl", "--key", key)).stdout).toMatch(
    /^VALID: .* 3 warnings[\s\S]*council: It was cancelled.*Wrong figures/,
  );

  // Having seen the secret, the official announces again on a second ledger.
  await ok("init", "--origin", "draws.example.org", "--dir", "fork");
  await ok(...ANNOUNCE, "--contributor", "Notary.card", "--dir", "fork", "--deadline", "9d");
  await ok("export", "council", "--out", "second.jsonl", "--dir", "fork");
  const again = await attempt("reveal", "Notary.secret", "second.jsonl");
  expect(again).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("already been revealed for another announcement"),
  });

  for (const file of ["Notary.secret", "allot-data/ledger.key", "allot-data/ledger.sqlite"]) {
    const before = readFileSync(path(file));
    expect((await attempt("export", "--out", file)).status).toBe(1);
    expect((await attempt("commit", "--name", "N", "--out", file)).status).toBe(1);
    expect(readFileSync(path(file)).equals(before)).toBe(true);
  }
});

test.concurrent("no command but init makes a ledger, and each failure has its own exit status and no stack trace", async () => {
  const { attempt, commit, cwd } = desk();
  await commit("N");
  const before = readdirSync(cwd);
  for (const args of [
    ["key"],
    ["status"],
    ["draw", "d"],
    ["export"],
    ["cancel", "d", "--reason", "r"],
    ["accept", "N.card"],
    [...ANNOUNCE, "--contributor", "N.card"],
  ]) {
    expect(await attempt(...args)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^allot: There is no ledger.*allot init[^\n]*\n$/),
    });
  }
  for (const args of [[], ["nonsense"], ["init"], ["draw"], ["init", "--origin", "a b"]])
    expect((await attempt(...args)).status, `${args}`).toBe(2);
  expect(JSON.parse((await attempt("key", "--json")).stdout)).toEqual({
    error: { code: "no-ledger", message: expect.any(String) },
  });
  expect(readdirSync(cwd)).toEqual(before);
});

test.concurrent("a wrong file is named, and a secret handed over in place of a card is not repeated", async () => {
  const { ok, attempt, commit, path } = desk();
  await Promise.all([commit("N"), ok("init", "--origin", "a.example")]);
  const { secret, privateKey } = JSON.parse(readFileSync(path("N.secret"), "utf8"));
  for (const [file, cause] of [
    ["absent.json", "no such file"],
    ["wards.csv", "not JSON"],
    ["N.secret", "card"],
  ]) {
    const { status, stderr } = await attempt(...ANNOUNCE, "--contributor", file);
    expect([status, stderr]).toEqual([1, expect.stringMatching(new RegExp(`${file}.*${cause}`))]);
    expect(stderr).not.toMatch(new RegExp(`${secret}|${privateKey}`));
  }
});

test.concurrent("on a terminal, an announcement is shown and waits for a yes", async () => {
  const { ok, json, commit, cwd } = desk();
  await Promise.all([commit("N"), ok("init", "--origin", "a.example")]);
  const terminal = `
import os, pty, sys
answer = sys.argv[1].encode()
def read(fd):
    data = os.read(fd, 4096)
    if b"[y/N]" in data: os.write(fd, answer + b"\\n")
    return data
sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[2:], read)))`;
  const answering = (answer) =>
    run("python3", ["-c", terminal, answer, process.execPath, ALLOT, ...ANNOUNCE, "--contributor", "N.card"], { cwd });
  expect(await answering("n")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/10 seats among 5 units[\s\S]*Nothing was recorded/),
  });
  expect((await json("status")).size).toBe(0);
  expect((await answering("y")).status).toBe(0);
  expect((await json("status")).size).toBe(1);
});

test.concurrent("every command's help has an example", async () => {
  const { ok } = desk();
  const names = [...(await ok("--help")).stdout.split("To begin:")[1].matchAll(/^ {2}([a-z]+) {1}/gm)].map(
    ([, name]) => name,
  );
  expect(names).toEqual(
    expect.arrayContaining([
      "demo",
      "init",
      "key",
      "preview",
      "commit",
      "announce",
      "reveal",
      "accept",
      "draw",
      "cancel",
      "status",
      "export",
    ]),
  );
  for (const name of new Set(names.filter((each) => each !== "help" && each !== "allot")))
    expect((await ok(name, "--help")).stdout, name).toMatch(/Example:\n {2}allot /);
});

test.concurrent("the demo draws the 2020 House afresh each time, and leaves a transcript that verifies", async () => {
  const { json, cwd } = desk({ TMPDIR: scratch() });
  const [first, second] = await Promise.all([json("demo"), json("demo")]);
  expect(first.seed).not.toBe(second.seed);
  const seats = first.outcome.units.map((unit) => unit.seats);
  expect([seats.length, seats.reduce((a, b) => a + b), Math.min(...seats), first.cards.length]).toEqual([
    50, 435, 1, 3,
  ]);
  expect(existsSync(`${cwd}/allot-data`)).toBe(false);
  rmSync(first.dir, { recursive: true });
  const args = [
    first.transcript,
    "--key",
    first.key,
    "--announcement",
    first.announcement,
    "--contributor",
    first.cards[0],
    "--strict",
  ];
  expect((await allotVerify(args, { cwd: dirname(first.transcript) })).stdout.split("\n")[0]).toBe(first.verdict);
  expect(first.verdict).toMatch(/^VALID: /);
});
