import { resolve } from "node:path";
import { notABaseUrl, parseBaseUrl } from "../../verifier/http/request.ts";
import { UsageError } from "../faults.ts";
import type { Ledger } from "./ledger.ts";

/** The published sites that the ledger is compared with before it signs. */

/** A site's one spelling: a URL without its final slash, or a folder's full path. */
export function siteLocation(typed: string): string {
  const location = typed.includes("://") ? parseBaseUrl(typed) : resolve(typed);
  if (location === null) throw new UsageError(notABaseUrl(typed));
  return location;
}

export function sitesOf({ store }: Ledger): string[] {
  return store.column("SELECT location FROM sites ORDER BY location");
}

export function addSite({ store }: Ledger, location: string): void {
  store.run("INSERT OR IGNORE INTO sites VALUES (?)", location);
}

export function removeSite({ store }: Ledger, location: string): void {
  store.run("DELETE FROM sites WHERE location = ?", location);
}
