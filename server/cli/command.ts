import { createInterface } from "node:readline/promises";
import { type Command, InvalidArgumentError } from "commander";
import { notice, printAll, printJson, shellWord } from "../../verifier/terminal/terminal.ts";
import { Refusal } from "../faults.ts";

/** What every command of `allot` has in common. */

export const DEFAULT_DIR = "./allot-data";

export interface Globals {
  readonly dir: string;
  readonly json?: boolean;
  readonly yes?: boolean;
}

/** A subcommand whose help ends with examples. `usage` is commander's, such as `draw <id>`. */
export function defineCommand(parent: Command, usage: string, description: string, ...examples: string[]): Command {
  const help = `\nExample:\n${examples.map((example) => `  ${example}`).join("\n")}`;
  return parent.command(usage).description(description).addHelpText("after", help);
}

/** For an option that takes a whole number. */
export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError("It must be a whole number below 2^53, in digits alone.");
}

/** For an option that may be repeated. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Prints a command's result: one JSON value with `--json`, and otherwise lines for people. */
export function present(globals: Globals, json: () => unknown, lines: () => readonly string[]): void {
  if (globals.json) printJson(json());
  else printAll(lines());
}

/** Every command ends by saying what comes next. */
export function next(first: string, ...more: string[]): void {
  notice("", `Next: ${first}`, ...more);
}

/** Somebody who started this through npm or npx may have no `allot` on their PATH. */
export const LAUNCHER = process.env.npm_command ? "npx " : "";

/** A command to suggest, for the same ledger as this one. */
export function allot(globals: Globals, words: string): string {
  const isImplied = globals.dir === (process.env.ALLOT_DIR || DEFAULT_DIR);
  return `${LAUNCHER}allot ${words}${isImplied ? "" : ` --dir ${shellWord(globals.dir)}`}`;
}

/** On a terminal, shows a step that cannot be undone and asks. */
export async function confirm(globals: Globals, lines: () => readonly string[], question: string): Promise<void> {
  if (globals.yes || !process.stdin.isTTY) return;
  notice(...lines());
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<string>((resolve) => terminal.once("close", () => resolve("")));
  const answer = await Promise.race([terminal.question(`${question} [y/N] `).catch(() => ""), closed]);
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new Refusal("declined", "Nothing was recorded.");
}
