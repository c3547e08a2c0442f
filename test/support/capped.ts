import { spawn } from "node:child_process";
import { once } from "node:events";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { expect } from "vitest";
import { ALLOT_VERIFY } from "./run.ts";

/**
 * Pipes a transcript to the real command, which is killed if it passes its caps on heap and processor time.
 * `seconds` is the processor time that it took, as the shell's `times` gives it.
 */
export async function verifyUnderCaps(pieces: Iterable<string>, heapMiB: number, mostSeconds: number, args = []) {
  const node = [process.execPath, `--max-old-space-size=${heapMiB}`, ALLOT_VERIFY, "-", ...args];
  const script = `ulimit -t ${mostSeconds}; "$@"; status=$?; times >&3; exit $status`;
  const child = spawn("sh", ["-c", script, "sh", ...node], { stdio: ["pipe", "pipe", "pipe", "pipe"] });
  Readable.from(pieces).pipe(child.stdin.on("error", () => {}));
  const [stdout, stderr, times, [status]] = await Promise.all([
    ...child.stdio.slice(1).map(text),
    once(child, "close"),
  ]);
  expect(stderr).toBe("");
  const seconds = [...times.matchAll(/(\d+)m([\d.]+)s/g)].reduce((sum, [, m, s]) => sum + 60 * m + Number(s), 0);
  return { status, stdout, seconds };
}
