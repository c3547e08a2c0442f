import * as z from "zod/mini";
import { isObject, parseShape, whole } from "../../shared/shapes.ts";
import type { OptionSpec } from "../tables/options.ts";
import { allOptions } from "./options.ts";
import type { ProblemOptions } from "./registry.ts";

/** The options of a problem as one JSON object: a rules file, the API's `rules`, and the library's argument. */

function valueSchema({ type, choices, least }: OptionSpec): z.ZodMiniType {
  if (choices) return z.enum(choices.map(({ value }) => value));
  if (type === "switch") return z.boolean({ error: "true or false" });
  return type === "whole" ? whole(least) : z.string({ error: "text" });
}

export function rulesSchema(): z.ZodMiniType {
  const fields = Object.entries(allOptions()).map(([name, spec]) => {
    const value = spec.isRepeated ? z.array(valueSchema(spec)) : valueSchema(spec);
    return [name, z.optional(value).check(z.describe(spec.help))] as const;
  });
  return z.strictObject(Object.fromEntries(fields));
}

/** As on a command line, a list of one may be given as its item, and text that is a number as that number. */
function inStandardForm(value: unknown, spec: OptionSpec | undefined): unknown {
  if (!spec || value === undefined) return value;
  const item = (each: unknown): unknown => (typeof each === "number" && spec.type !== "whole" ? `${each}` : each);
  return spec.isRepeated ? [value].flat().map(item) : item(value);
}

/** Throws a Violation that names the field. */
export function parseRules(rules: unknown): ProblemOptions {
  const specs = new Map(Object.entries(allOptions()));
  const standard = isObject(rules)
    ? Object.fromEntries(Object.entries(rules).map(([name, value]) => [name, inStandardForm(value, specs.get(name))]))
    : rules;
  return parseShape(rulesSchema(), standard, "the rules") as ProblemOptions;
}
