import { kindOf } from "../../shared/kinds/registry.ts";
import { quote, tidy } from "../../shared/text.ts";
import type { Shown } from "../check/draws.ts";
import { viewOf } from "../kinds/registry.ts";

/** One applicant's or one unit's own case, as data and in words. */
export interface Finding {
  /** Null if there is no such case to show; `lines` then says why. */
  readonly data: Record<string, unknown> | null;
  /** The result in plain words, if there is one. */
  readonly sentence: string | null;
  readonly lines: string[];
}

function loosely(name: string): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/(?<!\d)0+/g, "");
}

/** Up to five other names that could be taken for this one, with what cannot be seen in them spelled out. */
function lookAlikes(names: readonly string[], wanted: string): string[] {
  const loose = loosely(wanted);
  const spelled = (found: string): string => `<U+${found.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}>`;
  return names
    .filter((name) => name !== wanted && loosely(name) === loose)
    .slice(0, 5)
    .map((name) => quote(name).replace(/\p{Default_Ignorable_Code_Point}/gu, spelled));
}

/** Somebody else's case is never shown in place of the one asked for: near misses are only named. */
function notFound(near: readonly string[], wanted: string): Finding {
  const hint =
    near.length > 0 ? `Did you mean ${near.join(" or ")}?` : "Check the spelling against the published list.";
  return { data: null, sentence: null, lines: [`${quote(wanted)} is not in this draw. ${hint}`] };
}

export function find({ draw, outcome }: Shown, name: string): Finding {
  if (draw.end?.type !== "result" || !outcome) {
    return { data: null, sentence: null, lines: [`The draw "${draw.announcement.draw}" has no result in this file.`] };
  }
  const problem = draw.problem();
  const names = kindOf(problem)
    .rows(problem)
    .map((row) => row.name);
  const row = names.indexOf(names.includes(name) ? name : tidy(name));
  const near = lookAlikes(names, names[row] ?? name);
  if (row < 0) return notFound(near, name);
  const results = viewOf(problem).results(problem, { seed: draw.end.seed, outcome });
  const { data, lines } = results.working(row);
  return {
    data,
    sentence: results.sentence(row),
    lines: near.length > 0 ? [...lines, `Also in this draw, with a name much like it: ${near.join(", ")}.`] : lines,
  };
}
