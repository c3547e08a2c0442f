import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sha256 } from "../../shared/crypto/hash.ts";
import { signerOf } from "../../shared/log/signer.ts";
import { Alarm } from "../../verifier/watch/alarm.ts";
import { Look } from "../../verifier/watch/look.ts";
import { checkpoint, drawLines, LEDGER, lastCheckpoint, START, transcript, WITNESSES } from "../support/forge.ts";
import { ALLOT_VERIFY, allotVerify, scratch } from "../support/run.ts";
import { background, staticSite } from "./servers.ts";

const [a, b, c] = ["a", "b", "c"].map((id) => drawLines(id));
const EARLY = transcript(a.open);
const MIDDLE = transcript([...a.drawn, ...b.announced]);
const LATE = transcript([...a.drawn, ...b.cancelled]);
const FORK_SAME_SIZE = transcript([...a.drawn, ...c.announced]);
const FORK_LONGER = transcript([...a.drawn, ...c.drawn, ...b.announced]);

async function site(options = {}) {
  const files = {};
  const server = await staticSite(files);
  const publish = (text, signed = text) =>
    Object.assign(files, { "/x/transcript.jsonl": text, "/x/checkpoint": lastCheckpoint(signed) });
  const url = `${server.url}/x/`;
  const file = join(scratch(), "download");
  let memory = null;
  /** The news, or else the alarm's or the failure's code. */
  const look = async (isHasty = false, address = url) => {
    const attempt = new Look(memory, { now: START, ...options }, file);
    const found = await attempt.at(address, isHasty).catch((error) => error);
    if (found instanceof Alarm) return { alarm: found.code, earlier: found.earlier, later: found.later };
    memory = attempt.memory;
    return found instanceof Error ? (found.code ?? "unreachable") : found?.map(({ type, id }) => `${type} ${id}`);
  };
  return { ...server, url, file, files, publish, look };
}
const alarm = (code, earlier, later) => ({
  alarm: code,
  earlier: lastCheckpoint(earlier),
  later: lastCheckpoint(later),
});

test("each announcement, result and cancellation is told once", async () => {
  const { publish, look, url } = await site();
  const steps = [
    [transcript([]), []],
    [EARLY, ["announcement a"]],
    [EARLY, []],
    [MIDDLE, ["result a", "announcement b"]],
    [transcript([...a.drawn, ...b.cancelled, ...c.drawn]), ["cancellation b", "announcement c", "result c"]],
  ];
  for (const [text, news] of steps) {
    publish(text);
    expect(await look()).toEqual(news);
  }
  expect([await look(true), await look(false, `${url}draws/a/`)]).toEqual([undefined, []]);
});

test("a transcript that is ahead of the checkpoint is no rollback, and is held to what it showed", async () => {
  const { publish, look } = await site();
  publish(MIDDLE, EARLY);
  expect([(await look()).length, await look()]).toEqual([3, []]);
  publish(EARLY);
  expect(await look()).toEqual(alarm("rollback", MIDDLE, EARLY));
  publish(FORK_LONGER);
  expect(await look()).toEqual(alarm("fork", MIDDLE, FORK_LONGER));
  publish(MIDDLE);
  expect(await look()).toEqual([]);
});

test.each([
  ["a fork of the same size", FORK_SAME_SIZE, FORK_SAME_SIZE, alarm("fork", MIDDLE, FORK_SAME_SIZE)],
  ["a fork with no transcript", undefined, FORK_SAME_SIZE, alarm("fork", MIDDLE, FORK_SAME_SIZE)],
  ["a longer fork", FORK_LONGER, FORK_LONGER, alarm("fork", MIDDLE, FORK_LONGER)],
  ["a fork in the transcript alone", FORK_LONGER, MIDDLE, alarm("fork", MIDDLE, FORK_LONGER)],
  ["a rollback", EARLY, EARLY, alarm("rollback", MIDDLE, EARLY)],
  ["an edited entry", LATE.replace("Draw b", "Draw B"), LATE, alarm("invalid", MIDDLE, LATE)],
  ["a half-written transcript", LATE.slice(0, LATE.lastIndexOf('{"checkpoint')), LATE, "no-checkpoint"],
  ["a stale transcript", MIDDLE, LATE, "transcript-behind"],
  ["one draw for the ledger", transcript(a.drawn, { draw: "a" }), MIDDLE, "not-a-ledger"],
  ["a missing transcript", undefined, LATE, "unreachable"],
])("%s", async (_what, text, signed, expected) => {
  const { publish, look } = await site();
  publish(MIDDLE);
  await look();
  publish(text, signed);
  expect(await look()).toEqual(expected);
});

test("a transcript that never ends is dropped at its first bad line", async () => {
  const { publish, look } = await site();
  publish((_request, response) => response.write(`${MIDDLE}${"nonsense\n".repeat(9000)}`), MIDDLE);
  expect(await look()).toBe("not-json");
});

