import type { SharesProblem } from "../../../shared/kinds/shares/expected.ts";
import type { SharesOutcome } from "../../../shared/kinds/shares/rules.ts";
import { formatFraction } from "../../../shared/lottery/fraction.ts";
import { unitTicket } from "../../../shared/lottery/rounding.ts";
import { counted, grouped } from "../../../shared/text.ts";
import { percent } from "../../wording/figures.ts";
import { hashLines } from "../../wording/hashes.ts";
import { chanceSentence, resultSentence } from "../apportionment/cases.ts";
import type { Drawn, EntryCases, ResultCases, Working } from "../view.ts";
import { groupTicketLines, sharesStretches, stretchWords } from "./explain.ts";
import { heldAt, pathText, promised, type SharesOdds, seatsOfMembers, sharesOdds, type UnitShare } from "./odds.ts";

/** One unit's or one candidate's case, before the draw and after it. */

function boundsText({ minimum, maximum }: UnitShare): string {
  if (maximum === null) return minimum > 0 ? ` It must get at least ${counted(minimum, "seat")}.` : "";
  if (minimum === maximum) return "";
  return ` It may get ${minimum > 0 ? `from ${grouped(minimum)} to` : "at most"} ${counted(maximum, "seat")}.`;
}

function sampleChance({ expected, sure }: UnitShare): string {
  if (sure > 0n) return "It is certain to be selected.";
  if (expected.numerator === 0n) return "It has no chance of being selected.";
  return `The chance of being selected is ${percent(expected)}.`;
}

export function sharesEntries(problem: SharesProblem): EntryCases {
  const odds = sharesOdds(problem);
  return {
    entry(row) {
      const unit = odds.unit(row);
      const group = odds.levels > 0 ? ` in ${pathText(unit.groups)}` : "";
      const size = odds.hasSizes ? ` (${problem.measure}: ${grouped(unit.size)})` : "";
      return `${unit.name} is entered${group}${size}.${odds.isSample ? "" : boundsText(unit)}`;
    },
    chance: (row) => (odds.isSample ? sampleChance : chanceSentence)(odds.unit(row)),
  };
}

function sampleSentence({ seats, units }: SharesProblem, { name, expected, sure }: UnitShare, won: number): string {
  const among = `${counted(seats, "was", "were")} selected from ${counted(units.length, "candidate")}`;
  if (sure > 0n) return `${name} was selected, and was certain to be. In all, ${among}.`;
  const chance = expected.numerator === 0n ? "It had no chance" : `The chance was ${percent(expected)}`;
  return `${name} was ${won > 0 ? "selected" : "not selected"}. ${chance}. In all, ${among}.`;
}

function seatsSentence(unit: UnitShare, seats: number): string {
  const bound = heldAt(unit);
  return bound ? `${unit.name} has ${counted(seats, "seat")}, which is its ${bound}.` : resultSentence(unit, seats);
}

function sentenceOf(problem: SharesProblem, odds: SharesOdds, row: number, seats: number): string {
  return odds.isSample ? sampleSentence(problem, odds.unit(row), seats) : seatsSentence(odds.unit(row), seats);
}

function workingOf(problem: SharesProblem, odds: SharesOdds, drawn: Drawn<SharesOutcome>, row: number): Working {
  const { seed, outcome } = drawn;
  const { groups, maximum, minimum, name, size, quota, expected } = odds.unit(row);
  const own = odds.groups().filter(({ path }) => path.every((each, level) => each === groups[level]));
  const groupLines = own.map((group) => {
    const got = seatsOfMembers(group, (index) => outcome.units[index]?.seats as number);
    return `${pathText(group.path)} was promised ${promised(group)}, and got ${grouped(got)}.`;
  });
  for (const stretch of sharesStretches(problem, odds, seed)) {
    if (stretch.index !== row) continue;
    const [position, seats] = [stretch.position + 1, stretch.seats];
    const figures = { quota: formatFraction(quota), expected: formatFraction(expected) };
    return {
      data: { name, groups, size, minimum, maximum, ...figures, ticket: unitTicket(seed, name), position, seats },
      lines: [
        sentenceOf(problem, odds, row, seats),
        `Its size is ${grouped(size)} (${problem.measure}), its minimum ${minimum} and its maximum ${maximum ?? "none"}.`,
        ...groupTicketLines(seed, groups, []),
        `${odds.levels > 0 ? "After its groups', its own" : "Its"} ticket puts it at position ${grouped(position)} of ${grouped(odds.length)}:`,
        ...hashLines("ticket", seed, name),
        `${odds.isSample ? "Its stretch" : "Its share"}: ${stretchWords(stretch, odds.isSample)}.`,
        ...groupLines,
      ],
    };
  }
  throw new RangeError(`The problem has no unit ${row}.`);
}

export function sharesResults(problem: SharesProblem, drawn: Drawn<SharesOutcome>): ResultCases {
  const odds = sharesOdds(problem);
  const seatsOf = (row: number): number => drawn.outcome.units[row]?.seats as number;
  const resultOf = (seats: number): string =>
    odds.isSample ? (seats > 0 ? "selected" : "not selected") : counted(seats, "seat");
  return {
    sentence: (row) => sentenceOf(problem, odds, row, seatsOf(row)),
    fields: (row) => ({ result: resultOf(seatsOf(row)), pool: "", position: null }),
    working: (row) => workingOf(problem, odds, drawn, row),
  };
}
