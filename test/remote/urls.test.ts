import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { postReveal } from "../../server/remote/post-reveal.ts";
import { signReveal } from "../../shared/beacon/contributor.ts";
import { download } from "../../verifier/http/site.ts";
import { verify } from "../../verifier/verify.ts";
import { contributor, drawLines, LEDGER, lastCheckpoint, transcript } from "../support/forge.ts";
import { allot, allotVerify, scratch } from "../support/run.ts";
import { testServer } from "../support/server.ts";
import { staticSite } from "./servers.ts";

const [a, b] = [drawLines("a"), drawLines("b")];
const WHOLE = transcript([...a.drawn, ...b.open]);
const ONLY_A = transcript(a.drawn, { draw: "a" });
const ONLY_B = transcript(b.open, { draw: "b", before: a.drawn });

const filesUnder = (prefix: string) => ({
  [`${prefix}/checkpoint`]: lastCheckpoint(WHOLE),
  [`${prefix}/transcript.jsonl`]: WHOLE,
  [`${prefix}/draws/a/transcript.jsonl`]: ONLY_A,
  [`${prefix}/draws/b/transcript.jsonl`]: ONLY_B,
});
const LONG = { connectMs: 60_000, idleMs: 60_000, totalMs: 60_000, bytes: 1e6 };
const check = async (url: string, limits = {}) =>
  (await verify(download(url, undefined, { ...LONG, ...limits }))).report;

test.each(["", "/city/lottery.v2", "/draws", "/draws/2027"])(
  "every address of a site under '%s' works",
  async (prefix) => {
    const { url } = await staticSite(filesUnder(prefix));
    for (const ending of ["", "/", "/index.html", "/transcript.jsonl", "/?from=feed#top"]) {
      expect(await check(url + prefix + ending)).toMatchObject({ valid: true, scope: "ledger" });
      expect(await check(`${url}${prefix}/draws/a${ending}`)).toMatchObject({ scope: "draw", draws: [{ id: "a" }] });
    }
    for (const page of ["notice/", "certificate", "names/2/index.html", "order/"]) {
      expect(await check(`${url}${prefix}/draws/a/${page}`)).toMatchObject({ scope: "draw", draws: [{ id: "a" }] });
    }
  },
);

test("a transcript may have any name, be compressed or have moved", async () => {
  const { url } = await staticSite({
    "/files/a.jsonl?v=2": ONLY_A,
    "/download?id=7": ONLY_A,
    "/packed.jsonl": (_request, response) =>
      response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(ONLY_A)),
    "/moved.jsonl": (_request, response) => response.writeHead(301, { location: "/packed.jsonl" }).end(),
  });
  for (const path of ["/files/a.jsonl?v=2", "/download?id=7", "/packed.jsonl", "/moved.jsonl"]) {
    expect((await check(url + path)).valid, path).toBe(true);
  }
});

test.each([
  ["another draw", ONLY_A],
  ["another draw behind blank lines", "\n".repeat(200_000) + ONLY_A],
  ["another draw in UTF-16", Buffer.from(`\ufeff${ONLY_A}`, "utf16le")],
  ["the whole ledger", WHOLE],
])("a draw's page that yields %s is not checked", async (_what, body) => {
  const { url } = await staticSite({ "/draws/c/transcript.jsonl": body });
  expect(await check(`${url}/draws/c/`)).toMatchObject({ verdict: "cannot-check", error: { code: "wrong-draw" } });
});

