import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { afterEach, describe, expect, test } from "vitest";
import { systemClock } from "../../server/context.ts";
import { BYTES, TIMEOUTS } from "../../server/web/limits.ts";
import { WorkerQueue } from "../../server/web/work/queue.ts";
import { problemOf } from "../support/forge.ts";
import { testLedger } from "../support/ledger.ts";
import { ROOT } from "../support/run.ts";
import { announcing, clientOf, revealFor, serveProcess, testServer, until } from "../support/server.ts";

// Parsed, the larger bodies here would need several times this heap.
const office = testLedger(systemClock());
await office.announce("d");
const server = await serveProcess(office.dir, ["--trust-proxy"], { NODE_OPTIONS: "--max-old-space-size=96" });
const site = clientOf(server.url, office.token);
const [DRAWS, REVEALS] = ["/api/v1/draws", "/api/v1/draws/d/reveals"];
const TOKEN = `Authorization: Bearer ${office.token}`;

afterEach(async () => {
  expect(await site.json("healthz")).toEqual({ status: "ok", size: 1 });
  expect(server.output.stderr).not.toContain('"level":"error"');
});

/** A connection on which `text` is sent, and no more unless the test writes it. */
function send(url: string, text: string) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
  const seen = { text: "" };
  socket.setEncoding("latin1").on("data", (part) => {
    seen.text += part;
  });
  socket.write(text);
  const closed = new Promise((resolve) => socket.on("close", resolve));
  return {
    socket,
    closed,
    seen,
    status: once(socket, "data").then(
      () => Number(seen.text.slice(9, 12)),
      () => null,
    ),
  };
}
const head = (path: string, ...headers: string[]) =>
  [`POST ${path} HTTP/1.1`, "Host: a", ...headers, "", ""].join("\r\n");

describe("a body that is too long is refused before it has arrived", () => {
  test.each([
    [REVEALS, BYTES.anonymous, []],
    ["/console/sign-in", BYTES.anonymous, []],
    [`${DRAWS}/d/cancel`, BYTES.small, [TOKEN]],
    [`${DRAWS}/d/result`, BYTES.small, [TOKEN]],
    [DRAWS, BYTES.announcement, [TOKEN]],
  ])("%s", async (path, limit, headers) => {
    const declared = send(site.url, head(path, ...headers, `Content-Length: ${limit + 1}`));
    expect(await declared.status).toBe(413);
    declared.socket.destroy();
    if (limit > BYTES.small) return;
    const endless = send(
      site.url,
      `${head(path, ...headers, "Transfer-Encoding: chunked")}fffffff\r\n${" ".repeat(limit + 1)}`,
    );
    expect(await endless.status).toBe(413);
    endless.socket.destroy();
  });

  test("and a stranger's announcement is not read at all", async () => {
    const { status, socket } = send(site.url, head(DRAWS, "Content-Length: 1000000"));
    expect(await status).toBe(401);
    socket.destroy();
  });
});

test.each([
  ["a very long address", `GET /${"a".repeat(BYTES.headers)} HTTP/1.1\r\n`, 431],
  ["very many headers", head(REVEALS, ...Array(8000).fill("Abc: d")), 431],
  ["two lengths", head(REVEALS, "Content-Length: 1", "Transfer-Encoding: chunked"), 400],
  ["a path out of the site", "GET /assets/../../ledger.key HTTP/1.1\r\nHost: a\r\n\r\n", 404],
  ["a huge tile", `GET /tile/63/${"x999/".repeat(500)}999 HTTP/1.1\r\nHost: a\r\n\r\n`, 404],
  ["a huge offset", `GET ${DRAWS}?offset=${"9".repeat(400)} HTTP/1.1\r\nHost: a\r\n\r\n`, 400],
  ["a page past the end", "GET /draws/d/names/9999/ HTTP/1.1\r\nHost: a\r\n\r\n", 404],
])("%s", async (_, text, expected) => {
  const { status, socket } = send(site.url, text);
  expect(await status).toBe(expected);
  socket.destroy();
});

const withProblem = (json: string) => JSON.stringify(announcing("new", { problem: "@" })).replace('"@"', json);
const card = announcing("new").contributors[0];

test.each([
  ["deep nesting", () => "[".repeat(20e6), 400, "nested more than 32"],
  ["millions of objects", () => `[${"{},".repeat(7e6)}{}]`, 400, "objects and lists"],
  ["millions of values", () => `[${"0,".repeat(17e6 + 1)}0]`, 400, "values"],
  [
    "ever new field names",
    () => `[${Array.from({ length: 1e6 }, (_, at) => `{"a${at}":0}`)}]`,
    400,
    "runs of field names",
  ],
  ["many fields", () => `{${'"a":0,'.repeat(1e6)}"a":0}`, 400, "1,000 fields"],
  ["many contributors", () => announcing("new", { contributors: Array(5000).fill(card) }), 400, "0 to 64"],
  ["a long title", () => announcing("new", { title: "t".repeat(5e6) }), 400, "500 bytes"],
  ["a long time", () => announcing("new", { drandAt: "9".repeat(5e6) }), 400, "not a real date"],
  ["a long field name", () => announcing("new", { ["f".repeat(5e6)]: 1 }), 400, "fff"],
  ["a huge count", () => announcing("new", { problem: problemOf([1], 1e300) }), 400, "seats"],
  ["a very long number", () => withProblem("9".repeat(5e6)), 400, "problem"],
  ["a prototype", () => `{"__proto__":{},${JSON.stringify(announcing("new")).slice(1)}`, 400, "__proto__"],
  ["bytes that are not UTF-8", () => Uint8Array.of(0x22, 0xff, 0x22), 400, "UTF-8"],
])("an announcement with %s", async (_, body, status, words) => {
  const response = await site.official(DRAWS, body());
  const text = await response.text();
  expect([response.status, text.slice(0, 1000)]).toEqual([status, expect.stringContaining(words)]);
  expect(text.length).toBeLessThan(1000);
});

