import { beforeAll, describe, expect, test } from "vitest";
import * as z from "zod";
import { verifyTranscript } from "../../server/index.ts";
import { problemOf } from "../support/forge.ts";
import { announcing, revealFor, testServer, until } from "../support/server.ts";

const site = await testServer();
const openApi = await site.json("api/v1/openapi.json");

const revealOf = (id: string, name: string) => revealFor(site, id, name);

/** The reply's body, which must be what the OpenAPI document says for this operation and status, and no more. */
async function documented(method: string, path: string, status: number, reply: Promise<Response>) {
  const response = await reply;
  const body = await response.json();
  expect(response.status, JSON.stringify(body)).toBe(status);
  const { responses } = openApi.paths[path][method];
  const type = response.headers.get("content-type").split(";")[0];
  const name = responses[status < 400 ? status : "default"].content[type].schema.$ref.split("/").at(-1);
  z.fromJSONSchema({ ...openApi.components.schemas[name], additionalProperties: false }).parse(body);
  return body;
}
const DRAWS = "/api/v1/draws";
const ONE = `${DRAWS}/{id}`;

test("a whole ceremony over HTTP is as documented, completes by itself and verifies", async () => {
  z.fromJSONSchema(openApi.components.schemas.AnnounceRequest).parse(announcing("a"));
  const announced = await documented("post", DRAWS, 201, site.official(DRAWS, announcing("a")));
  expect(announced).toMatchObject({ id: "a", status: "open", key: site.key, awaited: ["Notary", "Observer"] });
  expect(announced.command).toContain(`${site.url}draws/a/transcript.jsonl`);
  expect((await documented("get", ONE, 200, site.get(`${DRAWS}/a`))).outcome).toBeNull();
  const early = await documented("post", `${ONE}/result`, 409, site.official(`${DRAWS}/a/result`));
  expect(early.code).toBe("awaiting-reveals");

  const deliver = (name, status) =>
    documented("post", `${ONE}/reveals`, status, site.post(`${DRAWS}/a/reveals`, revealOf("a", name)));
  expect(await deliver("Notary", 201)).toEqual({ draw: "a", contributor: "Notary", alreadyLogged: false });
  expect((await deliver("Notary", 200)).alreadyLogged).toBe(true);
  await deliver("Observer", 201);
  await until(async () => (await site.json(`${DRAWS}/a`)).status === "drawn");
  await deliver("Observer", 200);

  const drawn = await documented("post", `${ONE}/result`, 200, site.official(`${DRAWS}/a/result`));
  const transcript = await (await site.get("draws/a/transcript.jsonl")).text();
  const report = await verifyTranscript(transcript, { key: site.key, announcement: announced.announcement });
  expect(report).toMatchObject({ valid: true, size: 4, draws: [{ seed: drawn.seed, outcome: drawn.outcome }] });
  expect(
    (await documented("post", `${ONE}/cancel`, 409, site.official(`${DRAWS}/a/cancel`, { reason: "No." }))).code,
  ).toBe("draw-closed");
  expect(await documented("get", "/healthz", 200, site.get("healthz"))).toEqual({ status: "ok", size: 4 });
});

test("of many announcements at once under one id, one is logged", async () => {
  const replies = await Promise.all(Array.from({ length: 8 }, () => site.official(DRAWS, announcing("once"))));
  expect(replies.map(({ status }) => status).sort()).toEqual([201, ...Array(7).fill(409)]);
});

test("a cancellation can be repeated, and ends the reveals", async () => {
  await site.announce("c");
  for (const _ of [1, 2]) {
    const cancelled = await documented(
      "post",
      `${ONE}/cancel`,
      200,
      site.official(`${DRAWS}/c/cancel`, { reason: "Wrong table." }),
    );
    expect(cancelled).toMatchObject({ status: "cancelled", reason: "Wrong table." });
  }
  expect((await site.post(`${DRAWS}/c/reveals`, revealOf("c", "Notary"))).status).toBe(409);
});

test("the list is paged, newest first", async () => {
  for (const id of ["p1", "p2", "p3"]) await site.announce(id);
  const ids: string[] = [];
  for (let query = "?limit=2"; query !== null; ) {
    const page = await documented("get", DRAWS, 200, site.get(DRAWS + query));
    expect(page.draws.length).toBeLessThanOrEqual(2);
    ids.push(...page.draws.map(({ id }) => id));
    query = page.next;
  }
  expect(ids).toEqual(site.ledger.drawIds(100));
});

describe("what is refused says why, and logs nothing", () => {
  beforeAll(async () => {
    await site.announce("r");
  });
  const reveal = (changes) => site.post(`${DRAWS}/r/reveals`, { ...revealOf("r", "Notary"), ...changes });
  const announce = (changes) => site.official(DRAWS, announcing("new", changes));
  test.each([
    ["a wrong secret", () => reveal({ secret: "0".repeat(64) }), 422, "wrong-secret", "Notary"],
    ["a stranger's reveal", () => reveal({ key: "0".repeat(64) }), 422, "unknown-contributor", "not a listed"],
    ["a reveal for another draw", () => reveal({ draw: "other" }), 400, "wrong-draw", '"other"'],
    ["a reveal with its own time", () => reveal({ time: "2020-01-01T00:00:00Z" }), 400, "bad-shape", "time"],
    ["what is not JSON", () => site.post(`${DRAWS}/r/reveals`, "{"), 400, "not-json", "not JSON"],
    ["a misspelt field", () => announce({ drandat: "1h" }), 400, "bad-shape", "drandat"],
    ["no problem", () => announce({ problem: undefined }), 400, "bad-shape", "problem"],
    ["too few seats", () => announce({ problem: problemOf([1, 1], 1, 1) }), 422, "minimums-exceed-seats", "2 seats"],
    ["no randomness", () => announce({ contributors: [] }), 422, "no-randomness", "no contributor"],
    ["a time with no zone", () => announce({ drandAt: "2099-01-01T12:00" }), 400, "usage", "offset"],
    ["an empty reason", () => site.official(`${DRAWS}/r/cancel`, { reason: " " }), 400, "bad-shape", "reason"],
    ["an unknown draw", () => site.official(`${DRAWS}/nobody/result`), 404, "unknown-draw", "nobody"],
    ["an unknown draw's status", () => site.get(`${DRAWS}/nobody`), 404, "unknown-draw", "nobody"],
    ["a page that is too long", () => site.get(`${DRAWS}?limit=201`), 400, "usage", "200"],
    ["a malformed address", () => site.post(`${DRAWS}/%zz/reveals`), 400, "usage", "malformed"],
    ["a wrong method", () => fetch(`${site.url}api/v1/draws/r`, { method: "DELETE" }), 405, "wrong-method", "GET"],
    ["an unknown route", () => site.get("api/v2/draws"), 404, "not-found", "nothing"],
  ])("%s", async (_, send, status, code, words) => {
    const size = site.ledger.size();
    const response = await send();
    expect(response.headers.get("content-type")).toContain("application/problem+json");
    expect(await response.json()).toMatchObject({ status, code, detail: expect.stringContaining(words) });
    expect([response.status, site.ledger.size()]).toEqual([status, size]);
  });
});
