import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as z from "zod";
import { systemClock } from "../../server/context.ts";
import { readLink, sealProblem, signLinks, verifyTranscript } from "../../server/index.ts";
import { cardOf } from "../../shared/beacon/contributor.ts";
import { inProcess } from "../reliability/processes.ts";
import { contributor } from "../support/forge.ts";
import { scratch } from "../support/run.ts";
import { announcing, testServer, until } from "../support/server.ts";
import { isMarked, markedFiles, ROWS, RULES, rowsIn, sheet, WHO } from "./school.ts";

/** Marked names go in by every door: the command line, the API and the console. Then everything public is searched. */

const site = await testServer();
const home = scratch();
const token = { Authorization: `Bearer ${site.token}` };
const allot = (...args: string[]) => inProcess("--dir", site.dir, ...args);
const saved = (name: string, text: string) => {
  writeFileSync(join(home, name), text);
  return join(home, name);
};
const card = (id: string) => ["--contributor", saved(`${id}.card`, JSON.stringify(cardOf(contributor("Notary", id))))];

const names = ["Qzxjvk1", "Qzxjvk2", "Qzxjvk3"];
const problem = {
  applicants: names.map((name) => ({ choices: [{ pool: "K", tier: 1 }], family: null, name, seal: null, weight: 1 })),
  families: null,
  kind: "placement",
  pools: [{ drum: 1, name: "K", places: 1, spill: null }],
  rule: "in-turn",
  tiers: [],
};
const people = ["Qzxjvk Ada", "Qzxjvk Ben", "ada QZXJVK"].map((details, at) => ({ name: names[at], details }));

/** The reply's body, which must have exactly the fields that the OpenAPI document gives it. */
async function documented(component: string, status: number, reply: Promise<Response>) {
  const { components } = await site.json("api/v1/openapi.json");
  const [response, body] = [await reply, await (await reply).json()];
  expect(response.status, JSON.stringify(body)).toBe(status);
  z.fromJSONSchema({ ...components.schemas[component], additionalProperties: false }).parse(body);
  return body;
}

async function upload(draft: string, values: Record<string, string>) {
  const form = new FormData();
  form.set("kind", "placement");
  form.set("file", new Blob([sheet()]), "Qzxjvk applications.csv");
  expect((await site.official(`console/drafts/${draft}/table?kind=placement`, form)).status).toBe(303);
  await site.official(`console/drafts/${draft}/time`, new URLSearchParams(values));
}

test("the API seals people, and gives receipts, the register and corrections to the official alone", async () => {
  const announced = await documented(
    "Announced",
    201,
    site.official("api/v1/draws", announcing("api", { problem, people, renumber: true })),
  );
  expect(announced.cautions).toContain('"Qzxjvk1" and "Qzxjvk3" seem to be one person.');
  expect(await documented("Link", 200, site.get("api/v1/draws/api/link", token))).toEqual({ link: announced.link });
  const receipts = rowsIn(await (await site.get("api/v1/draws/api/receipts", token)).text());
  expect(receipts.map((row) => row["given name"])).toEqual(names);
  const letters = await site.get(`api/v1/draws/api/receipts?format=html&number=${receipts[1].number}`, token);
  expect(letters.headers.get("cache-control")).toBe("no-store");
  expect(letters.headers.get("access-control-allow-origin")).toBeNull();
  expect((await letters.text()).match(/Qzxjvk \w+/g)).toEqual(["Qzxjvk Ben"]);
  const register = await (await site.get("api/v1/draws/api/register", token)).text();
  const transcript = await (await site.get("draws/api/transcript.jsonl")).text();
  expect(await verifyTranscript(transcript, { notice: receipts[1].link, register })).toMatchObject({
    valid: true,
    receipt: { details: "Qzxjvk Ben" },
    register: { opened: 3 },
  });

  const { contributors } = announcing("api-2");
  const fewer = {
    problem: { ...problem, applicants: problem.applicants.slice(0, 2) },
    people: people.slice(0, 2),
    renumber: true,
    contributors,
  };
  for (const path of ["receipts", "register", "link"])
    expect((await site.get(`api/v1/draws/api/${path}`)).status).toBe(401);
  for (const path of ["correct", "forget"])
    expect((await site.post(`api/v1/draws/api/${path}`, fewer)).status).toBe(401);
  expect(
    (await documented("Corrected", 200, site.official("api/v1/draws/api/correct", { ...fewer, dryRun: true }))).draw,
  ).toBeNull();
  expect(await documented("Corrected", 201, site.official("api/v1/draws/api/correct", fewer))).toMatchObject({
    changes: { dropped: [{ name: receipts[2].number }], unchanged: 2 },
    draw: { id: "api-2", replaces: "api" },
  });
});

