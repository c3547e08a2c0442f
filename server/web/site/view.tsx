import type { VNode } from "preact";
import type { StoredDraw } from "../../ledger/ledger.ts";
import type { DrawState } from "./draw-state.ts";
import type { Listing } from "./listing.ts";
import type { Site } from "./resource.ts";

/** What each of a draw's pages is made from. */
export interface View {
  readonly site: Site;
  readonly draw: StoredDraw;
  readonly state: DrawState;
  readonly listing: Listing;
}

export function addressOf({ site, state }: View): string {
  return `${site.baseUrl}draws/${state.id}/`;
}

/** The script shows the form. Without `toDraw`, it searches every draw that the page lists. */
export function SearchForm({ label, toDraw }: { label: string; toDraw?: string }): VNode {
  return (
    <search>
      <form class="search" data-draw={toDraw} hidden>
        <label for="wanted">{label}</label>
        <div>
          <input id="wanted" name="wanted" type="search" autocomplete="off" spellcheck={false} required />
          <button type="submit">Find</button>
        </div>
        <output />
        <ul />
      </form>
    </search>
  );
}

/** A draw's search, and the card in which the script gives the case of the row that is chosen. */
export function Search({ listing, toDraw }: { listing: Listing; toDraw: string }): VNode {
  return (
    <>
      <SearchForm label={listing.isNumbered ? "Find a number" : "Find a name or a number"} toDraw={toDraw} />
      <aside class="case" data-draw={toDraw} aria-label="The chosen row" hidden>
        <p role="status" />
        <div class="actions">
          <button type="button" class="secondary to-ruler">
            Show it on the ruler
          </button>
          <button type="button" class="secondary close">
            Close
          </button>
        </div>
      </aside>
    </>
  );
}
