import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { addWitness } from "../../server/remote/witness-list.ts";
import { witnessServer } from "../../server/witness/http.ts";
import { allowLedger, parseLedgerKey } from "../../server/witness/ledgers.ts";
import { createWitness, openWitness } from "../../server/witness/state.ts";
import { whenFileEnds } from "../support/cleanup.ts";
import { START } from "../support/forge.ts";
import { listen } from "../support/relay.ts";
import { scratch } from "../support/run.ts";

/** A real witness in this process. While `fault.answer` is set, that answers in its place. */
export async function testWitness(ledgerKey: string, clock = { time: START }, name = "witness.example.net") {
  const dir = join(scratch(), "witness");
  const key = createWitness(dir, name);
  const witness = openWitness(dir);
  allowLedger(witness.store, parseLedgerKey(ledgerKey));
  const log: string[] = [];
  const server = witnessServer(
    witness,
    () => clock.time,
    (news) => log.push(news),
  );
  const fault = { answer: null, requests: 0 };
  const { url, stop } = await listen((request, response) => {
    fault.requests++;
    if (fault.answer) fault.answer(request, response);
    else server.emit("request", request, response);
  });
  return { ...witness, dir, key, url, stop, log, fault };
}

/** A witness that a `testLedger` lists. */
export async function listedWitness({ key, clock, ledger }, name?: string, ownClock = clock) {
  const witness = await testWitness(key, ownClock, name);
  addWitness(ledger, witness.url, witness.key.text);
  return witness;
}

/** A static host. Each of `files` is a body, or a function that answers. */
export function staticSite(files: Record<string, unknown>) {
  return listen((request, response) => {
    const file = files[request.url];
    if (typeof file === "function") file(request, response);
    else response.writeHead(file === undefined ? 404 : 200).end(file);
  });
}

/** A Node program that goes on running. `until` waits for a pattern in its stdout. */
export function background(args: string[], { cwd, env } = {}) {
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env } });
  whenFileEnds(() => child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const exited = once(child, "close").then(([status]) => status);
  const until = async (pattern: RegExp) => {
    while (!pattern.test(output.stdout)) {
      const hasEnded = await Promise.race([once(child.stdout, "data").then(() => false), exited.then(() => true)]);
      if (hasEnded && !pattern.test(output.stdout)) throw new Error(`It ended early: ${output.stdout}${output.stderr}`);
    }
    return pattern.exec(output.stdout)[0];
  };
  const stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return exited;
  };
  return { pid: child.pid, output, exited, until, stop, url: () => until(/http:\/\/127\.0\.0\.1:\d+/) };
}
