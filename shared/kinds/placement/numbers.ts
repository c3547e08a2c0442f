import { taggedHash } from "../../crypto/hash.ts";
import { ascending } from "../../lottery/order.ts";
import type { Application } from "./applications.ts";
import { Drum } from "./drum.ts";
import type { Families } from "./problem.ts";

/** Lottery numbers, and the order that they give a pool (protocol §3). All of a placement's chance is in this file. */

export interface Randomness {
  /** Which ball, from 0 to `balls` − 1, is the kth to come out of a drum. */
  ball(drum: number, k: number, balls: number): number;
  /** Orders the members of a family who share one number. */
  ticket(name: string): string;
}

export function randomnessOf(seed: string): Randomness {
  const tickets = new Map<string, string>(); // Sorting asks for each one many times.
  return {
    ball: (drum, k, balls) => Number(BigInt(`0x${taggedHash("ball", seed, drum, k)}`) % BigInt(balls)),
    ticket(name) {
      if (!tickets.has(name)) tickets.set(name, taggedHash("ticket", seed, name));
      return tickets.get(name) as string;
    },
  };
}

/** Those who hold balls in one drum, in the order in which they first appear. */
export interface Holders {
  /** Each holder's number of balls. */
  readonly weights: readonly number[];
  /** The holder of each of the drum's applications. */
  readonly holderOf: readonly number[];
}

/** An applicant is one holder, however many of the drum's pools they list. So is a family, if it has one ticket. */
export function holdersOf(inDrum: readonly Application[], families: Families | null): Holders {
  const weights: number[] = [];
  const familyHolders = new Map<number, number>();
  let holder = -1;
  const holderOf = inDrum.map(({ applicant }, at) => {
    if (applicant === inDrum[at - 1]?.applicant) return holder;
    const family = families?.tickets === "one" ? applicant.family : null;
    holder = family === null ? weights.length : (familyHolders.get(family) ?? weights.length);
    if (family !== null) familyHolders.set(family, holder);
    weights[holder] = Math.max(weights[holder] ?? 0, applicant.weight);
    return holder;
  });
  return { weights, holderOf };
}

/** Empties one drum. The owner of the kth ball gets the number k, which is written on their applications. */
export function drawNumbers(
  drumNumber: number,
  inDrum: readonly Application[],
  families: Families | null,
  randomness: Randomness,
): void {
  const { weights, holderOf } = holdersOf(inDrum, families);
  const drum = new Drum(weights);
  const numbers = new Int32Array(weights.length);
  for (let k = 1; k <= weights.length; k++) numbers[drum.take(randomness.ball(drumNumber, k, drum.balls))] = k;
  inDrum.forEach((application, at) => {
    application.number = numbers[holderOf[at] as number] as number;
  });
}

type InOrder = Pick<Application, "applicant" | "tier" | "number">;

/** Compares two who apply to one pool: by tier, then by lottery number, then by ticket. The lower comes first. */
export function poolOrder({ ticket }: Randomness): (a: InOrder, b: InOrder) => number {
  return (a, b) =>
    a.tier - b.tier || a.number - b.number || ascending(ticket(a.applicant.name), ticket(b.applicant.name));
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
