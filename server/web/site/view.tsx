import type { VNode } from "preact";
import type { StoredDraw } from "../../ledger/ledger.ts";
import type { DrawState } from "./draw-state.ts";
import { extentOf, type Listing } from "./listing.ts";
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

/** The script shows the form. Without it, a long list has its index and a short one the browser's own search. */
export function Search({ listing, toDraw }: { listing: Listing; toDraw: string }): VNode {
  return (
    <search>
      <form class="search" data-draw={extentOf(listing).find > 0 ? toDraw : undefined} hidden>
        <label for="wanted">
          {listing.noun === "entrant" ? "Find a name or an application number" : "Find a name"}
        </label>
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
