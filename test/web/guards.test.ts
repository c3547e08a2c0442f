import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SESSION_SECONDS } from "../../server/web/guards/sessions.ts";
import { PER_MINUTE } from "../../server/web/limits.ts";
import { contributor } from "../support/forge.ts";
import { allot } from "../support/run.ts";
import { announcing, revealFor, testServer, until } from "../support/server.ts";

const site = await testServer({ proxies: ["loopback"] });
await site.wholeDraw("done");
await site.announce("open");

const CANCEL = "api/v1/draws/open/cancel";
const bearer = (token: string) => ({ Authorization: `Bearer ${token}` });
const from = (address: string) => ({ "X-Forwarded-For": address });
const signIn = (server, headers = {}, next = "") =>
  server.post("console/sign-in", new URLSearchParams({ token: server.token, next }), headers);
const cookieOf = async (server) => ({ Cookie: (await signIn(server)).headers.get("set-cookie").split(";")[0] });
const isSignedIn = async (server, cookie) => (await server.get("console/", cookie)).status === 200;

async function statuses(count: number, send: (index: number) => Promise<Response>) {
  const found = [];
  for (let index = 0; index < count; index++) {
    const response = await send(index);
    await response.arrayBuffer();
    found.push(response.status);
  }
  return found;
}

describe("the token", () => {
  const draft = `console/drafts/${"0".repeat(32)}`;
  test.each([
    "api/v1/draws",
    "api/v1/draws/open/result",
    CANCEL,
    "console/draws/open",
    "console/draws/open/cancel",
    ...["table", "check", "cards", "time", "review", "discard"].map((step) => `${draft}/${step}`),
  ])("is needed for %s", async (path) => {
    const size = site.ledger.size();
    const forged = { Cookie: `allot-${site.ledger.key.id}=${site.token}` };
    for (const headers of [{}, forged, { Authorization: `Basic ${site.token}` }]) {
      expect((await site.post(`${path}?token=${site.token}`, { reason: "No." }, headers)).status).toBe(401);
    }
    if (path.startsWith("console")) expect((await site.get(path)).headers.get("location")).toContain("sign-in?next=");
    expect(site.ledger.size()).toBe(size);
  });

  test("is in no file of the ledger, and what is there does not pass for it", async () => {
    const files = readdirSync(site.dir).map((name) => join(site.dir, name));
    for (const file of files.filter((each) => statSync(each).isFile() && !each.includes(".sqlite"))) {
      expect(readFileSync(file, "latin1")).not.toContain(site.token);
    }
    expect(site.ledger.store.db.serialize().includes(site.token)).toBe(false);
    const stored = readFileSync(join(site.dir, "token.sha256"), "utf8").trim();
    for (const token of [stored, site.token.slice(0, -1), `${site.token}0`]) {
      expect((await site.post(CANCEL, { reason: "No." }, bearer(token))).status).toBe(401);
    }
  });

  test("stops working when it is replaced, and so do its sessions", async () => {
    const own = await testServer();
    const cookie = await cookieOf(own);
    expect(await isSignedIn(own, cookie)).toBe(true);
    const { token } = JSON.parse((await allot(["token", "--dir", own.dir, "--json"])).stdout);
    expect(await isSignedIn(own, cookie)).toBe(false);
    expect((await own.official("api/v1/draws", announcing("a"))).status).toBe(401);
    expect((await own.post("api/v1/draws", announcing("a"), bearer(token))).status).toBe(201);
  });
});

describe("the cookie", () => {
  test("is HttpOnly and SameSite, is Secure behind TLS, and is not the token", async () => {
    const plain = (await signIn(site)).headers.get("set-cookie");
    expect(plain).toMatch(/=[0-9a-f]{64}; Path=\/; HttpOnly; SameSite=Strict$/);
    expect(plain).not.toContain(site.token);
    expect((await signIn(site, { "X-Forwarded-Proto": "https" })).headers.get("set-cookie")).toContain("; Secure");
  });

  test("ends with signing out, and with time", async () => {
    const [first, second] = [await cookieOf(site), await cookieOf(site)];
    await site.post("console/sign-out", "", first);
    expect([await isSignedIn(site, first), await isSignedIn(site, second)]).toEqual([false, true]);
    site.skew.seconds = SESSION_SECONDS;
    expect(await isSignedIn(site, second)).toBe(false);
    site.skew.seconds = 0;
  });

  test.each([
    { Origin: "https://other.example" },
    { Origin: "null" },
    { Origin: "http://127.0.0.1:1" },
    { "Sec-Fetch-Site": "cross-site" },
    { "Sec-Fetch-Site": "same-site" },
  ])("does nothing for another site's page: %o", async (headers) => {
    const cookie = await cookieOf(site);
    for (const path of [CANCEL, "console/draws/open/cancel", "console/sign-out", "console/sign-in"]) {
      const response = await site.post(path, new URLSearchParams({ reason: "No." }), { ...cookie, ...headers });
      expect([response.status, (await response.json()).code]).toEqual([403, "wrong-origin"]);
    }
    expect(site.ledger.draw("open").end).toBeFalsy();
    const own = { ...cookie, Origin: new URL(site.url).origin };
    expect((await site.post("api/v1/draws/done/result", {}, own)).status).toBe(200);
  });

  test.each(["//other.example", "https://other.example/", "../../x", "draws/a\r\nX: y"])(
    "leads nowhere but into the console: %j",
    async (next) => expect((await signIn(site, {}, next)).headers.get("location")).toBe("../console/"),
  );
});

