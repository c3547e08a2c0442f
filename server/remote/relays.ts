import { setTimeout as sleep } from "node:timers/promises";
import { beaconHolds } from "../../shared/beacon/bls.ts";
import type { Round } from "../../shared/beacon/drand.ts";
import { isObject } from "../../shared/shapes.ts";
import { NetworkError, requestText } from "../../verifier/http/request.ts";
import { systemClock } from "../context.ts";
import { Refusal } from "../faults.ts";
import { secondsToWait } from "./retry-after.ts";

/** Getting one round of drand. A relay is not trusted: all that counts is a signature that holds for that round. */

interface Patience {
  /** For one request. A relay may hold a request until its round is out. */
  readonly requestMs: number;
  /** The pause before each further turn through the relays. */
  readonly pausesMs: readonly number[];
  /** No further turn starts after this long. */
  readonly giveUpMs: number;
}

const PATIENCE: Patience = { requestMs: 6_000, pausesMs: [1_000, 2_000, 4_000], giveUpMs: 20_000 };

export interface Asking {
  readonly relays?: readonly string[];
  readonly signal?: AbortSignal;
  readonly patience?: Patience;
}

type Answer = { readonly signature: string } | { readonly why: string; readonly retryAfter?: string };

function readBeacon(round: Round, text: string): Answer {
  let beacon: unknown;
  try {
    beacon = JSON.parse(text);
  } catch {
    return { why: text === "" ? "its reply was empty" : "its reply was not JSON" };
  }
  if (!isObject(beacon) || typeof beacon.signature !== "string") return { why: "its reply held no signature" };
  const { signature } = beacon;
  return beaconHolds({ round, signature }) ? { signature } : { why: "its signature does not hold for this round" };
}

async function ask(url: string, round: Round, ms: number, signal?: AbortSignal): Promise<Answer> {
  try {
    const { status, retryAfter, text } = await requestText(url, ms, { signal });
    if (status === 200) return readBeacon(round, text);
    return {
      why: `${status === 404 || status === 425 ? "it does not have the round" : "it failed"} (HTTP ${status})`,
      retryAfter,
    };
  } catch (error) {
    if (error instanceof NetworkError) return error;
    throw error;
  }
}

/**
 * Where a relay has a round. An address that ends in `/v2` or `/v2/chains`, or that goes on to name a chain or a
 * beacon, uses version 2 of drand's HTTP interface. Any other uses version 1.
 */
function roundUrl(relay: string, chainHash: string, round: number): string {
  if (/\/v2\/(chains|beacons)\/[^/]+$/.test(relay)) return `${relay}/rounds/${round}`;
  const root = /^(.*\/\/.+\/v2)(\/chains|\/beacons)?$/.exec(relay)?.[1];
  return root ? `${root}/chains/${chainHash}/rounds/${round}` : `${relay}/${chainHash}/public/${round}`;
}

/** For each relay that has sent Retry-After, when it may be asked again, on the clock of `performance.now()`. */
const waitUntil = new Map<string, number>();

/** The round's signature, verified. `chainHash` is the chain's name at the relays. */
export async function fetchSignature(round: Round, chainHash: string, asking: Asking): Promise<string> {
  const { relays = [], signal, patience = PATIENCE } = asking;
  const path = `/${chainHash}/public/${round.round}`;
  const byHand = `fetch ${path} from a relay on another machine, and give its signature with --drand-signature`;
  if (relays.length === 0) {
    throw new Refusal(
      "no-beacon",
      `No relay is set to ask for drand round ${round.round}. Name one with --relay, or ${byHand}.`,
    );
  }

  const started = performance.now();
  const failures = new Map<string, string>();
  for (const pause of [0, ...patience.pausesMs]) {
    if (performance.now() - started > patience.giveUpMs) break;
    await sleep(pause, undefined, { signal }).catch(() => {}); // Once called off, each request fails at once.
    for (const relay of relays) {
      if (performance.now() < (waitUntil.get(relay) ?? 0)) {
        if (!failures.has(relay)) failures.set(relay, `  ${relay}: it has asked not to be called yet`);
        continue;
      }
      const answer = await ask(roundUrl(relay, chainHash, round.round), round, patience.requestMs, signal);
      if ("signature" in answer) return answer.signature;
      failures.set(relay, `  ${relay}: ${answer.why}`);
      waitUntil.set(relay, performance.now() + 1000 * secondsToWait(answer.retryAfter ?? "", systemClock()));
    }
  }
  throw new Refusal(
    "no-beacon",
    [
      `No relay gave drand round ${round.round}:`,
      ...failures.values(),
      `Nothing was recorded, and no other round will do. Check this machine's clock and try again, or ${byHand}.`,
    ].join("\n"),
  );
}
