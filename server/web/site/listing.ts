import { LRUCache } from "lru-cache";
import { kindOf, type Outcome, type Problem } from "../../../shared/kinds/registry.ts";
import { ascending } from "../../../shared/lottery/order.ts";
import { viewOf } from "../../../verifier/kinds/registry.ts";
import type { Drawn } from "../../../verifier/kinds/view.ts";
import { type Account, type Places, stepId } from "../../kinds/pages.ts";
import { pagesOf } from "../../kinds/registry.ts";
import type { Ledger, StoredDraw } from "../../ledger/ledger.ts";
import { nameKey } from "./assets/name-key.js";
import { range } from "./parts.tsx";

/** A draw's rows, worked out once for all its pages. */

export const ROWS_PER_PAGE = 500;
/** The search fetches this many names at a time. */
export const NAMES_PER_PART = 20_000;

export interface Listing extends Account {
  /** What one row is, such as "unit". */
  readonly noun: string;
  /** The rows in name order, and each row's place in that order. */
  readonly byName: readonly number[];
  readonly ranks: Int32Array;
  /** Whether the public names are all numbers or codes, so that a person's own name cannot be among them. */
  readonly isNumbered: boolean;
  /** One row's result in words or, while there is none, its entry and its chances. */
  caseOf(name: string): string;
}

function casesOf(problem: Problem, drawn: Drawn<Outcome> | null): (name: string) => string {
  const rows = new Map(
    kindOf(problem)
      .rows(problem)
      .map(({ name }, row) => [name, row]),
  );
  const rowOf = (name: string): number => rows.get(name) as number;
  if (drawn) {
    const results = viewOf(problem).results(problem, drawn);
    return (name) => results.sentence(rowOf(name));
  }
  const entries = viewOf(problem).entries(problem);
  return (name) => `${entries.entry(rowOf(name))} ${entries.chance(rowOf(name))}`;
}

function nameOrder(names: readonly string[]): number[] {
  // The name itself settles a tie, so that a row keeps its place when the result comes.
  const keys = names.map((name) => `${nameKey(name)} ${name}`);
  return range(0, names.length).sort((a, b) => ascending(keys[a] as string, keys[b] as string));
}

/** Room for the largest draw that there can be, beside some small ones. */
const recent = new LRUCache<string, Listing>({
  max: 32,
  maxSize: 2_200_000,
  sizeCalculation: ({ names }) => names.length + 1,
});

/** What a listing follows from: the problem and, once there is one, the seed. */
export function listingKey({ announcement, end }: StoredDraw): string {
  return end?.type === "result" ? `${announcement.problem} ${end.seed}` : announcement.problem;
}

export function listingOf(ledger: Ledger, draw: StoredDraw): Listing {
  const known = recent.get(listingKey(draw));
  if (known) return known;
  const [problem, outcome] = [draw.problem(), ledger.outcome(draw)];
  const drawn = draw.end?.type === "result" && outcome ? { seed: draw.end.seed, outcome } : null;
  const account = pagesOf(problem.kind).account(problem, drawn);
  const byName = nameOrder(account.names);
  const ranks = new Int32Array(byName.length);
  byName.forEach((row, rank) => {
    ranks[row] = rank;
  });
  let cases: Listing["caseOf"] | undefined;
  const listing: Listing = {
    ...account,
    noun: viewOf(problem).noun(problem),
    byName,
    ranks,
    isNumbered: kindOf(problem)
      .rows(problem)
      .every(({ name, seal }) => seal || /\d/.test(name)),
    caseOf(name) {
      cases ??= casesOf(problem, drawn);
      return cases(name);
    },
  };
  recent.set(listingKey(draw), listing);
  return listing;
}

/** How many pages each of a draw's further lists has. A draw that fits on its own page has none. */
export interface Extent {
  readonly names: number;
  readonly order: number;
  readonly find: number;
}

/** How many positions the drawn order has. It is never fewer than the names. */
export function positionsIn({ names, sequence }: Listing): number {
  return sequence?.length ?? names.length;
}

export function extentOf(listing: Listing): Extent {
  const { names, sequence } = listing;
  if (positionsIn(listing) <= ROWS_PER_PAGE) return { names: 0, order: 0, find: 0 };
  return {
    names: Math.ceil(names.length / ROWS_PER_PAGE),
    order: sequence ? Math.ceil(positionsIn(listing) / ROWS_PER_PAGE) : 0,
    find: Math.ceil(names.length / NAMES_PER_PART),
  };
}

/** `toDraw` is the way from the page that is being made to the draw's own. */
export function placesIn(listing: Listing, toDraw: string): Places {
  const isPaged = extentOf(listing).names > 0;
  return {
    rowId: (row) => `row-${(listing.ranks[row] as number) + 1}`,
    stepHref: (position) =>
      `${isPaged ? `${toDraw}order/${Math.floor(position / ROWS_PER_PAGE) + 1}/` : ""}#${stepId(position)}`,
  };
}

export function nameAt({ names, byName }: Listing, rank: number): string {
  return names[byName[rank] as number] as string;
}

/** Pages count from 1. */
export function boundsOf({ names }: Listing, page: number, size = ROWS_PER_PAGE): [start: number, end: number] {
  return [(page - 1) * size, Math.min(names.length, page * size)];
}
