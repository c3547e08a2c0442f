/**
 * A drum of balls, counted from 0 through the holders who are still in it (protocol §3).
 *
 * It does what walking along the holders and adding up their balls would do, in log n steps rather than n. It is a
 * Fenwick tree: counting holders from 1, `sums[i]` is the balls of the `i & -i` holders who end with holder i.
 */
export class Drum {
  /** How many balls are still in the drum. */
  balls = 0;
  private readonly weights: readonly number[];
  private readonly sums: number[];

  /** `weights` has each holder's number of balls. */
  constructor(weights: readonly number[]) {
    this.weights = weights;
    this.sums = [0].concat(weights);
    for (const weight of weights) this.balls += weight;
    for (let i = 1; i < this.sums.length; i++) {
      const parent = i + (i & -i);
      if (parent < this.sums.length) this.sums[parent] = (this.sums[parent] as number) + (this.sums[i] as number);
    }
  }

  /** The holder, from 0, who owns this ball. They leave the drum with all their balls. */
  take(ball: number): number {
    const { sums, weights } = this;
    // Pass over the longest run of holders whose balls all come before this one.
    let [passed, rest] = [0, ball];
    for (let step = 1 << (31 - Math.clz32(weights.length)); step > 0; step >>= 1) {
      if (passed + step < sums.length && (sums[passed + step] as number) <= rest) {
        passed += step;
        rest -= sums[passed] as number;
      }
    }
    const weight = weights[passed] as number;
    for (let i = passed + 1; i < sums.length; i += i & -i) sums[i] = (sums[i] as number) - weight;
    this.balls -= weight;
    return passed;
  }
}
