import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { whenFileEnds } from "./cleanup.ts";
import { runReused } from "./reused.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const ALLOT = join(ROOT, "dist/allot.js");
export const ALLOT_VERIFY = join(ROOT, "verifier/dist/allot-verify.js");

/** An empty folder that is removed when the test file ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "allot-test-"));
  whenFileEnds(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A file of other people's that the project does not carry. Only `test/outside/` may ask for one. */
export function outsideFile(path: string) {
  const file = join(process.env.ALLOT_TEST_DATA ?? join(ROOT, "../shared/data"), path);
  if (!existsSync(file)) throw new Error(`${file} is missing. Set ALLOT_TEST_DATA to the folder that holds ${path}.`);
  return file;
}

interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
  input?: string | Uint8Array;
}

/** Runs a program to its end without blocking, so that servers in the test's own process keep answering. */
export function run(program: string, args: string[], { cwd, env, input }: RunOptions = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  let stdout = "";
  let stderr = "";
  child.stdout.setEncoding("utf8").on("data", (text) => {
    stdout += text;
  });
  child.stderr.setEncoding("utf8").on("data", (text) => {
    stderr += text;
  });
  child.stdin.on("error", () => {}).end(input);
  return new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ status, stdout, stderr }));
  });
}

/** A built command. It gets a new process only if it has input or an environment of its own. */
function command(program: string, args: string[], options: RunOptions = {}) {
  const isPlain = options.input === undefined && Object.keys(options.env ?? {}).length === 0;
  return isPlain ? runReused(program, args, options.cwd) : run(process.execPath, [program, ...args], options);
}

export const allot = (args: string[], options?: RunOptions) => command(ALLOT, args, options);
export const allotVerify = (args: string[], options?: RunOptions) => command(ALLOT_VERIFY, args, options);
