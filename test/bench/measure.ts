import { spawnSync } from "node:child_process";
import { closeSync, existsSync, mkdirSync, openSync, renameSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Timing whole processes, and printing what was found. */

export const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
export const ALLOT = here("../../dist/allot.js");
export const ALLOT_VERIFY = here("../../verifier/dist/allot-verify.js");
/** Inputs are slow to make, so they are kept here between runs. */
export const INPUTS = here("../../reports/bench");
process.env.ALLOT_RELAYS = "";

export interface Sample {
  seconds: number;
  megabytes: number;
  stdout: string;
}

/** Runs a Node program from start to end. One that fails is no measurement. */
export function measure(...args: string[]): Sample {
  const start = performance.now();
  const { status, stdout, stderr, output } = spawnSync(process.execPath, ["--require", here("peak.cjs"), ...args], {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${args.join(" ")} ended with ${status}:\n${stdout.slice(0, 500)}${stderr}`);
  return { seconds, megabytes: (Number(output[3]) * 1024) / 1e6, stdout };
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs `round`, which measures each rival in turn, and gives each rival's median time and highest peak. */
export function sideBySide(rounds: number, round: (number: number) => Sample[]): Sample[] {
  const all = Array.from({ length: rounds }, (_, number) => round(number));
  return all[0].map(({ stdout }, rival) => ({
    seconds: median(all.map((samples) => samples[rival].seconds)),
    megabytes: Math.max(...all.map((samples) => samples[rival].megabytes)),
    stdout,
  }));
}

/** The path of an input, which `make` writes first if it is not there. */
export function input(name: string, make: (path: string) => void): string {
  const path = join(INPUTS, name);
  if (existsSync(path)) return path;
  console.error(`Making ${name}…`);
  mkdirSync(INPUTS, { recursive: true });
  rmSync(`${path}.part`, { recursive: true, force: true });
  make(`${path}.part`);
  renameSync(`${path}.part`, path);
  return path;
}

export function textInput(name: string, pieces: () => Iterable<string>): string {
  return input(name, (path) => {
    const file = openSync(path, "w");
    for (const piece of pieces()) writeSync(file, piece);
    closeSync(file);
  });
}

export function isInstalled(program: string, debian: string): boolean {
  if (!spawnSync(program, ["--version"]).error) return true;
  console.log(`\nNot measured, as ${program} is missing (Debian: ${debian}).`);
  return false;
}

export const shown = ({ seconds, megabytes }: Sample) => `${seconds.toPrecision(3)} s, ${Math.round(megabytes)} MB`;

/** A ratio, marked if it misses its target. */
export const times = (ratio: number, holds = true) =>
  `${ratio.toFixed(ratio < 100 ? 2 : 0)}×${holds ? "" : " (missed)"}`;

export interface Table {
  title: string;
  columns: string[];
  rows: string[][];
}

/** The tables that have been printed, and not yet taken from here. */
export const tables: Table[] = [];

/** Starts a table. Its title is that of its section in docs/performance.md. */
export function heading(title: string, ...columns: string[]): void {
  tables.push({ title, columns, rows: [] });
  console.log(`\n## ${title}\n\n| ${columns.join(" | ")} |\n|${"---|".repeat(columns.length)}`);
}

export function row(...cells: (string | number)[]): void {
  tables.at(-1).rows.push(cells.map(String));
  console.log(`| ${cells.join(" | ")} |`);
}
