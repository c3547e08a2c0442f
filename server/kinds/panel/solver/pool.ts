import { type PanelQuestion, quotasOfMembers } from "../../../../shared/kinds/panel/problem.ts";
import { ascending } from "../../../../shared/lottery/order.ts";
import { groupedBy } from "../../../groups.ts";

/** The volunteers as the solver sees them: people whom no rule tells apart are merged into one profile. */

/** How many of some set of people a panel may have: a quota, or a household. */
export interface Limit {
  readonly least: number;
  readonly most: number;
}

/** People with the same values, who share a household with nobody, or all with each other. */
export interface Profile {
  /** Indices into the problem's members. */
  readonly members: readonly number[];
  /** The limits that they count towards. */
  readonly limits: readonly number[];
  /** No panel has more of them than this. */
  readonly most: number;
}

export interface Pool {
  readonly size: number;
  /** The quotas, in the problem's order, and then the households of two or more. */
  readonly limits: readonly Limit[];
  readonly profiles: readonly Profile[];
}

/** A panel without names: the profile of each seat, rising. */
export type Makeup = readonly number[];

/** A lottery over makeups. */
export type Mix = { readonly makeup: Makeup; weight: number }[];

export function poolOf(question: PanelQuestion): Pool {
  const { categories, members, size } = question;
  const limits: Limit[] = categories.flatMap(({ values }) =>
    values.map(({ minimum, maximum }) => ({ least: minimum, most: Math.max(minimum, Math.min(maximum, size)) })),
  );
  const limitsOf = quotasOfMembers(question);

  // Households and profiles are sorted by their values, so the order of the file and the names change no chance.
  const households = [...groupedBy(members.keys(), (index) => members[index]?.household ?? null)]
    .filter(([household, people]) => household !== null && people.length > 1)
    .map(([, people]) => ({ people, key: `${people.map((index) => limitsOf[index]?.join()).sort()}` }))
    .sort((a, b) => ascending(a.key, b.key));
  for (const { people } of households) {
    for (const index of people) limitsOf[index]?.push(limits.length);
    limits.push({ least: 0, most: 1 });
  }

  const profiles = [...groupedBy(members.keys(), (index) => `${limitsOf[index]}`)]
    .sort(([a], [b]) => ascending(a, b))
    .map(([, people]) => {
      const own = limitsOf[people[0] as number] as number[];
      const most = Math.min(people.length, size, ...own.map((limit) => (limits[limit] as Limit).most));
      return { members: people, limits: own, most };
    });
  return { size, limits, profiles };
}

/** The same pool, in which these profiles get no seat. */
export function without(pool: Pool, excluded: ReadonlySet<number>): Pool {
  const profiles = pool.profiles.map((profile, index) => (excluded.has(index) ? { ...profile, most: 0 } : profile));
  return { ...pool, profiles };
}

/** The seats of each profile that has any. */
export function seatsOf(makeup: Makeup): Map<number, number> {
  const seats = new Map<number, number>();
  for (const profile of makeup) seats.set(profile, (seats.get(profile) ?? 0) + 1);
  return seats;
}

/** The chance of one person of each profile. */
export function chancesOf(pool: Pool, mix: Mix): number[] {
  const total = mix.reduce((sum, { weight }) => sum + weight, 0);
  const seats = pool.profiles.map(() => 0);
  for (const { makeup, weight } of mix) {
    for (const profile of makeup) seats[profile] = (seats[profile] as number) + weight;
  }
  return pool.profiles.map(({ members }, index) => (seats[index] as number) / total / members.length);
}
