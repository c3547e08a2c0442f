import type { Makeup, Pool } from "./pool.ts";

/**
 * Finds panels by swapping one seat at a time. A broken limit costs more the longer it stays broken, and a swap is not
 * undone at once. This proves nothing when it fails, but it is hundreds of times faster than an integer program.
 */

/** A limit, as it stands during a search. The caller may narrow `least` and `most`. */
export class Tally {
  least = 0;
  most = 0;
  seats = 0;
  penalty = 0.5;
  /** What one more seat, or one fewer, does to the penalties. */
  addCost = 0.5;
  dropCost = 0.5;

  price(): void {
    this.addCost = this.seats >= this.most ? this.penalty : this.seats < this.least ? -this.penalty : 0;
    this.dropCost = this.seats <= this.least ? this.penalty : this.seats > this.most ? -this.penalty : 0;
  }

  get broken(): boolean {
    return this.seats < this.least || this.seats > this.most;
  }
}

/** A profile, as it stands during a search. The caller sets `gain`, and may narrow `least` and `most`. */
export interface Candidate {
  readonly index: number;
  readonly tallies: readonly Tally[];
  gain: number;
  least: number;
  most: number;
  seats: number;
  /** The swap after which it may be added, or dropped, again. */
  addAfter: number;
  dropAfter: number;
}

export interface SearchOptions {
  readonly swaps: number;
  /** How much less each further seat of one profile gains. */
  readonly decline?: number;
  /** Where to start. Otherwise it is the profiles with the highest gains. */
  readonly from?: Makeup;
}

