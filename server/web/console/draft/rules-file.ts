import { readFileSync, statSync } from "node:fs";
import type { KindName } from "../../../../shared/kinds/registry.ts";
import { quote } from "../../../../shared/text.ts";
import { decodeSmallFile } from "../../../../verifier/files/read.ts";
import { Refusal } from "../../../faults.ts";
import { checkOptions, optionsOfKind } from "../../../kinds/options.ts";
import type { ProblemOptions } from "../../../kinds/registry.ts";
import { parseRules } from "../../../kinds/rules.ts";
import { given } from "../../../tables/options.ts";
import type { Upload } from "../form.ts";
import { fieldsFrom, optionsOf } from "./options.ts";
import type { Draft } from "./store.ts";

/** Rules files, which are those of the command line, so that next year's draw can start from this year's. */

const MAX_BYTES = 2 ** 20;

/** These answer questions about one year's rows. On another year's they would drop or let through the wrong people. */
const FOR_ONE_FILE = ["exclude", "keep", "expectTotal", "allowPersonalData"];

export function lastingRules(draft: Draft): Record<string, unknown> {
  return Object.fromEntries(Object.entries(optionsOf(draft).options).filter(([name]) => !FOR_ONE_FILE.includes(name)));
}

export function rulesFileOf(rules: object): string {
  return `${JSON.stringify(rules, null, 2)}\n`;
}

function jsonIn({ name, path }: Upload): unknown {
  try {
    return JSON.parse((statSync(path).size <= MAX_BYTES && decodeSmallFile(readFileSync(path))) || "");
  } catch {
    throw new Refusal(
      "not-json",
      `${quote(name)} is not a rules file. Choose one that was saved from an earlier draw.`,
    );
  }
}

/** The draft's own kind if its form has a field for every rule, and otherwise the kind that the rules are for. */
function kindFor(rules: ProblemOptions, own: KindName): KindName {
  const fits = given(rules, Object.keys(rules)).every((name) => name in optionsOfKind(own));
  const chosen = checkOptions(rules);
  if (fits) return own;
  if (chosen) return chosen;
  throw new Refusal("other-kind", "These rules are for another kind of draw. Start that kind from the console.");
}

/** The changes that a rules file makes to a draft. It takes the place of every rule, and leaves the title and times. */
export function withRulesFile({ kind: own, values }: Draft, upload: Upload): Partial<Draft> {
  const rules = parseRules(jsonIn(upload));
  const kind = kindFor(rules, own);
  const fields = fieldsFrom(kind, rules);
  // Leave to publish personal data is given for a file that the official has seen, never in advance.
  return { kind, values: { ...values, ...fields.values, allowPersonalData: "" }, wanted: fields.wanted, tables: {} };
}