describe("headers", () => {
  test.each(["", "draws/done/", "console/sign-in", "nowhere"])("/%s has a strict policy", async (path) => {
    const { headers } = await site.get(path, { Accept: "text/html" });
    const policy = headers.get("content-security-policy");
    expect(policy).toMatch(/default-src 'none'.*script-src 'self';.*frame-ancestors 'none'/);
    expect(policy).not.toMatch(/unsafe|\*|http/);
    expect(headers.get("x-content-type-options")).toBe("nosniff");
  });

  const READS = ["", "draws/done/", "verify.html", "feed.xml", "transcript.jsonl", "checkpoint", "tile/0/000.p/5"]
    .concat(["draws/done/transcript.jsonl", "draws/done/outcome.csv", "tile/entries/000.p/5"])
    .concat(["api/v1/draws", "api/v1/draws/done", "api/v1/openapi.json"]);
  test.each(READS)("/%s is open to all, tagged and cacheable", async (path) => {
    const response = await site.get(path, { "Accept-Encoding": "identity" });
    const headers = Object.fromEntries(response.headers);
    expect([response.status, headers["access-control-allow-origin"], headers["set-cookie"]]).toEqual([
      200,
      "*",
      undefined,
    ]);
    expect(headers["cache-control"]).toMatch(path.startsWith("tile") ? /^public.*immutable/ : /^public, max-age=0/);
    expect((await response.arrayBuffer()).byteLength).toBe(Number(headers["content-length"]));
    expect((await site.get(path, { "If-None-Match": `W/${headers.etag}` })).status).toBe(304);
  });

  test("a page is fresh at once after another program's entry", async () => {
    const stale = { "If-None-Match": (await site.get("draws/open/")).headers.get("etag") };
    await site.reveal("open", "Notary");
    expect((await site.get("draws/open/", stale)).status).toBe(200);
  });

  test("the console is neither cached nor open to other sites, and no preflight allows a token", async () => {
    const { headers } = await site.get("console/", await cookieOf(site));
    expect([headers.get("cache-control"), headers.get("access-control-allow-origin")]).toEqual(["no-store", null]);
    const preflight = await fetch(`${site.url}api/v1/draws/open/reveals`, { method: "OPTIONS" });
    expect(preflight.headers.get("access-control-allow-methods")).toBe("POST");
    expect(preflight.headers.get("access-control-allow-headers")).not.toMatch(/authorization|\*/i);
  });
});

describe("rates", () => {
  const guess = (server, headers) => server.post(CANCEL, {}, { ...bearer("guess"), ...headers });
  const limited = (count: number, status: number) => [...Array(count).fill(status), 429];

  test("behind a trusted proxy each client has its own count, whatever it says of itself", async () => {
    const tries = await statuses(PER_MINUTE.wrongTokens + 1, (n) => guess(site, from(`198.51.100.${n}, 192.0.2.1`)));
    expect(tries).toEqual(limited(PER_MINUTE.wrongTokens, 401));
    const form = await site.post("console/sign-in", new URLSearchParams({ token: "guess" }), from("192.0.2.1"));
    expect([form.status, Number(form.headers.get("retry-after")) > 0]).toEqual([429, true]);
    expect((await guess(site, from("192.0.2.2"))).status).toBe(401);
    expect((await signIn(site, from("192.0.2.1"))).status, "the official is not locked out").toBe(303);
  });

  test("with no trusted proxy, a forwarded address is not believed, and the log says so", async () => {
    const own = await testServer();
    const tries = await statuses(PER_MINUTE.wrongTokens + 1, (n) => guess(own, from(`192.0.2.${n}`)));
    expect(tries).toEqual(limited(PER_MINUTE.wrongTokens, 401));
    expect(own.log.filter((line) => line.includes("--trust-proxy"))).toHaveLength(1);
  });

  test("false reveals are limited, which stops neither another client's true one nor any read", async () => {
    await site.announce("flooded");
    const send = (body, address) => site.post("api/v1/draws/flooded/reveals", body, from(address));
    const tries = await statuses(PER_MINUTE.idleReveals + 1, () => send({}, "192.0.2.3"));
    expect(tries).toEqual(limited(PER_MINUTE.idleReveals, 400));
    expect((await send(revealFor(site, "flooded", "Notary"), "192.0.2.4")).status).toBe(201);
    const { status, headers } = await site.get("draws/flooded/", from("192.0.2.3"));
    expect([status, headers.get("ratelimit")]).toEqual([200, null]);
  });

  test("the official's writes are counted", async () => {
    const { headers } = await site.official("api/v1/draws/done/result");
    expect(headers.get("ratelimit-policy")).toContain(`q=${PER_MINUTE.officialWrites}; w=60`);
  });
});

test("no secret reaches the log, wherever it is sent", async () => {
  await site.announce("logged");
  const file = contributor("Notary", "logged");
  const cookie = await cookieOf(site);
  await site.post(`api/v1/draws/${site.token}/cancel?token=${site.token}`, {}, bearer(site.token));
  await site.post("api/v1/draws/logged/reveals", file);
  await site.post("api/v1/draws/logged/reveals", JSON.stringify(file).slice(0, -1));
  await site.post("api/v1/draws/logged/reveals", {
    ...revealFor(site, "logged", "Notary"),
    signature: "0".repeat(128),
  });
  await site.post("console/draws/logged", new URLSearchParams({ do: "reveal", pasted: JSON.stringify(file) }), cookie);
  await until(() => site.log.some((line) => line.includes('"/console/draws/logged"')));
  for (const secret of [site.token, file.secret, file.privateKey, cookie.Cookie.split("=")[1]]) {
    expect(site.log.join("")).not.toContain(secret);
  }
});
