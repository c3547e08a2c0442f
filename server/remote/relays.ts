import { setTimeout as sleep } from "node:timers/promises";
import { beaconHolds } from "../../shared/beacon/bls.ts";
import type { Round } from "../../shared/beacon/drand.ts";
import { isObject } from "../../shared/shapes.ts";
import { NetworkError, requestText } from "../../verifier/http/request.ts";
import { Refusal } from "../faults.ts";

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

type Answer = { readonly signature: string } | { readonly why: string };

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
    const { status, text } = await requestText(url, ms, { signal });
    if (status === 200) return readBeacon(round, text);
    return { why: `${status === 404 || status === 425 ? "it does not have the round" : "it failed"} (HTTP ${status})` };
  } catch (error) {
    if (error instanceof NetworkError) return error;
    throw error;
  }
}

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
      const answer = await ask(relay + path, round, patience.requestMs, signal);
      if ("signature" in answer) return answer.signature;
      failures.set(relay, `  ${relay}: ${answer.why}`);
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
