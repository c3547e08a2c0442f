import { groupedOrder } from "../../../shared/kinds/shares/draw.ts";
import { gammaOf, type SharesProblem, type SharesUnit } from "../../../shared/kinds/shares/expected.ts";
import { formatDecimal, formatFraction } from "../../../shared/lottery/fraction.ts";
import { hashLines } from "../../wording/hashes.ts";
import { explainUniform, type Stretch, stretchesAlong, stretchSentence } from "../stretches.ts";
import { pathText, type SharesOdds, sharesOdds } from "./odds.ts";

export function sharesStretches({ units }: SharesProblem, odds: SharesOdds, seed: string): Generator<Stretch> {
  return stretchesAlong(odds.expected, groupedOrder(units, seed), seed);
}

/** A unit's stretch of the running sum, and what follows from it. */
export function stretchWords(stretch: Stretch, isSample: boolean): string {
  if (!isSample) return stretchSentence(stretch);
  const { expected, from, to, holds, seats } = stretch;
  if (expected.numerator % expected.denominator === 0n) {
    return seats > 0 ? "chance 1, so it is selected whatever is drawn" : "chance 0, so it is never selected";
  }
  return (
    `chance ${formatDecimal(expected, 6)} (${formatFraction(expected)}); the sum runs from ${formatDecimal(from, 6)} to ` +
    `${formatDecimal(to, 6)} and holds ${holds ?? "no whole number"}, so it is ${seats > 0 ? "selected" : "not selected"}`
  );
}

/** The tickets of a unit's groups, from the first level at which they are not those of the unit before it. */
export function* groupTicketLines(
  seed: string,
  groups: readonly string[],
  before: readonly string[],
): Generator<string> {
  const first = groups.findIndex((name, level) => name !== before[level]);
  for (let level = first; first >= 0 && level < groups.length; level++) {
    const path = groups.slice(0, level + 1);
    yield `The group ${pathText(path)} has this ticket:`;
    yield* hashLines("group", seed, ...path);
  }
}

export function* explainShares(problem: SharesProblem, seed: string): Generator<string> {
  const odds = sharesOdds(problem);
  const gamma = formatFraction(gammaOf(problem));
  yield* explainUniform(seed);
  yield odds.isSample
    ? `A candidate's chance is its size times ${gamma}, but no less than its minimum and no more than its maximum. That factor makes the chances add up to ${problem.seats}.`
    : `A unit's expected seats are its size times ${gamma}, but no less than its minimum and no more than its maximum. That factor makes them add up to ${problem.seats}.`;
  const order =
    odds.levels > 0
      ? "Take the widest groups by ascending ticket, then the groups inside each, then each group's members."
      : "Take them by ascending ticket.";
  yield odds.isSample
    ? `${order} Starting from U, add each chance that is below 1. A candidate whose stretch of the sum holds a whole number is selected.`
    : `${order} Starting from U, add each unit's fraction of a seat. A unit whose stretch of the sum holds a whole number gets one more seat.`;
  let before: readonly string[] = [];
  for (const stretch of sharesStretches(problem, odds, seed)) {
    const { groups, name } = problem.units[stretch.index] as SharesUnit;
    const opening = [...groupTicketLines(seed, groups, before)];
    if (opening.length > 0) yield* ["", ...opening];
    yield "";
    yield* hashLines("ticket", seed, name);
    yield `${stretch.position + 1}. ${name}: ${stretchWords(stretch, odds.isSample)}`;
    before = groups;
  }
}