/** A fixed sequence of numbers in [0, 1), by Marsaglia's xorshift. It shapes the list, and has no part in the draw. */
function sequence(): () => number {
  let state = 0x2545f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

const FIRST_PENALTY = 0.6;
const PENALTY_STEP = 0.25;

export class Search {
  readonly tallies: readonly Tally[];
  readonly candidates: readonly Candidate[];
  readonly random = sequence();
  readonly #pool: Pool;
  #seated: Candidate[] = [];
  #broken = new Set<Tally>();
  #decline = 0;

  constructor(pool: Pool) {
    this.#pool = pool;
    this.tallies = pool.limits.map(() => new Tally());
    this.candidates = pool.profiles.map(({ limits }, index) => {
      const tallies = limits.map((limit) => this.tallies[limit] as Tally);
      return { index, tallies, gain: 0.5, least: 0, most: 0, seats: 0, addAfter: 0, dropAfter: 0 };
    });
    this.reset();
  }

  /** Takes the pool's own bounds again, and gives each profile a gain of about 0 to 1. */
  reset(gainOf: (profile: number) => number = this.random): void {
    this.#pool.limits.forEach(({ least, most }, index) => {
      Object.assign(this.tallies[index] as Tally, { least, most });
    });
    for (const candidate of this.candidates) {
      candidate.least = 0;
      candidate.most = this.#pool.profiles[candidate.index]?.most ?? 0;
      candidate.gain = gainOf(candidate.index);
    }
  }

  /** The first panel that is found. */
  find(options: SearchOptions): Makeup | null {
    for (const makeup of this.panels(options)) return makeup;
    return null;
  }

  /** Every panel that the swaps pass through, some more than once. They tend towards a high gain. */
  *panels({ swaps, decline = 0, from }: SearchOptions): Generator<Makeup> {
    this.#decline = decline;
    const open = this.candidates.filter((candidate) => candidate.most > 0);
    const likely = this.#likeliest(open);
    if (!this.#start(likely, open, from)) return;
    // A handful of profiles is soon exhausted.
    const limit = Math.min(swaps, 2 * open.length * Math.max(10, this.#pool.size));
    for (let swap = 1; swap <= limit; swap++) {
      if (this.#broken.size === 0) {
        yield this.#seated.map((candidate) => candidate.index).sort((a, b) => a - b);
        for (const tally of this.tallies) this.#setPenalty(tally, tally.penalty * 0.7);
      }
      for (const tally of this.#broken) this.#setPenalty(tally, tally.penalty + PENALTY_STEP);
      if (swap % 50 === 0) for (const tally of this.tallies) this.#setPenalty(tally, tally.penalty * 0.8);
      // Somebody unlikely may be the only one who mends a limit, so now and then everybody is looked at.
      this.#swap(swap, swap % 8 === 0 ? open : likely);
    }
  }

  /** The candidates with the highest gains, best first: a few times as many as there are seats. */
  #likeliest(open: readonly Candidate[]): Candidate[] {
    const wanted = 3 * this.#pool.size + 150;
    const gains = new Float64Array(open.map((candidate) => candidate.gain)).sort();
    const threshold = gains[gains.length - wanted] ?? Number.NEGATIVE_INFINITY;
    return open.filter((candidate) => candidate.gain >= threshold).sort((a, b) => b.gain - a.gain);
  }

  /** Fills the panel, and says whether the profiles' own bounds let it be filled. */
  #start(likely: readonly Candidate[], open: readonly Candidate[], from: Makeup | undefined): boolean {
    const { size } = this.#pool;
    this.#seated = [];
    this.#broken.clear();
    for (const tally of this.tallies) {
      tally.seats = 0;
      this.#setPenalty(tally, FIRST_PENALTY);
      if (tally.broken) this.#broken.add(tally);
    }
    for (const candidate of this.candidates) {
      candidate.seats = candidate.addAfter = candidate.dropAfter = 0;
      if (candidate.least > candidate.most) return false;
      while (candidate.seats < candidate.least) this.#add(candidate);
    }
    if (this.#seated.length > size) return false;

    const offers: { candidate: Candidate; gain: number }[] = [];
    if (from) {
      for (const index of from) offers.push({ candidate: this.candidates[index] as Candidate, gain: 0 });
    } else {
      for (const candidate of likely) {
        for (let seat = candidate.seats; seat < candidate.most; seat++) {
          const gain = candidate.gain - this.#decline * seat;
          if (this.#decline === 0 || gain > -1) offers.push({ candidate, gain });
        }
      }
      offers.sort((a, b) => b.gain - a.gain);
    }
    for (const { candidate } of offers) {
      if (this.#seated.length === size) break;
      const fits = candidate.seats < candidate.most && candidate.tallies.every((tally) => tally.seats < tally.most);
      if (fits) this.#add(candidate);
    }
    while (this.#seated.length < size) {
      const best = this.#bestToAdd(likely, 1) ?? this.#bestToAdd(open, 1);
      if (!best) return false;
      this.#add(best);
    }
    return true;
  }

  #swap(swap: number, among: readonly Candidate[]): void {
    // Either half may go first: adding first mends a limit that is short, and dropping first one that is over.
    if (this.random() < 0.5) {
      const dropped = this.#bestToDrop(swap);
      if (!dropped) return;
      this.#drop(dropped);
      dropped.addAfter = swap + 1 + Math.floor(this.random() * 5);
      const added = this.#bestToAdd(among, swap) ?? dropped;
      this.#add(added);
      added.dropAfter = swap + Math.floor(this.random() * 3);
    } else {
      const added = this.#bestToAdd(among, swap);
      if (!added) return;
      this.#add(added);
      added.dropAfter = swap + Math.floor(this.random() * 3);
      const dropped = this.#bestToDrop(swap) ?? added;
      this.#drop(dropped);
      dropped.addAfter = swap + 1 + Math.floor(this.random() * 5);
    }
  }

  #bestToAdd(among: readonly Candidate[], swap: number): Candidate | undefined {
    let best: Candidate | undefined;
    let highest = Number.NEGATIVE_INFINITY;
    for (const candidate of among) {
      if (candidate.seats >= candidate.most || candidate.addAfter >= swap) continue;
      let worth = candidate.gain - this.#decline * candidate.seats;
      for (const tally of candidate.tallies) worth -= tally.addCost;
      if (worth > highest) {
        best = candidate;
        highest = worth;
      }
    }
    return best;
  }

  #bestToDrop(swap: number): Candidate | undefined {
    let best: Candidate | undefined;
    let lowest = Number.POSITIVE_INFINITY;
    for (const candidate of this.#seated) {
      if (candidate.seats <= candidate.least || candidate.dropAfter >= swap) continue;
      let worth = candidate.gain - this.#decline * (candidate.seats - 1);
      for (const tally of candidate.tallies) worth += tally.dropCost;
      if (worth < lowest) {
        best = candidate;
        lowest = worth;
      }
    }
    return best;
  }

  #add(candidate: Candidate): void {
    this.#seated.push(candidate);
    this.#count(candidate, 1);
  }

  #drop(candidate: Candidate): void {
    this.#seated.splice(this.#seated.indexOf(candidate), 1);
    this.#count(candidate, -1);
  }

  #count(candidate: Candidate, change: number): void {
    candidate.seats += change;
    for (const tally of candidate.tallies) {
      const wasBroken = tally.broken;
      tally.seats += change;
      tally.price();
      if (tally.broken === wasBroken) continue;
      if (wasBroken) this.#broken.delete(tally);
      else this.#broken.add(tally);
    }
  }

  #setPenalty(tally: Tally, penalty: number): void {
    tally.penalty = penalty;
    tally.price();
  }
}
