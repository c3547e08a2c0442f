import { Option } from "commander";
import { notABaseUrl, parseBaseUrl } from "../../verifier/http/request.ts";
import { UsageError } from "../faults.ts";
import { repeated } from "./command.ts";

/** Which drand relays a command asks. */

/** In the order of asking. Each has another operator than the one before, so one operator's outage costs one time-out. */
const PUBLIC_RELAYS = [
  "https://api.drand.sh",
  "https://drand.cloudflare.com",
  "https://api2.drand.sh",
  "https://api.drand.secureweb3.com:6875",
  "https://api3.drand.sh",
];

export interface RelayOptions {
  readonly relay?: readonly string[];
}

export function relayOption(): Option {
  return new Option(
    "--relay <url>",
    'a drand relay to ask instead of the public ones (repeatable; or ALLOT_RELAYS, comma-separated; "" for none)',
  ).argParser<string[]>(repeated);
}

/** `--relay`, or else ALLOT_RELAYS, or else the public relays. */
export function relaysFrom({ relay }: RelayOptions, variable = process.env.ALLOT_RELAYS): readonly string[] {
  const listed = relay?.join(",") ?? variable;
  if (listed === undefined) return PUBLIC_RELAYS;
  return listed
    .split(",")
    .filter((text) => text.trim() !== "")
    .map((text) => {
      const url = parseBaseUrl(text);
      if (url === null) throw new UsageError(`In ${relay ? "--relay" : "ALLOT_RELAYS"}, ${notABaseUrl(text)}`);
      return url;
    });
}
