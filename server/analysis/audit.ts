import { formatFraction, fractionalPart, shareAt } from "../../shared/lottery/fraction.ts";
import type { Exact } from "./exact.ts";
import { openUnits, sureSeats } from "./outcomes.ts";
import { binomialTest, widestPassingGap } from "./statistics.ts";
import type { Subject } from "./subjects.ts";
import { trialSeed } from "./trials.ts";

/** Draws many times, and sets each unit's luck against its odds. */

/** At most this share of audits fail a fair scheme, however many units there are. */
export const LEVEL = 0.001;

interface UnitAudit {
  name: string;
  sure: number;
  /** Of one more seat. */
  chance: Exact;
  /** The draws in which it got one more. */
  wins: number;
  /** Two-sided and binomial, before the correction. It is 0 if the unit ever got seats that its odds rule out. */
  pValue: number;
}

export interface Audit {
  verdict: "pass" | "fail";
  /** The least of the units' p-values, times the number of units left to chance (Bonferroni), and at most 1. */
  pValue: number;
  /** A frequency further than this from its odds always fails. A pass says nothing of much smaller errors. */
  tolerance: number;
  /** The units that fail by themselves. */
  failed: string[];
  note: string | null;
  units: UnitAudit[];
}

export function audit(
  units: readonly { name: string }[],
  subject: Subject,
  { draws, seed }: { draws: number; seed: string },
  observe: (seats: readonly number[]) => void,
): Audit {
  const sure = sureSeats(subject.expected);
  const wins = units.map(() => 0);
  const strayed = new Set<number>();
  for (let draw = 1; draw <= draws; draw++) {
    const seats = subject.draw(trialSeed(seed, draw));
    sure.forEach((least, index) => {
      if (seats[index] === least + 1) wins[index] = (wins[index] as number) + 1;
      else if (seats[index] !== least) strayed.add(index);
    });
    observe(seats);
  }

  const audited = units.map(({ name }, index): UnitAudit => {
    const chance = fractionalPart(shareAt(subject.expected, index));
    const won = wins[index] as number;
    const pValue = strayed.has(index)
      ? 0
      : chance.numerator > 0n
        ? binomialTest(won, draws, chance)
        : Number(won === 0);
    return { name, sure: sure[index] as number, chance: formatFraction(chance), wins: won, pValue };
  });
  const tests = Math.max(1, openUnits(subject.expected).length);
  const failed = audited.filter(({ pValue }) => pValue * tests < LEVEL).map(({ name }) => name);
  return {
    verdict: failed.length > 0 ? "fail" : "pass",
    pValue: audited.reduce((least, { pValue }) => Math.min(least, pValue * tests), 1),
    tolerance: widestPassingGap(draws, LEVEL / tests),
    failed,
    note: subject.note,
    units: audited,
  };
}
