import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { systemClock } from "../../server/context.ts";
import { verifyTranscript } from "../../server/index.ts";
import { witnessStates } from "../../server/remote/witness-list.ts";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { listedWitness } from "../remote/servers.ts";
import { ownChain } from "../support/forge.ts";
import { testLedger } from "../support/ledger.ts";
import { standInRelay } from "../support/relay.ts";
import { ALLOT, allot, scratch } from "../support/run.ts";
import { clientOf, revealFor, serveProcess, until } from "../support/server.ts";

const chain = ownChain(systemClock() - 3000, 1);
const withRoundAt = (drandAt: number) => ({ drandAt, deadline: drandAt - 1, chain: parseChainInfo(chain.info) });

async function serving(office, args: string[] = [], env = {}) {
  const server = await serveProcess(office.dir, args, env);
  return { ...server, ...clientOf(server.url, office.token) };
}

test("with no ledger it says how to make one, and makes none; the demo's ledger can be served", async () => {
  const cwd = scratch();
  const { status, stderr } = await allot(["serve"], { cwd });
  expect([status, readdirSync(cwd)]).toEqual([1, []]);
  expect(stderr).toMatch(/allot init --origin.*allot demo/s);

  const demo = JSON.parse((await allot(["demo", "--json"], { env: { TMPDIR: cwd } })).stdout);
  const server = await serving(demo);
  expect(await (await server.get(`draws/${demo.id}/`)).text()).toContain("California");
  expect((await server.get("console/", { Authorization: `Bearer ${demo.token}` })).status).toBe(200);
  const second = await allot(["serve", "--dir", demo.dir, "--port", new URL(server.url).port]);
  expect(second).toMatchObject({ status: 1, stderr: expect.stringContaining("another program is using that port") });
});

test("a draw is completed when its round is out, past a lying relay and a contributor who stays away", async () => {
  const office = testLedger(systemClock() - 100);
  const relay = await standInRelay(chain, ["another round's signature"]);
  await serving(office, ["--relay", relay.url]);
  await office.announce("later", withRoundAt(systemClock() + 3600));
  await office.announce("soon", withRoundAt(systemClock() + 2));
  await until(() => office.ledger.draw("soon").end);
  const { announcement, end } = office.ledger.draw("soon");
  expect(end.drandSignature).toBe(chain.sign(announcement.drand.round));
  expect(new Set(relay.asked.map((path) => Number(path.split("/").at(-1))))).toEqual(
    new Set([announcement.drand.round]),
  );
  expect((await verifyTranscript(office.transcript(), { key: office.key })).valid).toBe(true);
});

test("after a kill it takes up the draws and the witnesses where they stood", async () => {
  const office = testLedger(systemClock() - 100);
  const witness = await listedWitness(office);
  const relay = await standInRelay(chain, ["held"]);
  await office.announce("round", withRoundAt(systemClock() - 10));
  await office.announce("reveals");
  const first = await serving(office, ["--relay", relay.url]);
  await until(() => relay.asked.length > 0);
  await first.stop("SIGKILL");

  witness.fault.answer = (_request, response) => response.writeHead(503).end();
  for (const name of ["Notary", "Observer"]) await office.reveal("reveals", name);
  const second = await serving(office, ["--relay", relay.url]);
  await until(() => office.ledger.openDrawIds().length === 0);
  expect(office.ledger.size()).toBe(6);

  // Nothing more is logged, so only the server's own retries can bring the witness up to date.
  await until(() => second.output.stderr.match(/has its result/g)?.length === 2);
  await until(() => second.output.stderr.includes("will be tried again"));
  expect(witnessStates(office.ledger)).toMatchObject([{ state: "behind" }]);
  witness.fault.answer = null;
  await until(() => second.output.stderr.includes("has caught up"));
  expect(await (await second.get("checkpoint")).text()).toContain("— witness.example.net ");
});

test("on SIGTERM it takes no new request, finishes the one in hand, and leaves nothing behind", async () => {
  const office = testLedger(systemClock() - 100);
  const relay = await standInRelay(chain, ["held"]);
  await office.announce("waiting", withRoundAt(systemClock() - 10));
  await office.announce("d");
  const body = JSON.stringify(revealFor(office, "d", "Notary"));
  office.ledger.close();
  const temporary = scratch();
  const server = await serving(office, ["--relay", relay.url], { TMPDIR: temporary });
  await until(() => relay.asked.length > 0);

  const headers = { Expect: "100-continue", "Content-Length": body.length };
  const inHand = request(`${server.url}api/v1/draws/d/reveals`, { method: "POST", headers });
  await once(inHand, "continue");
  const stopped = server.stop("SIGTERM");
  await until(() =>
    server.get("healthz").then(
      () => false,
      () => true,
    ),
  );
  const [response] = await once(inHand.end(body), "response");
  expect([response.resume().statusCode, await stopped]).toEqual([201, 0]);
  expect([readdirSync(temporary), existsSync(join(office.dir, "ledger.sqlite-wal"))]).toEqual([[], false]);
  expect((await allot(["check", "--dir", office.dir])).status).toBe(0);
});

test("under npm start, it stops when the shell above it is killed", async () => {
  const env = { ...process.env, npm_lifecycle_event: "start" };
  const script = '"$0" "$1" serve --port 0 --dir "$2"; true';
  const shell = spawn("sh", ["-c", script, process.execPath, ALLOT, testLedger().dir], { env });
  await once(shell.stdout, "data");
  shell.kill("SIGTERM");
  expect((await shell.stderr.toArray()).join("")).toContain("Stopped.");
});