test("the library seals a problem that the API takes, and signs its links from the ledger", async () => {
  const sealed = sealProblem(problem, people, { renumber: true });
  expect(isMarked(JSON.stringify(sealed.problem))).toBe(false);
  expect(sealed.enteredTwice).toEqual([["Qzxjvk1", "Qzxjvk3"]]);
  const send = (register) =>
    site.official("api/v1/draws", announcing("library", { problem: sealed.problem, people: register }));
  const swapped = sealed.register.with(1, { ...sealed.register[1], details: "Qzxjvk Cleo" });
  expect(await (await send(swapped)).json()).toMatchObject({ status: 422, code: "bad-people" });
  expect((await send(sealed.register)).status).toBe(201);
  const { notice, receipts } = await signLinks(site.dir, "library", { url: "https://example.org/draws" });
  expect(readLink(notice)).toMatchObject({ draw: "library", key: site.key, receipt: null });
  expect(receipts.map(({ link }) => readLink(link).receipt.details).sort()).toEqual(
    people.map(({ details }) => details).sort(),
  );

  const codeOf = (given) => expect(() => sealProblem(problem, given));
  codeOf(people.slice(1)).toThrow('nobody has the name "Qzxjvk1"');
  codeOf([...people, { name: "Qzxjvk4", details: "Dev" }]).toThrow("lists only 3");
  codeOf(people.with(2, { name: "Qzxjvk3", details: "Qzxjvk Ada" })).toThrow("the same details");
});

test("no name is in any public route, published file, transcript, log or error, nor anywhere after forget", async () => {
  const announce = ["announce", saved("k.csv", sheet()), ...RULES, ...WHO, "--title", "Places"];
  expect((await allot(...announce, "--id", "k", ...card("k"))).status).toBe(0);
  expect((await allot("correct", "k", saved("k.csv", sheet(ROWS.slice(1))), ...card("k-2"))).status).toBe(0);
  site.clock.time = systemClock();
  await site.reveal("k-2", "Notary");
  await until(async () => (await site.official("api/v1/draws/k-2/result")).ok);
  await upload("a".repeat(32), { title: "Places", id: "k-2" });
  await upload("b".repeat(32), { title: "Library" });
  writeFileSync(join(site.dir, "drafts", `${"c".repeat(32)}.incoming`), sheet());
  // Refused requests, whose errors quote what was sent.
  const twice = people.map(({ name }) => ({ name, details: "Qzxjvk Ada" }));
  expect((await site.official("api/v1/draws", announcing("bad", { problem, people: twice }))).status).toBe(422);
  expect((await site.official("api/v1/draws", '{"people":[Qzxjvk')).status).toBe(400);
  const stored = markedFiles(site.dir);
  expect(stored.filter((name) => !/^(registers|drafts)\//.test(name))).toEqual([]);
  expect(stored.filter((name) => name.endsWith(".table"))).toHaveLength(2);

  const published = join(home, "site");
  expect((await allot("publish", published)).status).toBe(0);
  expect(markedFiles(published)).toEqual([]);
  const files = readdirSync(published, { recursive: true }).map((name) => `${name}`.replace(/index\.html$/, ""));
  expect(files).toEqual(expect.arrayContaining(["transcript.jsonl", "draws/k-2/outcome.csv", "draws/k/"]));
  const ids = ["k", "k-2", "api", "api-2", "library"];
  const others = [
    ...["api/v1/draws", "healthz", "console/", `console/drafts/${"a".repeat(32)}/check`, ...stored],
    ...ids.flatMap((id) => [`api/v1/draws/${id}`, `console/draws/${id}`]),
    ...ids.flatMap((id) => ["receipts", "register", "link"].map((rest) => `api/v1/draws/${id}/${rest}`)),
  ];
  for (const path of [...files, ...others]) {
    const response = await site.get(path);
    expect(isMarked(JSON.stringify([...response.headers]) + (await response.text())), path).toBe(false);
  }
  for (const command of [["export"], ["export", "k-2", "--format", "csv"], ["status", "k-2"], ["check"]]) {
    expect(isMarked(JSON.stringify(await allot(...command))), command.join(" ")).toBe(false);
  }

  // A damaged register is a fault of the server, and so is written to its log.
  const register = join(site.dir, "registers/draw-library.jsonl");
  writeFileSync(register, "Qzxjvk Ada\n", { flag: "a" });
  const failed = await site.get("api/v1/draws/library/receipts", token);
  expect([failed.status, isMarked(await failed.text())]).toEqual([500, false]);
  expect(site.log.join("")).toContain("register-damaged");
  expect(isMarked(site.log.join(""))).toBe(false);

  expect(JSON.parse((await allot("forget", "k-2", "--json")).stdout)).toMatchObject({
    erased: ["k", "k-2"],
    drafts: 1,
    otherDrafts: 1,
  });
  for (const id of ["api-2", "library"]) await documented("Forgotten", 200, site.official(`api/v1/draws/${id}/forget`));
  expect(readdirSync(site.dir)).toEqual(
    expect.arrayContaining(["ledger.sqlite", "ledger.sqlite-wal", "publish-cache.sqlite"]),
  );
  expect(markedFiles(site.dir)).toEqual([]);
  expect((await site.get("api/v1/draws/k-2/register", token)).status).toBe(410);
});