test("a long transcript is read again from the disk, and is saved whole for a fault near its start", async () => {
  const { publish, look, file } = await site();
  const long = transcript([...a.drawn, ...Array.from({ length: 200 }, (_, n) => drawLines(`d${n}`).announced).flat()]);
  publish(long);
  expect(await look()).toHaveLength(202);
  const edited = long.replace("Draw a", "Draw A");
  publish(edited);
  expect([(await look()).alarm, readFileSync(file, "utf8") === edited]).toEqual(["invalid", true]);
});

test("a checkpoint whose entries were withheld is still held against the ledger", async () => {
  const { publish, look } = await site();
  publish(EARLY);
  await look();
  publish(undefined, MIDDLE);
  await look();
  publish(undefined, FORK_LONGER);
  expect(await look(true)).toBe("unreachable");
  publish(FORK_LONGER);
  expect(await look(true)).toEqual(alarm("fork", MIDDLE, FORK_LONGER));
});

test("another key or a false cosignature is an alarm, and a page in place of the checkpoint is not", async () => {
  const { publish, look, files } = await site({ witnesses: [WITNESSES[0].key.text] });
  publish(transcript([...a.open, checkpoint([WITNESSES[0], 10])]));
  expect(await look()).toEqual(["announcement a"]);
  publish(transcript(a.open, { signer: signerOf("ledger", LEDGER.key.name, sha256("new")) }));
  expect((await look()).alarm).toBe("other-key");
  publish(transcript([...a.open, checkpoint([{ ...WITNESSES[0], privateKey: sha256("false") }, 10])]));
  expect((await look()).alarm).toBe("invalid");
  files["/x/checkpoint"] = "<html>Down for maintenance</html>";
  expect(await look()).toBe("unreachable");
});

test("from cron: news, silence, a fork with its evidence, an outage and a damaged state", async () => {
  const { publish, url, stop } = await site();
  const cwd = scratch();
  const once = (...more) => allotVerify(["watch", url, "--once", "--state", "s.json", ...more], { cwd });
  const read = (path) => readFileSync(join(cwd, path), "utf8");
  publish(MIDDLE);
  expect(await once()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('New result: a, "Draw a"'),
    stderr: expect.stringContaining("only the site's word"),
  });
  expect(await once("--key", LEDGER.key.text)).toEqual({ status: 0, stdout: "", stderr: "" });
  const state = read("s.json");

  publish(FORK_LONGER);
  const forked = await once("--json");
  const { status, error, evidence } = JSON.parse(forked.stdout);
  expect([forked.status, status, error.code]).toEqual([1, "alarm", "fork"]);
  expect(evidence.map(read)).toEqual([lastCheckpoint(MIDDLE), lastCheckpoint(FORK_LONGER), FORK_LONGER]);
  expect((await allotVerify([evidence[2], "--pin", evidence[0]], { cwd })).status).toBe(1);

  await stop();
  expect(await once()).toMatchObject({ status: 2, stderr: expect.stringContaining("the connection was refused") });
  expect([read("s.json"), readdirSync(cwd).length]).toEqual([state, 2]);
  writeFileSync(join(cwd, "s.json"), "{");
  expect([(await once()).status, read("s.json")]).toEqual([2, "{"]);
});

test("a policy says which ledgers may be followed, and how many witnesses are enough", async () => {
  const { publish, url } = await site();
  const cwd = scratch();
  const [elsewhere, further] = ["x", "y"].map((name) => signerOf("ledger", name, sha256(name)));
  const once = (state, ledgers) => {
    const lines = [
      ...ledgers.map(({ key }) => `log ${key.text}`),
      ...WITNESSES.map(({ key }, at) => `witness w${at} ${key.text}`),
    ];
    writeFileSync(join(cwd, "policy"), `${lines.join("\n")}\ngroup g any w0 w1\nquorum g\n`);
    return allotVerify(["watch", url, "--once", "--state", state, "--policy", "policy"], { cwd });
  };
  publish(transcript([...a.drawn, checkpoint([WITNESSES[1], 10]), ...b.drawn]));
  const first = await once("s.json", [elsewhere, LEDGER]);
  expect(first.stdout.match(/New result: \w|\[unwitnessed\]/g)).toEqual([
    "New result: a",
    "New result: b",
    "[unwitnessed]",
  ]);
  expect(first.stderr).toContain("[small-quorum]");
  expect(first.stderr).not.toContain("only the site's word");
  expect(await once("s.json", [elsewhere, LEDGER])).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(await once("s.json", [elsewhere])).toMatchObject({ status: 2, stdout: expect.stringContaining("not yours") });
  expect(await once("t.json", [elsewhere, further])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("other-key"),
  });
});

test("left running, it outlasts an outage and stops at a rollback", async () => {
  const { publish, url } = await site();
  const start = () => background([ALLOT_VERIFY, "watch", url, "--interval", "1", "--json"], { cwd: scratch() });
  const [watcher, stopped] = [start(), start()];
  await watcher.until(/"unreachable"/);
  publish(MIDDLE);
  await Promise.all([watcher, stopped].map(({ until }) => until(/"type":"result"/)));
  expect(await stopped.stop()).toBe(0);
  publish(EARLY);
  expect(await watcher.exited).toBe(1);
  expect(watcher.output.stdout).toContain('"rollback"');
});
