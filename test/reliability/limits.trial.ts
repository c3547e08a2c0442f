import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { systemClock } from "../../server/context.ts";
import { formatRequest } from "../../server/witness/request.ts";
import { leafHash } from "../../shared/log/merkle.ts";
import { signCheckpoint } from "../../shared/log/signer.ts";
import { requestText } from "../../verifier/http/request.ts";
import { download } from "../../verifier/http/site.ts";
import { background } from "../remote/servers.ts";
import { whenFileEnds } from "../support/cleanup.ts";
import { LEDGER, transcript } from "../support/forge.ts";
import { testLedger } from "../support/ledger.ts";
import { listen } from "../support/relay.ts";
import { ALLOT, ALLOT_VERIFY } from "../support/run.ts";
import { announcing, revealFor, serveProcess } from "../support/server.ts";
import { tally } from "./trial.ts";
import { witnessFolder } from "./witness.ts";

/**
 * The network limits at their real values, from both sides of each edge, on loopback. The programs run with a small
 * heap. The slow upload takes 15 minutes, and the crowd needs `ulimit -n` above 10,100, so this is no part of `npm test`.
 */

const count = tally("Limits");
const [KIB, MIB, GIB] = [2 ** 10, 2 ** 20, 2 ** 30];
const SMALL_HEAP = { NODE_OPTIONS: "--max-old-space-size=96" };

/** A connection to one of this trial's servers. `ask` sends text, and gives the reply's status, or null if it is closed. */
async function open(url: string) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
  whenFileEnds(() => socket.destroy());
  const closed = new Promise<null>((resolve) => socket.once("close", () => resolve(null)));
  await once(socket.resume(), "connect");
  const ask = (text: string) => {
    const status = new Promise<number>((resolve) =>
      socket.once("data", (data) => resolve(Number(data.subarray(9, 12)))),
    );
    socket.write(text);
    return Promise.race([status, closed]);
  };
  return { socket, closed, ask };
}

const get = (path: string, extra = "") => `GET ${path} HTTP/1.1\r\nHost: a\r\n${extra}\r\n`;
const post = (path: string, length: number, extra = "") =>
  `POST ${path} HTTP/1.1\r\nHost: a\r\nContent-Length: ${length}\r\n${extra}\r\n`;

async function secondsUntil(event: Promise<unknown>) {
  const start = performance.now();
  await event;
  return (performance.now() - start) / 1000;
}

function expectBetween(value: number, least: number, most: number) {
  expect(value).toBeGreaterThan(least);
  expect(value).toBeLessThan(most);
}

/** The most memory that a process has had, in MiB. */
const peakOf = (pid: number) =>
  Math.ceil(Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / KIB);

describe("the witness", () => {
  const note = signCheckpoint(LEDGER, 1, leafHash("a"));
  const stranger = (name: string) => `— ${name} ${"A".repeat(92)}\n`;

  async function witness() {
    const args = [ALLOT, "witness", "serve", "--dir", witnessFolder(LEDGER.key.text), "--port", "0"];
    const served = background(args, { env: SMALL_HEAP });
    const url = await served.url();
    const offer = async (body: string) =>
      (await requestText(`${url}/add-checkpoint`, 60_000, { post: { type: "text/plain", body } })).status;
    return { ...served, url, offer };
  }

  test("takes 64 KiB, 63 proof hashes and 100 signatures, and no more", async () => {
    const { offer } = await witness();
    const request = (changes) => formatRequest({ oldSize: 1, proof: [], note, ...changes });
    const ofBytes = (bytes: number) =>
      request({ note: note + stranger("x".repeat(bytes - Buffer.byteLength(request({}) + stranger("")))) });
    const signedBy = (signers: number) =>
      request({ note: note + Array.from({ length: signers - 1 }, (_, n) => stranger(`w${n}`)).join("") });
    const provenBy = (hashes: number) => request({ proof: Array(hashes).fill(leafHash("b")) });
    expect(await offer(request({ oldSize: 0 }))).toBe(200);
    expect([await offer(ofBytes(64 * KIB)), await offer(ofBytes(64 * KIB + 1))]).toEqual([200, 413]);
    expect([await offer(signedBy(100)), await offer(signedBy(101))]).toEqual([200, 400]);
    // 422 means that the proof was read, and is wrong.
    expect([await offer(provenBy(63)), await offer(provenBy(64))]).toEqual([422, 400]);
  });

  test("holds 1,000 unfinished requests, drops the next, and is free again after 10 seconds", async () => {
    const { url, offer, pid } = await witness();
    const crowd = await Promise.all(Array.from({ length: 999 }, () => open(url)));
    for (const { socket } of crowd) socket.write(post("/add-checkpoint", 64 * KIB) + "x".repeat(64 * KIB - 1));
    const freed = secondsUntil(Promise.all(crowd.map(({ closed }) => closed)));
    expect(await (await open(url)).ask(get("/"))).toBe(200);
    expect(await (await open(url)).ask(get("/"))).toBeNull();
    expectBetween(await freed, 9, 15);
    expect(await offer(formatRequest({ oldSize: 0, proof: [], note }))).toBe(200);
    count("MiB at most in a witness with 1,000 connections", peakOf(pid));
  });
});

