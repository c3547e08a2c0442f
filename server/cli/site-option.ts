import { InvalidArgumentError, Option } from "commander";
import { parseBaseUrl } from "../../verifier/http/request.ts";
import type { Context } from "../context.ts";
import { settingsOf } from "../ledger/settings.ts";
import { defaultBaseUrl } from "../web/site/resource.ts";

/** The address that a notice's or a receipt's link starts with. */

export interface SiteOptions {
  readonly url?: string;
}

export function siteOption(): Option {
  return new Option(
    "--url <url>",
    "the public site's address, for links (default: the one in allot settings)",
  ).argParser((text) => {
    const url = parseBaseUrl(text);
    if (url === null)
      throw new InvalidArgumentError("It must be like https://draws.example.org/, with no password, ? or #.");
    return `${url}/`;
  });
}

/** With `mustWork`, as for links that are about to be sent out, the official is told if the address is only a guess. */
export function siteFor({ ledger, notify }: Context, options: SiteOptions, mustWork = false): string {
  const known = options.url ?? settingsOf(ledger).url;
  if (known === null && mustWork) {
    notify(
      `The links start with ${defaultBaseUrl(ledger)}, from the ledger's origin. If the site is elsewhere, give --url, or save it with allot settings --url.`,
    );
  }
  return known ?? defaultBaseUrl(ledger);
}