test("a host that stalls, drips, floods, loops or breaks off proves nothing", async () => {
  const { url } = await staticSite({
    "/mute.jsonl": () => {},
    "/stall.jsonl": (_request, response) => response.write(ONLY_A),
    "/drip.jsonl": (_request, response) => {
      const timer = setInterval(() => response.write("\n"), 5);
      response.on("close", () => clearInterval(timer));
    },
    "/bomb.jsonl": (_request, response) =>
      response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(`${" ".repeat(999)}\n`.repeat(2000))),
    "/loop.jsonl": (_request, response) => response.writeHead(302, { location: "/loop.jsonl" }).end(),
    "/away.jsonl": (_request, response) => response.writeHead(302, { location: "about:blank" }).end(),
    "/noise.jsonl": (_request, response) => response.socket.end("220 Ready\r\n"),
    "/upgrade.jsonl": (_request, response) =>
      response.socket.write("HTTP/1.1 101 Switching\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n"),
    "/headers.jsonl": (_request, response) => response.writeHead(200, { padding: "x".repeat(20_000) }).end(ONLY_A),
    "/lengthless.jsonl": (_request, response) => response.socket.write(`HTTP/1.0 200 OK\r\n\r\n${ONLY_A}`),
    "/torn.jsonl": (_request, response) =>
      response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(ONLY_A).subarray(0, -9)),
    "/cut.jsonl": (_request, response) => response.write(ONLY_A.slice(0, 900), () => response.destroy()),
    "/short.jsonl": (_request, response) => {
      response.writeHead(200, { "content-length": 9999 }).write(ONLY_A, () => response.socket.end());
    },
  });
  const cases = [
    ["mute", { connectMs: 50 }, "no answer"],
    ["stall", { idleMs: 50 }, "fell silent"],
    ["drip", { totalMs: 200 }, "in all"],
    ["bomb", {}, "more than 1,000,000 bytes"],
    ["bomb", { bytes: 1e9 }, "blank space"],
    ["loop", {}, "redirect"],
    ["away", {}, "no web address"],
    ["noise", {}, "not well-formed HTTP"],
    ["upgrade", {}, "the connection was cut"],
    ["headers", {}, "not well-formed HTTP"],
    ["lengthless", { idleMs: 50 }, "fell silent"],
    ["torn", {}, "damaged or cut short"],
    ["cut", {}, "the connection was cut"],
    ["short", {}, "the connection was cut"],
    ["absent", {}, "HTTP 404"],
  ];
  for (const [name, limits, why] of cases)
    await expect(check(`${url}/${name}.jsonl`, limits), name).rejects.toThrow(why);
});

test("the command reads a URL, and exits 2 when the host is gone", async () => {
  const { url, stop } = await staticSite(filesUnder(""));
  const args = [`${url}/draws/a/`, "--key", LEDGER.key.text, "--json"];
  expect(await allotVerify(args)).toMatchObject({ status: 0, stdout: expect.stringContaining('"drawn"') });
  expect((await allotVerify([args[0].replace("http://", "")])).stdout).toContain("start it with https://");
  await stop();
  expect(await allotVerify(args)).toMatchObject({ status: 2, stdout: expect.stringContaining('"unreachable"') });
});

function secretFile(name: string, draw: string) {
  const path = join(scratch(), "secret");
  writeFileSync(path, JSON.stringify(contributor(name, draw)));
  return path;
}

test("allot reveal posts to a server, from a draw's page or the root, and twice is harmless", async () => {
  const { url, key, announce, ledger } = await testServer();
  await announce("d", {}, ["Notary", "Observer"]);
  const secret = secretFile("Notary", "d");
  const reveal = (address) => allot(["reveal", secret, address, "--key", key, "--out", `${secret}.reveal`]);
  const first = await reveal(`${url}draws/d/`);
  expect(first).toMatchObject({ status: 0, stderr: expect.stringContaining("says that it has logged your reveal") });
  expect(ledger.draw("d").reveals).toMatchObject([JSON.parse(first.stdout)]);
  expect(await reveal(url)).toMatchObject({ status: 0, stderr: expect.stringContaining("had already logged") });
});

test("allot reveal prints a reveal that it cannot deliver, and sends none for a transcript that fails", async () => {
  const posts = [];
  const files = filesUnder("/x");
  const { url } = await staticSite(files);
  const reveal = () => allot(["reveal", secretFile("Notary", "b"), `${url}/x/draws/b/`, "--json"]);
  const byHand = {
    stdout: expect.stringContaining('"signature"'),
    stderr: expect.stringMatching(/NOT delivered.*by hand/s),
  };
  expect(await reveal()).toMatchObject({ status: 0, ...byHand });
  files["/x/api/v1/draws/b/reveals"] = (request, response) => {
    posts.push(request.method);
    response.writeHead(502).end();
  };
  expect(await reveal()).toMatchObject({ status: 1, ...byHand });
  files["/x/draws/b/transcript.jsonl"] = ONLY_B.replace("Draw b", "Draw B");
  expect(await reveal()).toMatchObject({ status: 1, stdout: expect.not.stringContaining('"secret"') });
  expect(posts).toEqual(["POST"]);
});

test.each([
  [409, "application/problem+json", '{"detail":"Too late.\\u001b"}', "failed", '"Too late.\\u001b"'],
  [200, "text/html", "<html>", "static", "takes no reveals"],
  [405, "text/html", "", "static", "takes no reveals"],
  [307, "text/html", "", "failed", "redirects"],
])("a reply of %i %s to a reveal is not taken for a receipt", async (status, type, body, state, words) => {
  const { url } = await staticSite({
    "/api/v1/draws/b/reveals": (_request, response) =>
      response.writeHead(status, { "content-type": type, location: "/" }).end(body),
  });
  const delivery = await postReveal(url, "ledger", signReveal(contributor("Notary", "b"), "b", b.hash));
  expect(delivery).toEqual({ state, message: expect.stringContaining(words) });
});
