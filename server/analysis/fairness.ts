import * as z from "zod/mini";
import { Violation } from "../../shared/faults.ts";
import { apportionment } from "../../shared/kinds/apportionment/rules.ts";
import { MAX_ROWS } from "../../shared/kinds/kind.ts";
import { formatFraction } from "../../shared/lottery/fraction.ts";
import { list, name, parseShape, whole } from "../../shared/shapes.ts";
import { type Audit, audit, LEVEL } from "./audit.ts";
import type { Exact } from "./exact.ts";
import { type GroupChance, groupChance, groupOf, seatsOfGroup } from "./group.ts";
import { type GroupRange, groupsOf, groupWatch } from "./group-quotas.ts";
import { exactOutcomes, openUnits, sureSeats } from "./outcomes.ts";
import { parseSeats, type SeatsProblem } from "./seats-problem.ts";
import { CannotRun, SUBJECT_NAMES, SUBJECTS, type SubjectName } from "./subjects.ts";
import { DEFAULT_SEED, repeatsFor, type TrialOptions, trialShape } from "./trials.ts";

/** The fairness audit, with the chances of whole outcomes and of a group. */

export interface FairnessOptions extends TrialOptions {
  /** The unfair schemes to audit too. The lottery always is. */
  subjects?: readonly SubjectName[];
  /** The names of the units in a group. */
  group?: readonly string[];
  /** The seats that the group is to reach; a majority of the house by default. */
  atLeast?: number;
}

/** `note` says why. */
export interface NotRun {
  verdict: "not-run";
  note: string;
}

export interface FairnessReport {
  draws: number;
  seed: string;
  /** A subject fails when its `pValue` is below this. */
  level: number;
  subjects: { lottery: Audit; conditional?: Audit | NotRun; redraw?: Audit | NotRun };
  /**
   * Every outcome of the lottery, the likeliest first: who gets one more seat than they are sure of, the chance,
   * and the trial draws that gave it. Null when more than nine units are left to chance.
   */
  outcomes: { winners: string[]; chance: Exact; drawn: number }[] | null;
  group: GroupChance | null;
  /** Only for a problem with groups of its own: the seats that each of them got in the trial draws. */
  groups?: GroupRange[];
}

const optionsSchema = z.strictObject({
  ...trialShape,
  subjects: z.optional(list(z.enum(SUBJECT_NAMES), 0, 100)),
  group: z.optional(list(name, 1, MAX_ROWS)),
  atLeast: z.optional(whole()),
});

/**
 * What `allot analyze fairness --json` prints. It runs the code of a real draw on seeds made from `seed`.
 * @throws an Error with a `code` if the problem is invalid or infeasible, or an option is invalid.
 */
export function auditFairness(problem: SeatsProblem, options: FairnessOptions = {}): FairnessReport {
  const checked = parseSeats(problem, apportionment.parse);
  parseShape(optionsSchema, options, "the options");
  if (options.atLeast !== undefined && !options.group) {
    throw new Violation("no-group", "In the options, atLeast needs a group to reach that many seats.");
  }
  const { draws = repeatsFor(checked, 20_000, 100), seed = DEFAULT_SEED, onProgress } = options;
  const group = options.group ? groupOf(checked, options.group, options.atLeast) : null;
  const unfair = SUBJECT_NAMES.filter((each) => each !== "lottery" && options.subjects?.includes(each));
  let done = 0;
  const step = (): void => onProgress?.(++done, draws * (1 + unfair.length));

  const subject = SUBJECTS.lottery(checked);
  const outcomes = exactOutcomes(
    subject.expected,
    (index) => (checked.kind === "shares" && checked.units[index]?.groups) || [],
  );
  const watch = groupWatch(groupsOf(checked));
  const [open, sure] = [openUnits(subject.expected), sureSeats(subject.expected)];
  const timesDrawn = new Map<string, number>();
  let reached = 0;
  const lottery = audit(checked.units, subject, { draws, seed }, (seats) => {
    if (group && seatsOfGroup(group, seats) >= group.atLeast) reached++;
    watch.observe(seats);
    if (outcomes) {
      const key = open.filter((index) => seats[index] !== sure[index]).join();
      timesDrawn.set(key, (timesDrawn.get(key) ?? 0) + 1);
    }
    step();
  });

  const groups = watch.ranges();
  if (groups.some(({ kept }) => !kept)) lottery.verdict = "fail";

  const auditUnfair = (each: SubjectName): Audit | NotRun => {
    try {
      return audit(checked.units, SUBJECTS[each](checked), { draws, seed }, step);
    } catch (error) {
      if (error instanceof CannotRun) return { verdict: "not-run", note: error.message };
      throw error;
    }
  };
  return {
    draws,
    seed,
    level: LEVEL,
    subjects: { lottery, ...Object.fromEntries(unfair.map((each) => [each, auditUnfair(each)])) },
    outcomes:
      outcomes?.map(({ winners, chance }) => ({
        winners: winners.map((index) => checked.units[index]?.name as string),
        chance: formatFraction(chance),
        drawn: timesDrawn.get(winners.join()) ?? 0,
      })) ?? null,
    group: group && groupChance(group, subject.expected, outcomes, { reached, draws }),
    ...(groups.length > 0 && { groups }),
  };
}
