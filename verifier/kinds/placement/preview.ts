import type { PlacementProblem, Pool } from "../../../shared/kinds/placement/problem.ts";
import { formatFraction } from "../../../shared/lottery/fraction.ts";
import { counted, grouped, listed, quote } from "../../../shared/text.ts";
import { percent } from "../../wording/figures.ts";
import type { Cell, Odds, Section, Table } from "../view.ts";
import { chancesOf } from "./chances.ts";
import type { Group } from "./groups.ts";
import { hasPriorities, hasWeights, named, poolName, tierName } from "./words.ts";

/** The pools and the chances, before the draw. */

/** An estimate from fewer tries than this is too rough to give. */
const FEWEST_TRIES = 50;

/** "20%", or for an estimate "about 20%". An estimate never says never or certain. Null if there is none. */
export function chanceInWords({ wins, tries, isExact }: Group): string | null {
  if (isExact) return percent({ numerator: BigInt(wins), denominator: BigInt(tries) });
  if (tries < FEWEST_TRIES) return null;
  const share = (100 * wins) / tries;
  // It is rounded to what so many tries can tell.
  const step = tries < 1_000 ? 5 : tries >= 10_000 && share < 9.95 ? 0.1 : 1;
  if (share > 100 - step) return `over ${100 - step}%`;
  if (share < step) return `under ${step}%`;
  return `about ${(Math.round(share / step) * step).toFixed(step < 1 ? 1 : 0)}%`;
}

export interface PoolDemand extends Pool {
  /** How many list the pool, and how many of them list it first. */
  applicants: number;
  firstChoices: number;
}

export function demandOf({ applicants, pools }: PlacementProblem): PoolDemand[] {
  const demand = new Map(pools.map((pool) => [pool.name, { ...pool, applicants: 0, firstChoices: 0 }]));
  for (const { choices } of applicants) {
    choices.forEach(({ pool }, rank) => {
      const own = demand.get(pool) as PoolDemand;
      own.applicants++;
      if (rank === 0) own.firstChoices++;
    });
  }
  return [...demand.values()];
}

/** A heading, and how to fill a cell under it. A column that says nothing about this problem is `false`. */
type Column<Item> = readonly [heading: string, cell: (item: Item) => Cell] | false;

function tableOf<Item>(items: readonly Item[], wanted: readonly Column<Item>[], nameColumn?: number): Table {
  const columns = wanted.filter((column) => column !== false);
  return {
    columns: columns.map(([heading]) => heading),
    nameColumn,
    length: items.length,
    row: (index) => columns.map(([, cell]) => cell(items[index] as Item)),
  };
}

export function poolsTable(problem: PlacementProblem): Table {
  const columns: Column<PoolDemand>[] = [
    ["pool", (pool) => pool.name],
    ["places", (pool) => pool.places],
    ["applicants", (pool) => pool.applicants],
    problem.rule === "by-choice" && ["first choice of", (pool) => pool.firstChoices],
    problem.pools.some(({ spill }) => spill !== null) && ["places left over go to", (pool) => pool.spill ?? ""],
  ];
  return tableOf(demandOf(problem), columns, 0);
}

/** "K, low income" and "K" are "K (and reserved: low income)". Pools that are not parts of one are listed in turn. */
function poolsInWords(names: readonly string[]): string {
  const whole = names.find((name) => names.every((other) => other === name || other.startsWith(`${name}, `)));
  if (whole === undefined || names.length === 1) return names.join("; then ");
  const parts = names.filter((name) => name !== whole).map((name) => name.slice(whole.length + 2));
  return `${whole} (and reserved: ${parts.join("; ")})`;
}

export function chancesSection(problem: PlacementProblem): Section & { readonly table: Table } {
  const { groups, trials, oneIn } = chancesOf(problem);
  const sampled = oneIn > 1 ? ` with one in ${oneIn} of the applicants and places` : "";
  const byChoice = problem.rule === "by-choice";
  const weights = ({ lightest, heaviest }: Group): Cell =>
    lightest === heaviest ? lightest : `${grouped(lightest)} to ${grouped(heaviest)}`;
  const priorities = ({ tiers }: Group): string[] => [...new Set(tiers)].map((tier) => tierName(problem, tier));
  const columns: Column<Group>[] = [
    problem.pools.length > 1 && ["pool", ({ pools }) => poolsInWords(pools.map((pool) => poolName(problem, pool)))],
    hasPriorities(problem) && ["priority", (group) => priorities(group).join("; then ")],
    groups.some((group) => group.inFamily) && ["applying with family", (group) => (group.inFamily ? "yes" : "no")],
    hasWeights(problem) && ["weight", weights],
    ["applicants", (group) => group.applicants],
    ["chance of a place", (group) => chanceInWords(group) ?? "too few to estimate"],
  ];
  const notes = [
    byChoice && "Each chance is for an applicant who comes to that pool, having got none of their earlier choices.",
    trials > 0 &&
      `A chance with “about”, “over” or “under” is an estimate: the average for that row in ${counted(trials, "trial draw")}${sampled}, which ${trials === 1 ? "has" : "have"} no bearing on the real one. The others are exact.`,
    hasWeights(problem) && "A weight multiplies the chance of being drawn next, not the chance of a place.",
  ];
  return {
    text: "The applicants and their chances:",
    table: tableOf(groups, columns, problem.pools.length > 1 ? 0 : undefined),
    note: notes.filter(Boolean).join(" ") || undefined,
  };
}

/** Enough of them to see a wrong column, or zeros that were lost. */
function identifiersLine({ applicants }: PlacementProblem): string {
  const shown = applicants.slice(0, 3).map(({ name }) => quote(name));
  if (applicants.length > 4) shown.push("…");
  if (applicants.length > 3) shown.push(quote(applicants.at(-1)?.name));
  return `Public identifiers: ${shown.join(", ")}`;
}

function unwantedPools(problem: PlacementProblem): Section[] {
  const empty = demandOf(problem).filter((pool) => pool.applicants === 0 && pool.places > 0 && pool.spill === null);
  const names = empty.map((pool) => named(pool.name));
  if (names.length === 0) return [];
  return [{ text: `Nobody has applied to ${listed(names, 10)}, so those places will stay empty.`, isWarning: true }];
}

export function placementPreview(problem: PlacementProblem): Odds {
  return {
    sections: () => [
      { text: identifiersLine(problem), isOfNames: true },
      ...(problem.pools.length > 1 ? [{ text: "The pools:", table: poolsTable(problem) }] : []),
      ...unwantedPools(problem),
      chancesSection(problem),
    ],
    json() {
      const { groups, trials } = chancesOf(problem);
      return {
        pools: demandOf(problem),
        trials,
        chances: groups.map(({ pools, wins, tries, ...group }) => ({
          pools: pools.map((pool) => poolName(problem, pool)),
          ...group,
          chance: tries === 0 ? null : formatFraction({ numerator: BigInt(wins), denominator: BigInt(tries) }),
        })),
      };
    },
  };
}