test("a compressed body is never unpacked", async () => {
  const response = await site.post(REVEALS, gzipSync(Buffer.alloc(2e6)), { "Content-Encoding": "gzip" });
  expect(response.status).toBe(415);
});

test("whatever is put in one field of a reveal or an announcement, the refusal is a clear one", async () => {
  const reveal = revealFor(office, "d", "Notary");
  const taken = announcing("d", { drandAt: "2h", deadline: "1h", replaces: null, chain: null });
  const places = [
    [REVEALS, reveal],
    [DRAWS, taken],
  ].flatMap(([path, body]) => Object.keys(body).map((name) => ({ path, body, name })));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...places),
      fc.jsonValue({ stringUnit: "binary", maxDepth: 2 }),
      fc.ipV4(),
      async ({ path, body, name }, value, address) => {
        fc.pre(name !== "id");
        const headers = { Authorization: `Bearer ${office.token}`, "X-Forwarded-For": address };
        const { status, code } = await (await site.post(path, { ...body, [name]: value }, headers)).json();
        expect([400, 409, 413, 422], code).toContain(status);
      },
    ),
    { numRuns: 300 },
  );
});

describe("the console's forms", () => {
  const STEP = `/console/drafts/${"2".repeat(32)}/table`;
  const many = (count: number, value: string | Blob) => {
    const form = new FormData();
    for (let index = 0; index < count; index++) form.append("f", value);
    return form;
  };
  test.each([
    ["too many fields", many(301, "x"), {}, 413],
    ["too many files", many(65, new Blob(["x"])), {}, 413],
    ["a long field", many(1, "x".repeat(BYTES.small + 1)), {}, 413],
    ["no boundary", "x", { "Content-Type": "multipart/form-data" }, 400],
    ["no end", "--b\r\n", { "Content-Type": "multipart/form-data; boundary=b" }, 400],
    ["another type", "{}", { "Content-Type": "application/json" }, 415],
  ])("refuse %s", async (_, body, headers, status) => {
    expect((await site.post(STEP, body, { ...headers, Authorization: `Bearer ${office.token}` })).status).toBe(status);
  });

  test("keep nothing of an upload that is broken off", async () => {
    const part = '--b\r\nContent-Disposition: form-data; name="file"; filename="t.csv"\r\n\r\nname,population\n';
    const headers = [TOKEN, "Content-Type: multipart/form-data; boundary=b", "Content-Length: 100000"];
    const { socket } = send(site.url, head(STEP, ...headers) + part);
    const folder = join(office.dir, "drafts");
    const files = () => (existsSync(folder) ? readdirSync(folder) : []);
    await until(() => files().length === 1);
    socket.destroy();
    await until(() => files().length === 0);
  });
});

test("a client that never finishes its headers or its body is hung up on", async () => {
  const { url } = await testServer({ timeouts: { ...TIMEOUTS, headers: 300, body: 300 } });
  const slowHeaders = send(url, "GET / HTTP/1.1\r\n");
  const slowBodies = [REVEALS, DRAWS, "/console/sign-in"].map((path) => send(url, head(path, "Content-Length: 4000")));
  const drip = setInterval(() => slowBodies.map(({ socket }) => socket.write(" ")), 100);
  await Promise.all([slowHeaders, ...slowBodies].map(({ closed }) => closed));
  clearInterval(drip);
  expect([slowHeaders, ...slowBodies].map(({ seen }) => seen.text.slice(9, 12))).toEqual(["408", "", "401", ""]);
});

test("so is one that stops taking a long download", async () => {
  const own = await testServer({ timeouts: { ...TIMEOUTS, stalled: 300 } });
  const entrants = Array.from({ length: 60_000 }, (_, at) => ({
    name: `${at}`.padStart(200, "A"),
    tier: 1,
    weight: 1,
  }));
  await own.announce("long", { problem: { kind: "ranking", entrants, winners: 1 } });
  const { socket, status, closed, seen } = send(own.url, "GET /transcript.jsonl HTTP/1.1\r\nHost: a\r\n\r\n");
  expect(await status).toBe(200);
  // A paused socket learns that the other end has gone only by writing to it.
  socket.pause();
  const poke = setInterval(() => socket.write("\r\n"), 1000);
  await closed;
  clearInterval(poke);
  expect(seen.text.length).toBeLessThan(Number(/content-length: (\d+)/i.exec(seen.text)[1]));
});

test("a worker turns away work beyond its capacity, and starts again if it dies", async () => {
  const file = pathToFileURL(join(ROOT, "dist/worker.js"));
  const queue = new WorkerQueue({
    file,
    settings: { dir: office.dir, baseUrl: site.url, relays: [] },
    log: console,
    capacity: 1,
  });
  const runDueWork = () => queue.run("runDueWork", null).catch((error) => error.status);
  const [first, second] = [runDueWork(), runDueWork()];
  await queue.start().terminate();
  expect([await first, await second, await runDueWork()]).toEqual([500, 503, new Map()]);
  // A buffer that is handed over is no longer this thread's.
  const body = new Uint8Array(8);
  await expect(queue.run("announceDraw", body, [body.buffer])).rejects.toMatchObject({ status: 400 });
  expect(body.byteLength).toBe(0);
  await queue.stop(TIMEOUTS.stop);
});
