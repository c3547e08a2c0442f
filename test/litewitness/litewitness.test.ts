import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import { systemClock } from "../../server/context.ts";
import { verifyTranscript } from "../../server/library.ts";
import { noteKey } from "../../shared/log/keys.ts";
import { formatTime } from "../../shared/time.ts";
import { expectRefusal, expectSound, withLedger, workplace } from "../reliability/workplace.ts";
import { ownChain } from "../support/forge.ts";

/** `npm run test:witness`: a ledger against litewitness, a witness that other people wrote, on loopback. */

const NAME = "litewitness.example.net";
const children = [];

beforeAll(() => {
  const programs = ["litewitness", "witnessctl", "ssh-agent", "ssh-add", "ssh-keygen"];
  const missing = programs.filter((name) => spawnSync("sh", ["-c", `command -v ${name}`]).status !== 0);
  if (missing.length === 0) return;
  throw new Error(
    `This test needs programs that are not on PATH: ${missing.join(", ")}. litewitness and witnessctl are in Debian unstable's ` +
      "torchwood package (https://github.com/FiloSottile/torchwood), and the others are in openssh-client.",
  );
});

afterAll(() => {
  for (const child of children) child.kill();
});

/** Starts a program, and waits until `isReady`. */
async function start(program: string, args: string[], isReady: () => unknown) {
  const child = spawn(program, args, { stdio: ["ignore", "ignore", "pipe"] });
  children.push(child);
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  while (!(await isReady())) {
    if (child.exitCode !== null) throw new Error(`${program} ended early: ${log}`);
    await sleep(50);
  }
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A litewitness with a new key, in an ssh-agent of its own. */
async function litewitness(place) {
  const [socket, keyFile, db] = ["agent", "witness-key", "litewitness.db"].map(place.path);
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { encoding: "utf8", stdio: "pipe", env: { ...process.env, SSH_AUTH_SOCK: socket } });
  run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", keyFile);
  await start("ssh-agent", ["-D", "-a", socket], () => existsSync(socket));
  run("ssh-add", keyFile);
  const fingerprint = run("ssh-keygen", "-lf", keyFile).split(" ")[1];
  const publicKey = Buffer.from(readFileSync(`${keyFile}.pub`, "utf8").split(" ")[1], "base64").subarray(-32);

  const address = `127.0.0.1:${await freePort()}`;
  const url = `http://${address}`;
  const args = ["-name", NAME, "-db", db, "-ssh-agent", socket, "-key", fingerprint, "-listen", address];
  await start("litewitness", args, () => fetch(url).catch(() => null));
  return {
    url,
    key: noteKey("witness", NAME, publicKey.toString("hex")).text,
    allow(ledgerKey: string) {
      const log = ["-db", db, "-origin", ledgerKey.split("+")[0]];
      run("witnessctl", "add-log", ...log);
      run("witnessctl", "add-key", ...log, "-key", ledgerKey);
    },
    held: () => JSON.parse(run("witnessctl", "list-logs", "-db", db)),
  };
}

test("litewitness proves a drand draw's timing, and stops an old copy and a fork", async () => {
  const place = workplace();
  const { key } = await place.init();
  const witness = await litewitness(place);
  const [old, fork] = ["old", "fork"].map(place.path);
  await place.wholeDraw("first");
  cpSync(place.dir, fork, { recursive: true });
  await place.ok(...place.step.announce("elsewhere"), "--dir", fork);

  for (const dir of [place.dir, fork]) {
    const { stdout } = await place.ok("witness", "add", witness.url, witness.key, "--dir", dir);
    expect(stdout).toContain("Send its operator the ledger key");
  }
  witness.allow(key);
  const unused = witness.held();
  await place.ok("check", "--dir", fork);
  expect(witness.held()).toEqual(unused);
  await place.ok("witness", "sync");
  cpSync(place.dir, old, { recursive: true });

  // The witness keeps real time, so the round is a few real seconds away, and the checker's margin is as short.
  const [chain, due, margin] = [ownChain(systemClock() - 3000), systemClock() + 12, 2];
  const times = ["--drand-at", formatTime(due), "--deadline", formatTime(due - margin)];
  await place.ok(...place.step.announce("d"), "--chain", place.json("chain.json", chain.info), ...times);
  expect(await place.answer("check", "--dir", fork)).toMatchObject({ error: { code: "ledger-forked" } });
  expectRefusal(await place.attempt(...place.step.cancel("elsewhere"), "--dir", fork), /signed two histories/);
  await place.ok(...place.step.accept("d"));
  await sleep((due + chain.info.period) * 1000 - Date.now());
  const { round } = withLedger(place.dir, (ledger) => ledger.draw("d").announcement.drand);
  await place.ok(...place.step.draw("d"), "--drand-signature", chain.sign(round));

  const trust = { key, witnesses: [witness.key], chains: [chain.info], margin };
  const report = await verifyTranscript((await place.ok("export", "d")).stdout, trust);
  expect(report).toMatchObject({ valid: true, draws: [{ status: "drawn", drand: { vouchedBy: [NAME] } }] });
  expectRefusal(await place.attempt(...place.step.announce("more"), "--dir", old), /older copy/);
  expect(await place.answer("check")).toMatchObject({ ok: true, size: 6, confirmedBy: [`the witness ${NAME}`] });
  expect(witness.held()).toMatchObject({ size: 6 });
  await expectSound(place.dir);
});
