import { existsSync } from "node:fs";
import { pathsIn } from "../../ledger/paths.ts";
import { noticeLink } from "../../receipts/links.ts";
import type { View } from "./view.tsx";

/**
 * The draw's signed link, which gives the verifier the key and the announcement's hash. `root` is the way to the site's
 * root. Once the draw has ended the link is marked, so that nobody is asked whether they held this one beforehand.
 *
 * It is null for a copy of the ledger that has no private key, such as an auditor's, whose pages then do without it.
 */
export function siteNoticeLink({ site: { ledger }, draw }: View, root: string): string | null {
  if (!existsSync(pathsIn(ledger.dir).key)) return null;
  return noticeLink(ledger, draw, root) + (draw.end ? "&offered=after" : "");
}
