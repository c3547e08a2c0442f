import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect } from "vitest";
import { whenFileEnds } from "../support/cleanup.ts";
import { allotVerify, ROOT, scratch } from "../support/run.ts";

/** Gives the same arguments to allot-verify and to the Python verifier, and compares what they find. */

export const PYTHON = process.env.ALLOT_PYTHON ?? "python3";
/** No site packages, so that only the standard library can be imported; and no `__pycache__`. */
export const PYTHON_FLAGS = ["-I", "-S", "-B"];

const child = spawn(PYTHON, [...PYTHON_FLAGS, join(ROOT, "test/python/many.py")], {
  stdio: ["pipe", "pipe", "inherit"],
});
const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
whenFileEnds(() => child.kill());

export async function python(args: string[]) {
  child.stdin.write(`${JSON.stringify(args)}\n`);
  const { value, done } = await replies.next();
  if (done) throw new Error("The Python verifier's process ended.");
  return JSON.parse(value);
}

const folder = scratch();
let files = 0;

/** The path of a new file with these bytes, this text or this JSON value. */
export function saved(content) {
  const path = join(folder, String(files++));
  writeFileSync(path, typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content));
  return path;
}

const PROTOCOL = readFileSync(join(ROOT, "docs/protocol.md"), "utf8");
const codes = (warnings) => warnings.map(({ code }) => code).sort();

function findings({ status, stdout }) {
  const { valid, verdict, error, scope, origin, size, warnings, draws, receipt } = JSON.parse(stdout);
  expect(error?.code, error?.message).not.toBe("failed");
  // Each verifier has its own names for the faults that the protocol does not name.
  const code = error && (PROTOCOL.includes(`\`${error.code}\``) ? error.code : "unnamed");
  if (!valid) return { status, verdict, code };
  return {
    ...{ status, verdict, code, scope, origin, size, receipt },
    warnings: codes(warnings),
    draws: draws.map(({ id, title, announcement, status, seed, outcome, warnings }) => ({
      ...{ id, title, announcement, status, seed, outcome },
      warnings: codes(warnings),
    })),
  };
}

/**
 * What both verifiers find in a transcript. The test fails if they differ. Where a file may break two rules in one
 * line, either is a right answer, so `mayBreakSeveral` leaves the fault's code out of the comparison.
 */
export async function agreed(content, options: string[] = [], { mayBreakSeveral = false } = {}) {
  const args = [saved(content), ...options, "--json"];
  const outputs = await Promise.all([allotVerify(args), python(args)]);
  const [first, second] = outputs.map(findings);
  const errors = outputs.map(({ stdout }) => JSON.stringify(JSON.parse(stdout).error)).join(" / ");
  expect(mayBreakSeveral ? { ...second, code: first.code } : second, errors).toEqual(first);
  return first;
}

export const warningsIn = ({ warnings = [], draws = [] }) => [...warnings, ...draws.flatMap((draw) => draw.warnings)];
