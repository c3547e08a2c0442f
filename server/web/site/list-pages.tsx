import type { ComponentChildren, VNode } from "preact";
import { counted, grouped } from "../../../shared/text.ts";
import { boundsOf, extentOf, type Listing, nameAt, placesIn, positionsIn, ROWS_PER_PAGE } from "./listing.ts";
import { range } from "./parts.tsx";
import { publicPage } from "./public-page.tsx";
import { Search, type View } from "./view.tsx";
import { Badges, Warnings } from "./warnings.tsx";

/** The further pages of a long draw. They count from 1, and each is null if the draw has no such page. */

function nameSpan(listing: Listing, page: number): VNode {
  const [start, end] = boundsOf(listing, page);
  return (
    <>
      <bdi>{nameAt(listing, start)}</bdi> <i>to</i> <bdi>{nameAt(listing, end - 1)}</bdi>
    </>
  );
}

function positionsOn(listing: Listing, page: number): [start: number, end: number] {
  return [(page - 1) * ROWS_PER_PAGE, Math.min(positionsIn(listing), page * ROWS_PER_PAGE)];
}

function positionSpan(listing: Listing, page: number): string {
  const [start, end] = positionsOn(listing, page);
  return listing.sequence?.span?.(start, end) ?? `Positions ${grouped(start + 1)} to ${grouped(end)}`;
}

function subPage(view: View, title: string, toDraw: string, content: ComponentChildren): string {
  const { site, state, listing } = view;
  const root = `${toDraw}../../`;
  return publicPage(
    site,
    `${title} · ${state.title}`,
    root,
    <>
      <p class="kicker">
        <Badges state={state} /> <a href={toDraw}>{state.title}</a>
      </p>
      <h1>{title}</h1>
      <Warnings state={state} root={root} />
      <p>
        This page comes from the office. The draw’s page says <a href={`${toDraw}#trust`}>how to check it</a> and{" "}
        <a href={`${toDraw}#why`}>how the draw works</a>.
      </p>
      <Search listing={listing} toDraw={toDraw} />
      {content}
    </>,
  );
}

function Paged({ page, pages, children }: { page: number; pages: number; children: ComponentChildren }): VNode {
  const pager = (label: string): VNode => (
    <nav class="pager" aria-label={label}>
      <a href="../">All {grouped(pages)} pages</a>
      {page > 1 && (
        <a href={`../${page - 1}/`} rel="prev">
          Previous page
        </a>
      )}
      {page < pages && (
        <a href={`../${page + 1}/`} rel="next">
          Next page
        </a>
      )}
    </nav>
  );
  return (
    <>
      {pager("Pages")}
      {children}
      {pager("Pages, again")}
    </>
  );
}

function Ranges({ pages, label }: { pages: number; label: (page: number) => ComponentChildren }): VNode {
  return (
    <ol class="ranges">
      {range(1, pages + 1).map((page) => (
        <li key={page}>
          <a href={`${page}/`}>{label(page)}</a>
        </li>
      ))}
    </ol>
  );
}

/** Page null is the index. */
export function namesPage(view: View, page: number | null): string | null {
  const { listing } = view;
  const pages = extentOf(listing).names;
  if ((page ?? 1) > pages) return null;
  if (page === null) {
    const index = (
      <>
        <p>
          The {counted(listing.names.length, listing.noun)} are in name order, letter by letter, with numbers in order
          of size. Capitals, accents, spaces and punctuation do not count.
        </p>
        <Ranges pages={pages} label={(each) => nameSpan(listing, each)} />
      </>
    );
    return subPage(view, "Index of names", "../", index);
  }
  const table = listing.table(listing.byName.slice(...boundsOf(listing, page)), placesIn(listing, "../../"));
  return subPage(
    view,
    `By name, page ${grouped(page)}`,
    "../../",
    <Paged page={page} pages={pages}>
      {table}
    </Paged>,
  );
}

export function orderPage(view: View, page: number | null): string | null {
  const { listing } = view;
  const { sequence } = listing;
  const pages = extentOf(listing).order;
  if (!sequence || (page ?? 1) > pages) return null;
  if (page === null)
    return subPage(view, sequence.title, "../", <Ranges pages={pages} label={(each) => positionSpan(listing, each)} />);
  return subPage(
    view,
    `${sequence.title}, ${sequence.span ? `page ${grouped(page)}` : positionSpan(listing, page).toLowerCase()}`,
    "../../",
    <Paged page={page} pages={pages}>
      {sequence.show(...positionsOn(listing, page), placesIn(listing, "../../"))}
    </Paged>,
  );
}
