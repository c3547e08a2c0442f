import { sealedRowsOf } from "../../shared/kinds/registry.ts";
import type { Opening } from "../../shared/kinds/seals.ts";
import type { ResultFields } from "../../verifier/kinds/view.ts";
import { Ledger } from "../ledger/ledger.ts";
import { checkedSettings, settingsOf } from "../ledger/settings.ts";
import { defaultBaseUrl } from "../web/site/resource.ts";
import { linkSigner } from "./links.ts";
import { receiptsOf } from "./receipts.ts";

/** The work of the library's `signLinks`. */
export function linksIn(
  dir: string,
  id: string,
  url: string | undefined,
): { notice: string; receipts: (Opening & { link: string; outcome: ResultFields | null })[] } {
  const ledger = Ledger.open(dir);
  try {
    const site = checkedSettings({ url }).url ?? settingsOf(ledger).url ?? defaultBaseUrl(ledger);
    const draw = ledger.draw(id);
    const notice = linkSigner(ledger, draw, site)(null);
    if (sealedRowsOf(draw.problem()).length === 0) return { notice, receipts: [] };
    const { each, results } = receiptsOf(ledger, id, site);
    const receipts = Array.from(each(), ({ name, details, salt, link, row }) => ({
      name,
      details,
      salt,
      link,
      outcome: results?.fields(row) ?? null,
    }));
    return { notice, receipts };
  } finally {
    ledger.close();
  }
}
