import { createReadStream, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { type Command, Option } from "commander";
import { fileError } from "../../verifier/files/file-error.ts";
import { readJsonFile } from "../../verifier/files/read.ts";
import { notice, progress } from "../../verifier/terminal/terminal.ts";
import { UsageError } from "../faults.ts";
import { allOptions, checkOptions, optionsOfKind, type Specs } from "../kinds/options.ts";
import type { FurtherTable, ReadProblem, ReadSettings } from "../kinds/read-problem.ts";
import { inputOf, KIND_NAMES, type ProblemOptions } from "../kinds/registry.ts";
import { parseRules } from "../kinds/rules.ts";
import { flagOf, phrase, setting } from "../phrase.ts";
import { requireFileSize } from "../tables/limits.ts";
import { type OptionSpec, placeholderOf, valuesOf } from "../tables/options.ts";
import { repeated, wholeNumber } from "./command.ts";

/** The files and options that describe a problem, for every command that takes one. */

export type { ProblemOptions } from "../kinds/registry.ts";
export { oddsLines, readingLines } from "./problem-lines.ts";

const FOR_ANY_FILE = "For any file:";

function flagFor(name: string, spec: OptionSpec): Option {
  const { type, help, choices, isRepeated } = spec;
  if (type === "switch") return new Option(flagOf(name), help);
  const option = new Option(`${flagOf(name)} <${placeholderOf(spec)}>`, help);
  if (choices) return option.choices(choices.map(({ value }) => value));
  if (isRepeated) return option.argParser(repeated);
  return type === "whole" ? option.argParser(wholeNumber) : option;
}

/** Gives the command each option of its rules file that was not typed. A path in the file is from the file's folder. */
function applyRules(command: Command): void {
  const path: string | undefined = command.getOptionValue("rules");
  if (path === undefined) return;
  const rules = readJsonFile(path, parseRules);
  for (const [name, { type, isRepeated, isFile = () => true }] of Object.entries(allOptions())) {
    const located = (value: unknown): unknown =>
      type === "table" && isFile(`${value}`) && !isAbsolute(`${value}`) ? join(dirname(path), `${value}`) : value;
    const values = valuesOf(rules, name).map(located);
    if (values.length > 0 && command.getOptionValue(name) === undefined) {
      command.setOptionValue(name, isRepeated ? values : values[0]);
    }
  }
}

/** The heading of an option in `--help`, which says what draws it is for. */
function headingOf(name: string): string {
  const kinds = KIND_NAMES.filter((kind) => name in optionsOfKind(kind));
  return kinds.length === KIND_NAMES.length
    ? FOR_ANY_FILE
    : `For ${kinds.map((kind) => inputOf(kind).purpose).join("; ")}:`;
}

/** `specs` are the options to offer, if not those of every kind. */
export function addProblemOptions(command: Command, specs: Specs = allOptions()): Command {
  for (const [name, spec] of Object.entries(allOptions())) {
    command.addOption(
      flagFor(name, spec)
        .helpGroup(headingOf(name))
        .hideHelp(!(name in specs)),
    );
  }
  const rules = new Option(
    "--rules <file>",
    "take these options from a JSON file; an option that you also type overrides it",
  );
  return command.addOption(rules.helpGroup(FOR_ANY_FILE)).hook("preAction", () => applyRules(command));
}

/** The size is checked first, and again while reading, as a pipe has none. */
async function readCapped(file: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    requireFileSize(statSync(file).size);
    for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 22 }) as AsyncIterable<Buffer>) {
      length += chunk.length;
      requireFileSize(length);
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError("read", file, error);
  }
  return Buffer.concat(chunks);
}

async function furtherTables(options: ProblemOptions): Promise<Record<string, FurtherTable>> {
  const tables: Record<string, FurtherTable> = {};
  for (const [option, { type, isFile = () => true }] of Object.entries(allOptions())) {
    const [path, another] = type === "table" ? valuesOf(options, option).map(String).filter(isFile) : [];
    if (another !== undefined) throw new UsageError(phrase`${setting(option)} takes only one file.`);
    if (path !== undefined) tables[option] = { name: path, bytes: await readCapped(path) };
  }
  return tables;
}

export async function loadProblem(
  file: string,
  options: ProblemOptions,
  settings: Pick<ReadSettings, "parse"> = {},
): Promise<ReadProblem> {
  checkOptions(options);
  const [bytes, { readProblem }] = await Promise.all([readCapped(file), import("../kinds/read-problem.ts")]);
  const tables = await furtherTables(options);
  // A workbook is unpacked in one long step, so a large file's bar must be up before that starts.
  const bar = progress("Reading", bytes.length > 2 ** 19 ? 0 : undefined);
  const onStatus = (text: string): void => {
    bar.finish();
    notice(text);
  };
  try {
    return await readProblem(bytes, options, { ...settings, tables, onProgress: bar.update, onStatus });
  } finally {
    bar.finish();
  }
}
