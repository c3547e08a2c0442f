import type { Opening } from "../../shared/kinds/seals.ts";
import { signLink } from "../../shared/record/link.ts";
import type { Draw } from "../../shared/record/state.ts";
import { FileError } from "../../verifier/files/file-error.ts";
import { Refusal } from "../faults.ts";
import { openSslSigning } from "../ledger/key-file.ts";
import type { Ledger } from "../ledger/ledger.ts";

/**
 * Signs a draw's links: a person's receipt or, for null, the notice. `site` is the public site's address, with a final
 * slash. Ed25519 signatures are deterministic, so a link comes out the same every time that it is made.
 */
export function linkSigner(ledger: Ledger, draw: Draw, site: string): (person: Opening | null) => string {
  const sign = openSslSigning(ledger.signer());
  const common = { draw: draw.announcement.draw, key: ledger.key, announcement: draw.hash };
  return (person) => signLink(site, { ...common, person }, sign);
}

/** The link that everybody may keep. Null in a copy of the ledger that cannot sign, which can still be read. */
export function noticeLink(ledger: Ledger, draw: Draw, site: string): string | null {
  try {
    return linkSigner(ledger, draw, site)(null);
  } catch (error) {
    if (error instanceof FileError || (error instanceof Refusal && error.code === "wrong-key")) return null;
    throw error;
  }
}
