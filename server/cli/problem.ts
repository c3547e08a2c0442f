import { createReadStream, statSync } from "node:fs";
import { type Command, Option } from "commander";
import { RULES } from "../../shared/kinds/apportionment/expected.ts";
import type { Problem } from "../../shared/kinds/registry.ts";
import { fileError } from "../../verifier/files/file-error.ts";
import { progress } from "../../verifier/terminal/terminal.ts";
import { requireFileSize } from "../tables/limits.ts";
import { checkOptions, type ProblemOptions } from "../tables/options.ts";
import type { Reading } from "../tables/reading.ts";
import { repeated, wholeNumber } from "./command.ts";

/** The file and options that describe a problem, for every command that takes one. */

export type { ProblemOptions } from "../tables/options.ts";
export { oddsLines, readingLines } from "./problem-lines.ts";

export function addProblemOptions(command: Command): Command {
  const rule = new Option("--rule <rule>", "who pays for the minimums (default: keep-quota)").choices(RULES);
  return command
    .option("--seats <n>", "share this many seats by population", wholeNumber)
    .option("--minimum <n>", "the seats that every unit is sure of (default: 0)", wholeNumber)
    .addOption(rule)
    .option("--winners <n>", "or rank applicants, of whom this many win", wholeNumber)
    .option("--name-column <column>", "a heading or a letter; repeat it to join columns", repeated)
    .option("--population-column <column>", "the column of populations")
    .option("--minimum-column <column>", "the column of each unit's own minimum")
    .option("--tier-column <column>", "the column of priority tiers; tier 1 is served first")
    .option("--weight-column <column>", "the column of each applicant's number of tickets")
    .option("--where <column=value>", "read only such rows; repeated on one column, any of the values", repeated)
    .option("--exclude <name>", "leave out the row of this name; may be repeated", repeated)
    .option("--keep <name>", "keep a row that looks like a total; may be repeated", repeated)
    .option("--sheet <sheet>", "a workbook's sheet, by name or number")
    .option("--encoding <name>", "a text file's encoding, such as windows-1250")
    .option("--expect-total <n>", "refuse any other sum of populations or weights", wholeNumber)
    .option("--allow-personal-data", "publish identifiers that look like personal data, for good");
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

export async function loadProblem(
  file: string,
  options: ProblemOptions,
): Promise<{ problem: Problem; reading: Reading }> {
  checkOptions(options);
  const [bytes, { readProblem }] = await Promise.all([readCapped(file), import("../tables/read-problem.ts")]);
  // A workbook is unpacked in one long step, so a large file's bar must be up before that starts.
  const bar = progress("Reading", bytes.length > 2 ** 19 ? 0 : undefined);
  try {
    return await readProblem(bytes, options, bar.update);
  } finally {
    bar.finish();
  }
}
