/**
 * The five divisor methods of the paper's §5, Table 2. A unit of π people that holds b seats claims one more
 * with strength π/δ(b), and the strongest claims win.
 *
 *   Adams  δ = b     Dean  δ = 2b(b+1)/(2b+1)     Hill  δ = √(b(b+1))     Webster  δ = b + ½     Jefferson  δ = b + 1
 */
export type DivisorMethod = "adams" | "dean" | "hill" | "webster" | "jefferson";

/** One side of π/δ(b) > π′/δ(b′), cleared of fractions and roots. `other` is b′. */
function side(method: DivisorMethod, people: number, held: number, other: number): number {
  switch (method) {
    case "adams":
      return people * other;
    case "dean":
      return people * (2 * held + 1) * other * (other + 1);
    case "hill":
      return people * people * other * (other + 1);
    case "webster":
      return people * (2 * other + 1);
    case "jefferson":
      return people * (other + 1);
  }
}

/** `side`, at any size. */
function bigSide(method: DivisorMethod, people: bigint, held: bigint, other: bigint): bigint {
  switch (method) {
    case "adams":
      return people * other;
    case "dean":
      return people * (2n * held + 1n) * other * (other + 1n);
    case "hill":
      return people * people * other * (other + 1n);
    case "webster":
      return people * (2n * other + 1n);
    case "jefferson":
      return people * (other + 1n);
  }
}

/**
 * Positive when the first claim is the stronger, and 0 in a tie. Exact. Both populations are positive.
 *
 * Where δ(0) = 0 every claim to a first seat is infinite. They rank by population, as they do for any δ(0) > 0.
 */
export function compareClaims(
  method: DivisorMethod,
  people: number,
  held: number,
  otherPeople: number,
  otherHeld: number,
): number {
  if (held === otherHeld) return Math.sign(people - otherPeople);
  const mine = side(method, people, held, otherHeld);
  const theirs = side(method, otherPeople, otherHeld, held);
  // A side only adds and multiplies whole numbers. A step is rounded only above 2^53, and no later step brings it
  // back below, unless a factor is 0 and the product is rightly 0. So a side that ends below 2^53 is exact.
  if (mine <= Number.MAX_SAFE_INTEGER && theirs <= Number.MAX_SAFE_INTEGER) return Math.sign(mine - theirs);
  const gap =
    bigSide(method, BigInt(people), BigInt(held), BigInt(otherHeld)) -
    bigSide(method, BigInt(otherPeople), BigInt(otherHeld), BigInt(held));
  return gap > 0n ? 1 : gap < 0n ? -1 : 0;
}

/** Roughly the seats of a unit whose λ-quota is `share`. In floating point: good for a guess and nothing more. */
export function roughSeats(method: DivisorMethod, share: number): number {
  switch (method) {
    case "adams":
      return Math.ceil(share);
    case "dean":
      return Math.ceil((share - 1 + Math.sqrt(share * share + 1)) / 2);
    case "hill":
      return Math.ceil(Math.sqrt(share * share + 0.25) - 0.5);
    case "webster":
      return Math.floor(share + 0.5);
    case "jefferson":
      return Math.floor(share);
  }
}
