import { existsSync, readFileSync, statSync } from "node:fs";
import { RULES } from "../../../../shared/kinds/apportionment/expected.ts";
import type { Problem } from "../../../../shared/kinds/registry.ts";
import { counted } from "../../../../shared/text.ts";
import { UsageError } from "../../../faults.ts";
import type { ProblemOptions } from "../../../kinds/inputs.ts";
import type { Reading } from "../../../tables/reading.ts";
import { type Choice, type FaultReport, type Question, TableError } from "../../../tables/table-error.ts";
import { failureOf } from "../../http-error.ts";
import { type Form, UPLOAD_FIELD } from "../form.ts";
import type { Errors, Values } from "../parts.tsx";
import { fieldNamedIn, plain } from "../plain.ts";
import type { Draft } from "./store.ts";

/** From a draft's file and fields to a problem. */

const NUMBERS = ["seats", "minimum", "winners", "expectTotal"] as const;
const TEXTS = ["sheet", "populationColumn", "minimumColumn", "tierColumn", "weightColumn", "encoding"] as const;
/** One item to a line. */
const LISTS = ["nameColumn", "where", "exclude", "keep"] as const;
export const TABLE_FIELDS = [...NUMBERS, ...TEXTS, ...LISTS, "rule", "allowPersonalData"];

export interface Table {
  readonly problem: Problem;
  readonly reading: Reading;
}

export interface Unread {
  readonly errors: Errors;
  readonly questions: readonly Question[];
}

export const answerField = (index: number): string => `answer-${index}`;
export const answerValue = ({ option, value }: Choice): string => `${option}:${value}`;

function linesOf(text = ""): string[] {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "");
}

/** Writes the answers to the reader's questions into the fields that they are about, where they can be changed. */
export function withAnswers(values: Values, { fields }: Form): Values {
  const changed = { ...values };
  for (const [name, answer] of fields) {
    const [, option = "", value = ""] = /^(\w+):(.*)$/s.exec(answer) ?? [];
    if (!name.startsWith("answer-") || !TABLE_FIELDS.includes(option)) continue;
    // A question about the column of names may be about the very one that was typed.
    const isAdded = option !== "nameColumn" && LISTS.some((list) => list === option);
    changed[option] = isAdded ? [...new Set([...linesOf(changed[option]), value])].join("\n") : value;
  }
  return changed;
}

function optionsOf(values: Values, errors: Errors): ProblemOptions {
  const options: Record<string, unknown> = { allowPersonalData: values.allowPersonalData === "true" };
  for (const name of NUMBERS) {
    const typed = values[name]?.trim() ?? "";
    const digits = /^\d{1,3}([, ]\d{3})+$/.test(typed) ? typed.replace(/\D/g, "") : typed;
    if (/^\d+$/.test(digits) && Number.isSafeInteger(Number(digits))) options[name] = Number(digits);
    else if (typed !== "") errors[name] = "Give a whole number, in digits.";
  }
  for (const name of TEXTS) options[name] = values[name]?.trim() || undefined;
  for (const name of LISTS) options[name] = linesOf(values[name]);
  // The default is left unsaid, as a problem document names its own rule.
  options.rule = RULES.find((rule) => rule === values.rule && rule !== "keep-quota");
  return options;
}

/** Faults that are mended in a field, and not in the file. */
const FIELD_OF_FAULT: Record<string, string> = { "unexpected-total": "expectTotal", "no-such-sheet": "sheet" };

function fromReport({ faults, more, questions }: FaultReport): Unread {
  const isAsked = (message: string): boolean => questions.some(({ text }) => message.startsWith(text));
  const unasked = faults.filter(({ code, message }) => code !== "which-column" && !isAsked(message));
  // The choices that a message lists for the command line are offered as a question.
  const lines = unasked.map(({ message }) => plain(message.replace(/(?: Choose one:)?\n {2}--.*/g, "")));
  if (more > 0) lines.push(`There ${more === 1 ? "is" : "are"} ${counted(more, "more fault")}.`);
  const field = FIELD_OF_FAULT[unasked[0]?.code ?? ""] ?? UPLOAD_FIELD;
  const errors: Errors = lines.length > 0 ? { [field]: lines.join("\n") } : {};
  for (const [index, { text }] of questions.entries()) errors[answerField(index)] = plain(text);
  return { errors, questions };
}

function unread(error: unknown, { kind, values }: Draft): Unread {
  if (error instanceof TableError) return fromReport(error.report);
  const { status, code, message } = failureOf(error);
  if (status >= 500) throw error;
  const house = kind === "ranking" ? "winners" : "seats";
  const named = fieldNamedIn(message);
  if (error instanceof UsageError && named === "seats" && !values[house]?.trim()) {
    return { errors: { [house]: `Say how many ${kind === "ranking" ? "places" : "seats"} there are.` }, questions: [] };
  }
  const field = code === "minimums-exceed-seats" ? house : named && named in values ? named : UPLOAD_FIELD;
  return { errors: { [field]: plain(message) }, questions: [] };
}

/** Each step after the first needs the same reading, and a large one takes many seconds. */
let latest: { key: string; table: Promise<Table> } | null = null;

export function forgetTable(): void {
  latest = null;
}

export async function readTable(draft: Draft, path: string): Promise<Table | Unread> {
  const errors: Errors = draft.fileName !== null && existsSync(path) ? {} : { [UPLOAD_FIELD]: "Choose a file." };
  const options = optionsOf(draft.values, errors);
  if (Object.keys(errors).length > 0) return { errors, questions: [] };
  const { ino, size, mtimeMs } = statSync(path);
  const key = JSON.stringify([path, ino, size, mtimeMs, options]);
  if (latest?.key !== key) {
    const bytes = readFileSync(path);
    latest = {
      key,
      table: import("../../../kinds/read-problem.ts").then(({ readProblem }) => readProblem(bytes, options)),
    };
  }
  return latest.table.catch((error: unknown) => unread(error, draft));
}
