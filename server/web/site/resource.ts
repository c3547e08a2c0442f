import type { Ledger } from "../../ledger/ledger.ts";

/** All that the public site's bytes depend on. */
export interface Site {
  readonly ledger: Ledger;
  /** Unix seconds. */
  readonly now: number;
  /** The site's public address, ending in a slash. Links are relative: it is for QR codes, commands and the feed. */
  readonly baseUrl: string;
}

export type Body = Iterable<string | Uint8Array>;

export interface Resource {
  readonly contentType: string;
  /** `immutable` bytes never change. `short` ones may change with the next entry. */
  readonly caching: "immutable" | "short";
  /** Letters and digits that differ whenever the bytes do. */
  readonly version: string;
  /** Does the work. Null for a page past the end of a draw's list, which only the work can tell. */
  body(): Body | null;
}

/** A ledger's origin is by convention its address. */
export function defaultBaseUrl(ledger: Ledger): string {
  return `https://${ledger.key.name}/`;
}
