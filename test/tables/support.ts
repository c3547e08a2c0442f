import { readFileSync } from "node:fs";
import * as xlsx from "@e965/xlsx";
import { readProblem } from "../../server/kinds/read-problem.ts";
import { TableError } from "../../server/tables/table-error.ts";

const bytesOf = (file) => (typeof file === "string" ? Buffer.from(file) : file);

/** Shares ten seats unless the options say otherwise. */
export function read(file, options = {}) {
  return readProblem(bytesOf(file), "winners" in options ? options : { seats: 10, ...options });
}

/** Each unit as [name, population], or each entrant as [name, tier, weight]. */
export async function rowsRead(file, options = {}) {
  const { problem } = await read(file, options);
  return (
    problem.units?.map(({ name, population }) => [name, population]) ??
    problem.entrants.map(({ name, tier, weight }) => [name, tier, weight])
  );
}

export async function refusal(file, options = {}) {
  const outcome = await read(file, options).catch((error) => error);
  if (outcome instanceof TableError) return outcome;
  throw outcome instanceof Error ? outcome : new Error(`It was read: ${JSON.stringify(outcome.problem)}`);
}

export function leftOut(reading) {
  return reading.leftOut.flatMap(({ reason, rows }) => rows.map(({ row }) => [row, reason]));
}

/** `sheets` maps names to rows of cells. `edit` may change the workbook before it is saved. */
export function workbook(sheets, bookType = "xlsx", edit = (_book) => {}) {
  const book = xlsx.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    xlsx.utils.book_append_sheet(book, xlsx.utils.aoa_to_sheet(rows), name);
  edit(book);
  return xlsx.write(book, { type: "buffer", bookType, compression: true, bookSST: true });
}

/** A workbook with one of its parts rewritten. */
export function repacked(bytes, path, change) {
  const archive = xlsx.CFB.read(bytes, { type: "buffer" });
  const text = Buffer.from(xlsx.CFB.find(archive, path).content).toString();
  xlsx.CFB.utils.cfb_add(archive, path, Buffer.from(change(text)));
  return Buffer.from(xlsx.CFB.write(archive, { type: "buffer", fileType: "zip", compression: true }));
}

/** One of the made-up files in test/fixtures/tables. */
export function sample(name) {
  return readFileSync(new URL(`../fixtures/tables/${name}`, import.meta.url));
}

/** What an error offers to give an option, question by question. */
export function offered({ report }, option) {
  return report.questions.flatMap(({ choices }) =>
    choices.filter((each) => each.option === option).map(({ value }) => value),
  );
}

/** Reads a file as a user does who leaves out every row that Allot asks about. */
export async function readAsAdvised(file, options = {}) {
  const exclude = [...(options.exclude ?? [])];
  for (;;) {
    const outcome = await read(file, { ...options, exclude }).catch((error) => error);
    if (!(outcome instanceof Error)) return { ...outcome, exclude };
    const advised = outcome instanceof TableError ? offered(outcome, "exclude") : [];
    if (advised.every((name) => exclude.includes(name))) throw outcome;
    exclude.push(...advised);
  }
}

export function warnings({ notes, notices }) {
  return notices.filter((_, at) => notes[at].isWarning);
}
