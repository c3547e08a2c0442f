import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { vi } from "vitest";
import { runProgram } from "../../server/cli/program.ts";
import { whenFileEnds } from "../support/cleanup.ts";
import { ALLOT } from "../support/run.ts";
import { quickStart } from "./quick-start.ts";
import { IS_LONG } from "./trial.ts";

export interface Launch {
  /** Options for Node. */
  node?: string[];
  /** A command that ends by running its arguments. */
  wrapper?: string[];
  env?: Record<string, string>;
  /** In place of `dist/allot.js`. */
  script?: string;
}

/** The real `allot` as a child, which is killed when the test file ends if it has not ended by then. */
export function start(args: string[], { node = [], wrapper = [], env, script = ALLOT }: Launch = {}) {
  const [program, ...rest] = [...wrapper, process.execPath, ...node, script, ...args];
  const child = spawn(program, rest, { stdio: ["ignore", "pipe", "pipe", "pipe"], env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  whenFileEnds(() => child.kill("SIGKILL"));
  const ended = once(child, "close").then(([status, signal]) => ({ status, signal, ...output }));
  return { child, output, ended };
}

const PROBE = fileURLToPath(new URL("probe.cjs", import.meta.url));

/** With the probe, which names each stage as it begins and waits at `aim` for a nod. */
export function startProbed(args: string[], home: string, aim: string, commit = /^$/, firstSql = "") {
  const env = { PROBE_AIM: aim, PROBE_COMMIT: commit.source, PROBE_HOME: home, PROBE_FROM: firstSql };
  const quick = IS_LONG ? quickStart() : {};
  const started = start(args, { ...quick, env: { ...quick.env, ...env }, node: ["--require", PROBE] });
  const channel = started.child.stdio[3];
  // A process that is killed resets its end of the channel.
  const stages = createInterface({ input: channel }).on("error", () => {});
  return { ...started, stages, nod: () => void channel.write(".") };
}

/** A process whose clock stands at this Unix time. */
export const clockAt = (time: number): Launch => ({
  node: ["--import", `data:text/javascript,Date.now=()=>${time * 1000}`],
});

let turn: Promise<unknown> = Promise.resolve();

/** A whole `allot` command in this process, for the steps around the one on trial. It saves starting Node. */
export function inProcess(...args: string[]) {
  const result = turn.then(async () => {
    const output = { stdout: "", stderr: "" };
    const spies = (["stdout", "stderr"] as const).map((name) =>
      vi.spyOn(process[name], "write").mockImplementation((text) => {
        output[name] += text;
        return true;
      }),
    );
    await runProgram([...args, "--yes"]);
    const status = Number(process.exitCode ?? 0);
    process.exitCode = 0;
    for (const spy of spies) spy.mockRestore();
    return { status, ...output };
  });
  turn = result;
  return result;
}
