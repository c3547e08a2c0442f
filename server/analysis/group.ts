import { Violation } from "../../shared/faults.ts";
import { formatFraction, type Shares, sum } from "../../shared/lottery/fraction.ts";
import { quote } from "../../shared/text.ts";
import { approximate, type Exact, parseExact } from "./exact.ts";
import { openUnits, sureSeats, type WholeOutcome } from "./outcomes.ts";
import type { SeatsProblem } from "./seats-problem.ts";
import { wilsonInterval } from "./statistics.ts";

/** The lottery promises each unit its odds. What a group gets together has to be worked out. */

export interface GroupChance {
  names: string[];
  atLeast: number;
  /** The group's seats on average. */
  expected: Exact;
  /** It never gets fewer seats than `least` or more than `most`. */
  least: number;
  most: number;
  /** The trial draws in which it reached `atLeast`. */
  reached: number;
  /** Its chance of that: `exact` where there is one, and otherwise the share of the trial draws. */
  chance: number;
  exact: Exact | null;
  /** A 95% interval for a chance that is not exact. */
  interval: [number, number] | null;
}

export interface Group {
  readonly names: string[];
  readonly members: ReadonlySet<number>;
  readonly atLeast: number;
}

/** `atLeast` defaults to a majority of the house. */
export function groupOf(problem: SeatsProblem, names: readonly string[], atLeast?: number): Group {
  const places = new Map(problem.units.map(({ name }, index) => [name, index]));
  const members = names.map((name) => {
    const index = places.get(name);
    if (index !== undefined) return index;
    throw new Violation(
      "unknown-unit",
      `No unit is named ${quote(name)}. Spell each name of the group as the problem does.`,
    );
  });
  return {
    names: [...new Set(names)],
    members: new Set(members),
    atLeast: atLeast ?? Math.floor(problem.seats / 2) + 1,
  };
}

export function seatsOfGroup({ members }: Group, seats: readonly number[]): number {
  let total = 0;
  for (const index of members) total += seats[index] as number;
  return total;
}

export function groupChance(
  group: Group,
  expected: Shares,
  outcomes: readonly WholeOutcome[] | null,
  { reached, draws }: { reached: number; draws: number },
): GroupChance {
  const { names, members, atLeast } = group;
  const { numerators, denominator } = expected;
  const inGroup = (indices: readonly number[]): number => indices.filter((index) => members.has(index)).length;
  const sure = seatsOfGroup(group, sureSeats(expected));
  const open = openUnits(expected);
  const spare = Number(sum(numerators.map((numerator) => numerator % denominator)) / denominator);
  const least = sure + Math.max(0, spare - (open.length - inGroup(open)));
  const most = sure + Math.min(spare, inGroup(open));

  let exact: Exact | null = atLeast <= least ? "1/1" : atLeast > most ? "0/1" : null;
  if (outcomes?.[0]) {
    const enough = outcomes.filter(({ winners }) => sure + inGroup(winners) >= atLeast);
    const numerator = sum(enough.map(({ chance }) => chance.numerator));
    exact = formatFraction({ numerator, denominator: outcomes[0].chance.denominator });
  }
  return {
    names,
    atLeast,
    expected: formatFraction({ numerator: sum(numerators.filter((_, index) => members.has(index))), denominator }),
    least,
    most,
    reached,
    chance: exact ? approximate(parseExact(exact)) : reached / draws,
    exact,
    interval: exact ? null : wilsonInterval(reached, draws),
  };
}
