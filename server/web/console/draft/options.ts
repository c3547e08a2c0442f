import type { KindName } from "../../../../shared/kinds/registry.ts";
import { optionsOfKind } from "../../../kinds/options.ts";
import type { ProblemOptions } from "../../../kinds/registry.ts";
import { type OptionSpec, valuesOf } from "../../../tables/options.ts";
import type { Choice } from "../../../tables/table-error.ts";
import type { Errors } from "../parts.tsx";
import type { Draft } from "./store.ts";

/** Between a draft's fields, which hold text, and the reader's options. A field has the name of its option. */

export function linesOf(text = ""): string[] {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "");
}

/** Takes "1,200" and "1 200" too. Null if it is no whole number. */
export function wholeFrom(typed: string): number | null {
  const digits = /^\d{1,3}([, ]\d{3})+$/.test(typed) ? typed.replace(/\D/g, "") : typed;
  return /^\d+$/.test(digits) && Number.isSafeInteger(Number(digits)) ? Number(digits) : null;
}

/** Undefined leaves the option out. Null is a fault. */
function valueFrom(spec: OptionSpec, text: string): unknown {
  if (text === "") return undefined;
  if (spec.type === "switch") return text === "true";
  // A default is left unsaid, as it may not go with the other options, or with what a problem document says.
  if (spec.choices) return spec.choices.slice(spec.hasNoDefault ? 0 : 1).find(({ value }) => value === text)?.value;
  const values = (spec.isRepeated ? linesOf(text) : [text]).map((each) =>
    spec.type === "whole" ? wholeFrom(each) : each,
  );
  return values.includes(null) ? null : spec.isRepeated ? values : values[0];
}

/** An uploaded table stands in for whatever was typed for its option, and goes by its file's name. */
export function optionsOf({ kind, values, tables }: Pick<Draft, "kind" | "values" | "tables">): {
  options: ProblemOptions;
  errors: Errors;
} {
  const options: Record<string, unknown> = {};
  const errors: Errors = {};
  for (const [name, spec] of Object.entries(optionsOfKind(kind))) {
    const value = valueFrom(spec, (tables[name] ?? values[name] ?? "").trim());
    // Typed text that the reader would take for a file's name, such as "twenty", is a slip.
    const isSlip = !(name in tables) && linesOf(values[name]).some((line) => spec.isFile?.(line));
    if (value === null || isSlip) errors[name] = "Give a whole number, in digits.";
    else if (value !== undefined) options[name] = value;
  }
  return { options, errors };
}

/** A draft's part that has these options. A further table that they name is not here, and so is wanted. */
export function fieldsFrom(kind: KindName, options: ProblemOptions): Pick<Draft, "values" | "wanted"> {
  const [values, wanted]: [Record<string, string>, Record<string, string>] = [{}, {}];
  for (const [name, spec] of Object.entries(optionsOfKind(kind))) {
    const texts = valuesOf(options, name).map(String);
    const file = spec.type === "table" ? texts.find((text) => spec.isFile?.(text) ?? true) : undefined;
    values[name] = texts.filter((text) => text !== file).join("\n");
    if (file !== undefined) wanted[name] = file;
  }
  return { values, wanted };
}

/** Answers to the reader's questions, and buttons that act on its notes, send a choice in a field with such a name. */
export const answerField = (index: number): string => `answer-${index}`;

/** OPTION:VALUE gives an option a value, or one more. OPTION=VALUES replaces all that it has. */
export function answerValue({ option, value, list }: Choice): string {
  return list ? `${option}=${list.join("\n")}` : `${option}:${value}`;
}