async function server() {
  const desk = testLedger(systemClock());
  await desk.announce("d");
  return { ...desk, ...(await serveProcess(desk.dir, [], SMALL_HEAP)) };
}

test("the server holds 10,000 connections, drops the next, and closes those that never finish their headers", async () => {
  const { url, child } = await server();
  const crowd = [];
  while (crowd.length < 10_000) {
    const batch = await Promise.all(Array.from({ length: 500 }, () => open(url)));
    expect(new Set(await Promise.all(batch.map(({ ask }) => ask(get("/healthz")))))).toEqual(new Set([200]));
    crowd.push(...batch);
  }
  expect(await (await open(url)).ask(get("/healthz"))).toBeNull();
  for (const { socket } of crowd) socket.write(`GET / HTTP/1.1\r\nHost: a\r\nX: ${"x".repeat(15 * KIB)}`);
  expectBetween(await secondsUntil(Promise.all(crowd.map(({ closed }) => closed))), 9, 30);
  expect(await (await open(url)).ask(get("/healthz"))).toBe(200);
  count("MiB at most in a server with 10,000 connections", peakOf(child.pid));
});

async function bytesFrom(url: string) {
  let bytes = 0;
  for await (const chunk of download(url)) bytes += chunk.length;
  return bytes;
}

describe("the URL reader", () => {
  const whole = transcript([]);

  test("follows 10 redirects, and takes a short reply of 1 MiB", async () => {
    const { url } = await listen((request, response) => {
      const [, what, number] = request.url.split(/[/.]/);
      if (what === "bytes") response.end("x".repeat(Number(number)));
      else if (number === "0") response.end(whole);
      else response.writeHead(302, { location: `/hops/${Number(number) - 1}.jsonl` }).end();
    });
    expect(await bytesFrom(`${url}/hops/10.jsonl`)).toBe(Buffer.byteLength(whole));
    await expect(bytesFrom(`${url}/hops/11.jsonl`)).rejects.toThrow("more than 10 times");
    expect((await requestText(`${url}/bytes/${MIB}`, 60_000)).text).toHaveLength(MIB);
    await expect(requestText(`${url}/bytes/${MIB + 1}`, 60_000)).rejects.toThrow("more than 1,048,576 bytes");
  });

  test("unpacks 4 GiB and not a byte more, and keeps none of it", async () => {
    const packed = Buffer.concat(Array(256).fill(gzipSync(Buffer.alloc(16 * MIB, "x"))));
    const { url } = await listen((request, response) => {
      response.writeHead(200, { "content-encoding": "gzip" }).write(packed);
      response.end(request.url === "/over.jsonl" ? gzipSync("x") : undefined);
    });
    const before = peakOf(process.pid);
    expect(await bytesFrom(`${url}/edge.jsonl`)).toBe(4 * GIB);
    await expect(bytesFrom(`${url}/over.jsonl`)).rejects.toThrow("more than 4,294,967,296 bytes");
    expect(peakOf(process.pid) - before).toBeLessThan(256);
  });

  test("gives up after an hour in all, on a clock that is moved on", async () => {
    const { url } = await listen((_request, response) => response.write("x".repeat(MIB)));
    const real = performance.now.bind(performance);
    const chunks = download(`${url}/slow.jsonl`);
    await chunks.next();
    const clock = vi.spyOn(performance, "now").mockImplementation(() => real() + 3_590_000);
    expect((await chunks.next()).done).toBe(false);
    clock.mockImplementation(() => real() + 3_600_000);
    const rest = async () => {
      for await (const _ of chunks);
    };
    await expect(rest().finally(() => clock.mockRestore())).rejects.toThrow("3,600 seconds in all");
  });

  test("waits 30 seconds for an answer or through a silence, and reads 1 MiB of blank space", async () => {
    const [head, tail] = [whole.slice(0, 10), whole.slice(10)];
    const { url } = await listen(async (request, response) => {
      const [, what, number] = request.url.split(/[/.]/);
      if (what === "blank") return response.end(whole + "\n".repeat(Number(number)));
      if (what === "silence") response.write(head);
      await sleep(1000 * Number(number));
      response.end(what === "silence" ? tail : whole);
    });
    const verdict = async (path: string) => {
      const { exited, output } = background([ALLOT_VERIFY, `${url}/${path}.jsonl`, "--json"], { env: SMALL_HEAP });
      return (await exited) === 0 ? "valid" : JSON.parse(output.stdout).error.message;
    };
    // Blank space is counted by the pieces in which it arrives, so the first 128 KiB may go uncounted.
    const paths = ["answer/28", "answer/32", "silence/28", "silence/32", `blank/${MIB}`, `blank/${MIB + 128 * KIB}`];
    const refusals = ["no answer in 30 seconds", "silent for 30 seconds", "more than 1 MiB of blank space"];
    expect(await Promise.all(paths.map(verdict))).toEqual(
      refusals.flatMap((why) => ["valid", expect.stringContaining(why)]),
    );
  });
});

