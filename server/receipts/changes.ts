import { kindOf, type Problem } from "../../shared/kinds/registry.ts";
import { canonicalJson } from "../../shared/record/json.ts";
import { counted, quote } from "../../shared/text.ts";
import { viewOf } from "../../verifier/kinds/registry.ts";
import { inputOf } from "../kinds/registry.ts";
import type { Registered } from "../ledger/registers/format.ts";
import type { Sealed } from "./seal.ts";

/** How a corrected list differs from the one that was announced. It has people's details, so it is for the official alone. */

export interface ListedRow {
  /** The public number or name. */
  readonly name: string;
  /** Null where the draw has no register. */
  readonly details: string | null;
}

export interface Changes {
  readonly added: ListedRow[];
  readonly dropped: ListedRow[];
  /** `how` has a phrase for each difference, such as `Grade was "K", and is now "1"`. */
  readonly changed: (ListedRow & { readonly how: string[] })[];
  readonly unchanged: number;
  /** What has changed in the places or the rules, in sentences. */
  readonly rules: string[];
}

interface Described extends ListedRow {
  /** What the public list says of the row. */
  readonly published: string;
  readonly person: Registered | undefined;
}

function described({ problem, register }: Sealed): Map<string, Described> {
  const people = new Map(register?.people.map((person) => [person.name, person]));
  // Families are numbered afresh in each version, so a row with traits is compared by those and not by its fields.
  const traits = inputOf(problem.kind).traits?.(problem);
  const fieldsOf = (row: object): string =>
    Object.entries(row)
      .flatMap(([field, value]) => (field === "name" || field === "seal" ? [] : `${field} ${canonicalJson(value)}`))
      .join(", ");
  return new Map(
    kindOf(problem)
      .rows(problem)
      .map((row, at) => {
        const person = people.get(row.name);
        return [
          row.name,
          { name: row.name, details: person?.details ?? null, published: traits?.[at] ?? fieldsOf(row), person },
        ];
      }),
  );
}

/** How many there are in the list is no rule, so it is taken out of the sentences. */
function rulesOf(problem: Problem): string[] {
  const view = viewOf(problem);
  const count = counted(kindOf(problem).rows(problem).length, view.noun(problem));
  return view.rules(problem).map((rule) => rule.replaceAll(` ${count}`, ` the ${view.noun(problem)}s`));
}

export function changesBetween(before: Sealed, after: Sealed): Changes {
  const [olds, news] = [described(before), described(after)];
  const oldHeadings = before.register?.headings ?? [];
  const columns = (after.register?.headings ?? []).flatMap((heading, at) => {
    const old = oldHeadings[at] === heading ? at : oldHeadings.indexOf(heading);
    return old < 0 ? [] : [{ heading, old, at }];
  });
  const differences = (old: Described, now: Described): string[] => {
    const pairs = [
      ...columns.map((column) => [column.heading, old.person?.cells[column.old], now.person?.cells[column.at]]),
      ["The public entry", old.published, now.published],
    ];
    const differing = pairs.filter(([, was, is]) => was !== is);
    if (differing.length === 0 && old.details !== now.details)
      differing.push(["Who this is", old.details ?? "", now.details ?? ""]);
    return differing.map(([what, was, is]) => `${what} was ${quote(was)}, and is now ${quote(is)}`);
  };

  const entry = ({ name, details }: Described): ListedRow => ({ name, details });
  const kept = [...news.values()].flatMap((now) => {
    const old = olds.get(now.name);
    return old ? [{ ...entry(now), how: differences(old, now) }] : [];
  });
  const changed = kept.filter(({ how }) => how.length > 0);
  const [oldRules, newRules] = [new Set(rulesOf(before.problem)), new Set(rulesOf(after.problem))];
  return {
    added: [...news.values()].filter(({ name }) => !olds.has(name)).map(entry),
    dropped: [...olds.values()].filter(({ name }) => !news.has(name)).map(entry),
    changed,
    unchanged: kept.length - changed.length,
    rules: [
      ...[...oldRules].filter((rule) => !newRules.has(rule)).map((rule) => `No longer: ${rule}`),
      ...[...newRules].filter((rule) => !oldRules.has(rule)).map((rule) => `Now: ${rule}`),
    ],
  };
}
