import { type ApportionmentProblem, quotasOf } from "../../../shared/kinds/apportionment/expected.ts";
import type { ApportionmentOutcome } from "../../../shared/kinds/apportionment/rules.ts";
import { formatDecimal, formatFraction, shareAt } from "../../../shared/lottery/fraction.ts";
import { unitTicket } from "../../../shared/lottery/rounding.ts";
import { counted, grouped } from "../../../shared/text.ts";
import { percent } from "../../wording/figures.ts";
import { hashLines } from "../../wording/hashes.ts";
import { stretchSentence } from "../stretches.ts";
import type { Drawn, EntryCases, ResultCases, Working } from "../view.ts";
import { apportionmentOdds, type UnitOdds } from "./odds.ts";
import { stretchesOf } from "./stretches.ts";

/** One unit's case, before the draw and after it. */

type Stake = Pick<UnitOdds, "name" | "sure" | "chance">;

export function chanceSentence({ sure, chance }: Stake): string {
  if (chance.numerator === 0n) return `It gets ${counted(sure, "seat")}, whatever is drawn.`;
  if (sure === 0n) return `Its chance of a seat is ${percent(chance)}.`;
  return `It is sure of ${counted(sure, "seat")}, and its chance of one more is ${percent(chance)}.`;
}

export function unitEntries(problem: ApportionmentProblem): EntryCases {
  const odds = apportionmentOdds(problem);
  return {
    entry(row) {
      const { name, population, quota } = odds.unit(row);
      return `${name} is entered with a population of ${grouped(population)}, which gives it a quota of ${formatDecimal(quota, 3)} seats.`;
    },
    chance: (row) => chanceSentence(odds.unit(row)),
  };
}

export function resultSentence({ name, sure, chance }: Stake, seats: number): string {
  if (chance.numerator === 0n) return `${name} has ${counted(seats, "seat")}, with nothing left to chance.`;
  const stake =
    sure === 0n
      ? `${name}’s chance of a seat was ${percent(chance)}.`
      : `${name} was sure of ${counted(sure, "seat")}, and its chance of one more was ${percent(chance)}.`;
  return `${stake} It ${seats > sure ? "won that seat" : "missed"}, and has ${seats === 0 ? "no seat" : counted(seats, "seat")}.`;
}

function workingOf(problem: ApportionmentProblem, seed: string, index: number): Working {
  for (const stretch of stretchesOf(problem, seed)) {
    if (stretch.index !== index) continue;
    const { unit, seats, position, expected } = stretch;
    const quota = shareAt(quotasOf(problem), index);
    const ticket = unitTicket(seed, unit.name);
    return {
      data: {
        ...unit,
        quota: formatFraction(quota),
        expected: formatFraction(expected),
        ticket,
        position: position + 1,
        seats,
      },
      lines: [
        `${unit.name} has ${counted(seats, "seat")}: population ${grouped(unit.population)}, minimum ${unit.minimum}, quota ${formatDecimal(quota, 6)}.`,
        `Its ticket puts it at position ${grouped(position + 1)} of ${grouped(problem.units.length)}:`,
        ...hashLines("ticket", seed, unit.name),
        `Its share: ${stretchSentence(stretch)}.`,
      ],
    };
  }
  throw new RangeError(`The problem has no unit ${index}.`);
}

export function unitResults(
  problem: ApportionmentProblem,
  { seed, outcome }: Drawn<ApportionmentOutcome>,
): ResultCases {
  const odds = apportionmentOdds(problem);
  const seatsOf = (row: number): number => outcome.units[row]?.seats as number;
  return {
    sentence: (row) => resultSentence(odds.unit(row), seatsOf(row)),
    fields: (row) => ({ result: counted(seatsOf(row), "seat"), pool: "", position: null }),
    working: (row) => workingOf(problem, seed, row),
  };
}
