import type { Category, Member, PanelProblem } from "../../../shared/kinds/panel/problem.ts";
import { ascending } from "../../../shared/lottery/order.ts";
import { listed, quote } from "../../../shared/text.ts";
import { householdSizes } from "../../../verifier/kinds/panel/cases.ts";
import { groupedBy } from "../../groups.ts";
import { phrase, setting } from "../../phrase.ts";
import type { Findings } from "../../tables/findings.ts";
import { nameKey } from "../../tables/names.ts";

/** What a problem lets the public learn about a volunteer, and the ways to make it less. */

/** For each category, the names that it and its values are published under, or null to keep its own. */
export type Disguises = readonly ({ readonly name: string; readonly values: ReadonlyMap<string, string> } | null)[];

/**
 * Neutral names for the categories in `hidden`, and a note with the key to them. Values are numbered by their quotas
 * and then by their volunteers, which are public anyway: the order of the file, such as youngest first, could tell.
 */
export function disguisesFor(
  categories: readonly Category[],
  members: readonly Member[],
  hidden: readonly string[],
  findings: Findings,
): Disguises {
  for (const name of hidden) {
    if (categories.some((category) => nameKey(category.name) === nameKey(name))) continue;
    const known = categories.length > 0 ? `They have ${listed(categories.map((each) => quote(each.name)))}.` : "";
    const cause = phrase`${setting("hideCategory", quote(name))} names no category of the quotas.`;
    findings.fault({ code: "no-such-category", cause, remedy: known, option: "hideCategory" });
  }
  let count = 0;
  return categories.map((category, at) => {
    if (!hidden.some((name) => nameKey(name) === nameKey(category.name))) return null;
    const holders = groupedBy(members, ({ values }) => values[at]);
    const people = (value: string): number => holders.get(value)?.length ?? 0;
    const sorted = category.values.toSorted(
      (a, b) =>
        b.minimum - a.minimum || b.maximum - a.maximum || people(b.name) - people(a.name) || ascending(a.name, b.name),
    );
    let name = `Hidden category ${++count}`;
    while (categories.some((other) => other.name === name)) name = `Hidden category ${++count}`;
    const values = new Map(sorted.map((quota, place) => [quota.name, `Value ${place + 1}`]));
    const key = listed([...values].map(([value, neutral]) => `${quote(value)} as ${neutral}`));
    const words = `${quote(category.name)} is published as ${name}, with ${key}. Keep this key: the ledger does not have it.`;
    findings.notice("hidden-category", words);
    return { name, values };
  });
}

export function disguised(problem: PanelProblem, disguises: Disguises): PanelProblem {
  const categories = problem.categories.map((category, at) => {
    const disguise = disguises[at];
    if (!disguise) return category;
    const quotas = new Map(category.values.map((quota) => [quota.name, quota]));
    const values = [...disguise.values].flatMap(([value, name]) => {
      const quota = quotas.get(value);
      return quota ? { ...quota, name } : [];
    });
    return { name: disguise.name, values };
  });
  const members = problem.members.map((member) => {
    return { ...member, values: member.values.map((value, at) => disguises[at]?.values.get(value) ?? value) };
  });
  return { ...problem, categories, members };
}

/** What the public can read of each volunteer, apart from their number. */
export function traitsOf(problem: PanelProblem): string[] {
  const households = householdSizes(problem);
  return problem.members.map(({ values, household }) => {
    const people = households.get(household) ?? 1;
    return [...values, ...(people > 1 ? [`in a household of ${people}`] : [])].join(", ");
  });
}

/** The same panels of the same people, with the members in the order of `rows`, under their numbers and seals. */
export function sealedProblem(
  problem: PanelProblem,
  rows: readonly { index: number; name: string; seal: string }[],
): PanelProblem {
  const places = new Int32Array(rows.length);
  const households = new Map<number, number>();
  const members = rows.map(({ index, name, seal }, place): Member => {
    const { household, values } = problem.members[index] as Member;
    places[index] = place;
    if (household !== null && !households.has(household)) households.set(household, households.size + 1);
    return { household: household === null ? null : (households.get(household) as number), name, seal, values };
  });
  const panels = problem.panels.map(({ members: seats, tickets }) => {
    return { members: seats.map((index) => places[index] as number).sort((a, b) => a - b), tickets };
  });
  // Sorted, as the order in which the panels were made could tell something of the file's.
  const firstDifference = (a: number[], b: number[]): number => {
    const at = a.findIndex((index, seat) => index !== b[seat]);
    return at < 0 ? 0 : (a[at] as number) - (b[at] as number);
  };
  panels.sort((a, b) => firstDifference(a.members, b.members) || a.tickets - b.tickets);
  return { ...problem, members, panels };
}
