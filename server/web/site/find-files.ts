import { type DrawState, warningOf } from "./draw-state.ts";
import { boundsOf, extentOf, type Listing, NAMES_PER_PART, nameAt, ROWS_PER_PAGE } from "./listing.ts";
import { range } from "./parts.tsx";

/** What `assets/lookup.js` reads to find a name and its case. Each is null if the draw has no such file. */

function namesIn(listing: Listing, part: number): string[] {
  return range(...boundsOf(listing, part, NAMES_PER_PART)).map((rank) => nameAt(listing, rank));
}

/** A sentence may be read far from the draw's page, so it carries with it what would change its meaning. */
function casesIn(listing: Listing, state: DrawState, page: number): string[] {
  const { status } = state;
  const replaced = warningOf(state, "replaced") ? " Another draw has replaced this one." : "";
  return range(...boundsOf(listing, page)).map((rank) => {
    const name = nameAt(listing, rank);
    if (status === "cancelled") return `${name} was entered, but the draw was cancelled and has no result.${replaced}`;
    return `${listing.caseOf(name)}${status === "open" ? " The draw has not been made yet." : ""}${replaced}`;
  });
}

/** The first name of each part. A short draw's names and cases are in this file too, and it has no others. */
export function findIndex(listing: Listing, state: DrawState): string {
  const parts = extentOf(listing).find;
  return JSON.stringify({
    firsts: range(0, Math.max(1, parts)).map((each) => nameAt(listing, each * NAMES_PER_PART)),
    namesPerPart: NAMES_PER_PART,
    rowsPerPage: ROWS_PER_PAGE,
    isNumbered: listing.isNumbered,
    ...(parts === 0 && { names: namesIn(listing, 1), cases: casesIn(listing, state, 1) }),
  });
}

/** The names in order, in parts. */
export function findPart(listing: Listing, part: number): string | null {
  return part > extentOf(listing).find ? null : JSON.stringify(namesIn(listing, part));
}

/** The cases of the names on one page of the index of names. */
export function casesPage(listing: Listing, state: DrawState, page: number): string | null {
  return page > extentOf(listing).names ? null : JSON.stringify(casesIn(listing, state, page));
}
