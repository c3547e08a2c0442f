import { type Choice, LIMITS, type Pool } from "../../../shared/kinds/placement/problem.ts";
import { counted, grouped, quote } from "../../../shared/text.ts";
import { phrase, setting } from "../../phrase.ts";
import type { NamedRow, Table } from "../../tables/form.ts";
import { type Group, readGroups, refuseUnmet, requireUsableNames } from "./groups.ts";
import { parseReserve, reservedOf } from "./option-values.ts";
import type { PlacementOptions } from "./options.ts";
import type { Offer } from "./places.ts";
import type { Priorities } from "./priorities.ts";
import type { Wish } from "./wishes.ts";

/** From the office's pools to the problem's: each reserved part of one becomes a pool of its own. */

export interface Pools {
  readonly pools: Pool[];
  readonly tiers: string[];
  /** The choices that wishes stand for: the open part of each pool, and the reserved parts that go with it. */
  choicesFor(wishes: readonly Wish[]): Choice[];
}

/** The open part of an offer, or the part that is reserved for a group. */
interface Part {
  readonly name: string;
  readonly places: number;
  readonly group: Group | null;
}

function partsOf(offer: Offer, groups: readonly Group[], options: PlacementOptions, { findings }: Table): Part[] {
  const where = offer.name === null ? "" : ` in ${quote(offer.name)}`;
  const reserved = (options.reserve ?? []).flatMap((written, at): Part[] => {
    const group = groups[at] as Group;
    const places = reservedOf(parseReserve(written), offer.places, options.reserveRounding);
    if (places > 0) return [{ name: `${offer.name ?? "Reserved places"}, ${group.name}`, places, group }];
    findings.notice(
      "nothing-reserved",
      phrase`${setting("reserve", quote(written))} comes to no place${where}.`,
      written,
    );
    return [];
  });
  const taken = reserved.reduce((total, part) => total + part.places, 0);
  if (taken > offer.places) {
    findings.fault({
      code: "too-many-reserved",
      cause: `${counted(taken, "place is", "places are")} reserved${where}, out of ${grouped(offer.places)}.`,
      remedy: phrase`Reserve fewer, or give ${setting("reserve")} as a percentage, which follows each pool's size.`,
      option: "reserve",
    });
  }
  const name = offer.name ?? (reserved.length > 0 ? "Open places" : "All places");
  const open = { name, places: Math.max(0, offer.places - taken), group: null };
  return options.reserveLast ? [open, ...reserved] : [...reserved, open];
}

/** Under `by-choice`, those outside a group list its reserved places too, at a second set of tiers behind the first. */
function withOutsiders({ names, last }: Priorities): string[] {
  if (last === 1) return ["Everyone", "Outside the reserved group"];
  if (2 * last > LIMITS.tiers) return [...names];
  const own = names.length > 0 ? names : Array.from({ length: last }, (_, at) => `Priority ${at + 1}`);
  return [...own, ...own.map((name) => `${name}, outside the reserved group`)];
}

export function readPools(
  table: Table,
  rows: readonly NamedRow[],
  offers: readonly Offer[],
  priorities: Priorities,
  options: PlacementOptions & { readonly isByChoice: boolean },
): Pools {
  const { reserve = [], reserveName, reserveLast, freshNumbers, isByChoice } = options;
  const groups = readGroups(table, rows, offers, "reserve", reserve.map(parseReserve), reserveName);
  for (const [at, group] of groups.entries())
    if (!group.isMet) refuseUnmet(table, "reserve", reserve[at] as string, group);

  const parts = offers.map((offer) => partsOf(offer, groups, options, table));
  const spills = !isByChoice && !reserveLast;
  const pools = parts
    .flatMap((own) =>
      own.map(({ name, places, group }) => ({
        name,
        places,
        spill: group && spills ? (own.at(-1) as Part).name : null,
      })),
    )
    .map((pool, at) => ({ drum: freshNumbers ? at + 1 : 1, ...pool }));
  const hasReserved = pools.length > offers.length;
  const tiers = isByChoice && hasReserved ? withOutsiders(priorities) : [...priorities.names];
  if (hasReserved)
    requireUsableNames(
      table,
      "reserveName",
      pools.map(({ name }) => name),
    );
  if (tiers.length > priorities.names.length) requireUsableNames(table, "priorityName", tiers);

  function choicesAt(tier: number, wish: Wish): Choice[] {
    return (parts[wish.offer] as Part[]).flatMap(({ name, group }) => {
      if (!group || group.has(wish)) return { pool: name, tier };
      return isByChoice ? { pool: name, tier: tier + priorities.last } : [];
    });
  }

  // Applicants who are alike share one list of choices, which saves a large draw much time and memory.
  const known = offers.map(() => new Map<number | string, Choice[]>());
  function choicesFor(wish: Wish): Choice[] {
    const tier = priorities.tierOf(wish);
    const key = groups.length === 0 ? tier : `${tier} ${groups.map((group) => group.has(wish))}`;
    const lists = known[wish.offer] as Map<number | string, Choice[]>;
    if (!lists.has(key)) lists.set(key, choicesAt(tier, wish));
    return lists.get(key) as Choice[];
  }

  return {
    pools,
    tiers,
    choicesFor: (wishes) =>
      wishes.length === 1 ? choicesFor(wishes[0] as Wish) : ([] as Choice[]).concat(...wishes.map(choicesFor)),
  };
}