test("the server takes 16 KiB of headers, a reveal in 10 seconds and the official's upload in 15 minutes", async () => {
  const site = await server();
  const withHeader = async (bytes: number) =>
    (await open(site.url)).ask(get("/healthz", `X: ${"x".repeat(bytes)}\r\n`));
  expect([await withHeader(16 * KIB - 100), await withHeader(16 * KIB)]).toEqual([200, 431]);

  /** Sends the body a byte at a time, evenly over so many seconds. Gives the status, or null if it is cut off. */
  async function drip(path: string, value: unknown, seconds: number, extra = "") {
    const body = JSON.stringify(value);
    const { socket, ask } = await open(site.url);
    const status = ask(post(path, body.length, `Content-Type: application/json\r\n${extra}`));
    const start = performance.now();
    for (let sent = 0; sent < body.length && socket.writable; sent++) {
      await sleep(Math.max(0, start + (1000 * seconds * (sent + 1)) / body.length - performance.now()));
      socket.write(body[sent]);
    }
    return status;
  }
  const token = `Authorization: Bearer ${site.token}\r\n`;
  const statuses = await Promise.all([
    drip("/api/v1/draws/d/reveals", revealFor(site, "d", "Notary"), 9),
    drip("/api/v1/draws/d/reveals", revealFor(site, "d", "Observer"), 11),
    drip("/api/v1/draws", announcing("in-time"), 890, token),
    drip("/api/v1/draws", announcing("too-slow"), 910, token),
  ]);
  expect(statuses).toEqual([201, null, 201, 408]);
  expect([site.ledger.draw("d").reveals.length, site.ledger.drawIds(9)]).toEqual([1, ["in-time", "d"]]);
});
