import type { KindName } from "../../../shared/kinds/registry.ts";
import { allOptions, optionsOfKind } from "../../kinds/options.ts";
import { formOf } from "../../kinds/registry.ts";
import { phrase, type Words } from "../../phrase.ts";

/** The console's wording of messages that mention options: each is called by its field's label. */

/** The fields that are not about a table. The others' labels are in their options' descriptions. */
const LABELS: Readonly<Record<string, string>> = {
  drandAt: "Time of the draw",
  deadline: "Deadline for reveals",
  replaces: "Draw that this one replaces",
  drandSignature: "The round's signature",
  by: "By when?",
  url: "Public address",
  rules: "Rules file",
};

/** `tier` as "Tier". */
export function asHeading(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** Two kinds may label one option differently. */
export function labelOf(option: string, kind?: KindName): string {
  const spec = (kind && optionsOfKind(kind)[option]) ?? allOptions()[option];
  return LABELS[option] ?? (kind && formOf(kind).questions?.[option]?.label) ?? spec?.label ?? asHeading(option);
}

export function inLabels(words: Words, kind?: KindName): string {
  return phrase`${words}`
    .map((part) =>
      typeof part === "string"
        ? part
        : `“${labelOf(part.option, kind)}”${part.value === undefined ? "" : ` (${part.value})`}`,
    )
    .join("");
}
