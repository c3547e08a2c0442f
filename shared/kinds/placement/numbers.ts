import { taggedHash } from "../../crypto/hash.ts";
import { ticketOrder } from "../../lottery/order.ts";
import { type Application, type Applications, applicationsWith } from "./applications.ts";
import { Drum } from "./drum.ts";
import type { PlacementProblem } from "./problem.ts";

/** Lottery numbers, and the order that they give a pool (protocol §3). All of a placement's chance is in this file. */

export interface Randomness {
  /** Which ball, from 0 to `balls` − 1, is the kth to come out of a drum. */
  ball(drum: number, k: number, balls: number): number;
  /** In hex. It orders the members of a family who share one number. */
  ticket(name: string): string;
}

export function randomnessOf(seed: string): Randomness {
  return {
    ball: (drum, k, balls) => Number(BigInt(`0x${taggedHash("ball", seed, drum, k)}`) % BigInt(balls)),
    ticket: (name) => taggedHash("ticket", seed, name),
  };
}

function inTicketOrder(applications: readonly Application[], { ticket }: Randomness): readonly Application[] {
  const isOneApplicant = applications.every(({ index }) => index === applications[0]?.index);
  if (isOneApplicant) return applications;
  const tickets = applications.map(({ applicant }) => ticket(applicant.name));
  return ticketOrder(tickets).map((at) => applications[at] as Application);
}

/**
 * Empties every drum. The owner of the kth ball gets the number k, and joins the line at each of their pools.
 * Returns those lines, which are therefore in the order of number, and then of ticket.
 */
export function drawNumbers(
  { pools }: PlacementProblem,
  { drums }: Applications,
  randomness: Randomness,
): Application[][] {
  const lines = pools.map((): Application[] => []);
  for (const [drumNumber, { weights, firsts }] of drums) {
    const drum = new Drum(weights);
    const owners = weights.map((_, at) => drum.take(randomness.ball(drumNumber, at + 1, drum.balls)));
    for (let k = 1; k <= owners.length; k++) {
      const owner = firsts[owners[k - 1] as number] as Application;
      for (const application of inTicketOrder(applicationsWith(owner), randomness)) {
        application.number = k;
        lines[application.pool]?.push(application);
      }
    }
  }
  return lines;
}

/** A pool's order: its line, taken one tier at a time from the lowest. Within a tier, the line's order stands. */
export function byTier<Item extends { readonly tier: number }>(line: readonly Item[]): Item[] {
  const tiers = new Map<number, Item[]>();
  for (const item of line) {
    const sameTier = tiers.get(item.tier);
    if (sameTier) sameTier.push(item);
    else tiers.set(item.tier, [item]);
  }
  const inOrder: Item[] = [];
  for (const [, items] of [...tiers].sort(([a], [b]) => a - b)) for (const item of items) inOrder.push(item);
  return inOrder;
}

/** Somebody on one of a pool's lists. Their `tier` is the one that counted, which their family may have lifted. */
export type Listed = Pick<Application, "applicant" | "index" | "tier" | "number">;

export interface PoolResult {
  /** With any that spilled into it. */
  readonly places: number;
  readonly placed: readonly Listed[];
  readonly waiting: readonly Listed[];
  /** Those whose family did not fit, under `skip`. It only serves to explain a result. */
  readonly passedOver: readonly Listed[];
}
