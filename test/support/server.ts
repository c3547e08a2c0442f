import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { systemClock } from "../../server/context.ts";
import { TIMEOUTS } from "../../server/web/limits.ts";
import { startServer } from "../../server/web/server.ts";
import { cardOf, signReveal } from "../../shared/beacon/contributor.ts";
import { whenFileEnds } from "./cleanup.ts";
import { contributor, problemOf } from "./forge.ts";
import { testLedger } from "./ledger.ts";
import { ALLOT, ROOT } from "./run.ts";

/** Requests to a server. A body that is neither text nor bytes is sent as JSON. */
export function clientOf(url: string, token: string) {
  const get = (path: string, headers = {}) => fetch(new URL(path, url), { headers, redirect: "manual" });
  const post = (path: string, body: unknown = "", headers = {}) => {
    const isRaw =
      [Uint8Array, FormData, URLSearchParams].some((type) => body instanceof type) || typeof body === "string";
    return fetch(new URL(path, url), {
      method: "POST",
      body: isRaw ? body : JSON.stringify(body),
      headers,
      redirect: "manual",
    });
  };
  return {
    url,
    get,
    post,
    json: async (path: string) => (await get(path)).json(),
    official: (path: string, body?: unknown) => post(path, body, { Authorization: `Bearer ${token}` }),
  };
}

/** What `POST /api/v1/draws` takes, with the contributors of `testLedger`. */
export const announcing = (id: string, changes = {}) => ({
  id,
  title: `Draw ${id}`,
  problem: problemOf([31, 24, 17, 9], 10),
  contributors: ["Notary", "Observer"].map((name) => cardOf(contributor(name, id))),
  ...changes,
});

export const revealFor = ({ ledger }, id: string, name: string) =>
  signReveal(contributor(name, id), id, ledger.draw(id).hash);

/** `allot serve` as a process of its own, on a free port. It is stopped when the test file ends. */
export async function serveProcess(dir: string, args: string[] = [], env = {}) {
  const child = spawn(process.execPath, [ALLOT, "serve", "--dir", dir, "--port", "0", ...args], {
    env: { ...process.env, ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const closed = once(child, "close");
  const stop = async (signal: NodeJS.Signals = "SIGTERM") => {
    child.kill(signal);
    return (await closed)[0] as number | null;
  };
  whenFileEnds(stop);
  await Promise.race([once(child.stdout, "data"), closed]);
  const url = /http:\/\/[^/]+\//.exec(output.stdout)?.[0];
  if (!url) throw new Error(`allot serve did not start: ${output.stderr}`);
  return { url, child, output, stop };
}

/**
 * A server in this process, on a new ledger, with the built workers. `testLedger`'s steps write to the same
 * ledger as another program would. `skew` moves the clock of the server's main thread.
 */
export async function testServer(settings = {}) {
  const office = testLedger(systemClock());
  const log: string[] = [];
  const skew = { seconds: 0 };
  const server = await startServer({
    dir: office.dir,
    host: "127.0.0.1",
    port: 0,
    workerFile: pathToFileURL(join(ROOT, "dist/worker.js")),
    timeouts: TIMEOUTS,
    now: () => systemClock() + skew.seconds,
    logTo: { write: (line) => log.push(line) },
    relays: [],
    ...settings,
  });
  whenFileEnds(server.stop);
  return { ...office, ...clientOf(server.url, office.token), log, skew };
}

/** Waits for something that the server does in its own time. The test's time limit ends a wait in vain. */
export async function until(condition: () => unknown) {
  while (!(await condition())) await new Promise((resolve) => setTimeout(resolve, 25));
}
