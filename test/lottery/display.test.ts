import { expect, test } from "vitest";
import { sha256 } from "../../shared/crypto/hash.ts";
import { lowestTicket } from "../../shared/kinds/ranking/rules.ts";
import { isNewerProblem, kindOf } from "../../shared/kinds/registry.ts";
import { formatDecimal, formatPercent, fractionalPart, sumOf } from "../../shared/lottery/fraction.ts";
import { viewOf } from "../../verifier/kinds/registry.ts";
import { rowsOf } from "../../verifier/wording/csv.ts";
import { problemOf } from "../support/forge.ts";

/** What people are told about a result. */

const entrants = [10, 2, 9].map((tier, index) => ({ name: `A-${index}`, tier, weight: 1 }));
const RANKING = { entrants, kind: "ranking", winners: 2 };
const SEATS = problemOf([2, 1], 1);

function shown(problem, outcome) {
  const table = viewOf(problem).resultTable(problem, outcome);
  return { names: table.columns[table.nameColumn], rows: [...rowsOf(table)] };
}

test("a ranking's table gives each position its tier, and only the first win", () => {
  expect(shown(RANKING, kindOf(RANKING).draw(RANKING, sha256("")))).toEqual({
    names: "identifier",
    rows: [
      [1, "A-1", 2, "won"],
      [2, "A-2", 9, "won"],
      [3, "A-0", 10, "waiting"],
    ],
  });
});

test("an apportionment's table gives each unit its quota and its seats", () => {
  expect(shown(SEATS, { units: [{ seats: 0 }, { seats: 1 }] })).toEqual({
    names: "name",
    rows: [
      ["unit 1", 2, 0, "0.6667", 0],
      ["unit 2", 1, 0, "0.3333", 1],
    ],
  });
});

test("the lowest ticket comes with its own number", () => {
  const tickets = [1, 2, 3].map((number) => sha256(`allot/v1/ticket\nseed\nA\n${number}\n`));
  for (const weight of [1, 2, 3]) {
    const [ticket] = tickets.slice(0, weight).sort();
    expect(lowestTicket("seed", { name: "A", tier: 1, weight })).toEqual({
      ticket,
      number: tickets.indexOf(ticket) + 1,
    });
  }
});

test("a false outcome is disputed where it first goes wrong, whatever stands there", () => {
  const dispute = (units) => kindOf(SEATS).dispute({ units }, { units: [{ name: "A", seats: 0 }] });
  expect([[null], [{ name: "A", seats: 1 }], [{ name: "A", seats: 2 }]].map(dispute)).toEqual([
    "A is not in its place in the outcome.",
    "A is given 1 seat; the seed gives 0.",
    "A is given 2 seats; the seed gives 0.",
  ]);
});

test("only a kind or a rule that is unknown text is newer", () => {
  const known = [null, {}, { kind: 1 }, SEATS, { ...SEATS, rule: 1 }, RANKING, { ...RANKING, rule: "later" }];
  expect(known.filter(isNewerProblem)).toEqual([]);
  expect([{ kind: "later" }, { ...SEATS, rule: "later" }].map(isNewerProblem)).toEqual([true, true]);
});

test("a half is rounded up, and anything less down", () => {
  const of = (numerator: number, denominator: number) => ({
    numerator: BigInt(numerator),
    denominator: BigInt(denominator),
  });
  expect([of(125, 1000), of(1249, 10_000)].map((each) => formatDecimal(each, 2))).toEqual(["0.13", "0.12"]);
  expect([of(1235, 10_000), of(12_349, 100_000), of(9997, 100_000)].map((each) => formatPercent(each))).toEqual([
    "12.4%",
    "12.3%",
    "10.0%",
  ]);
  expect(formatPercent(of(12_335, 100_000), 2)).toBe("12.34%");
  expect(fractionalPart(of(7, 3))).toEqual(of(1, 3));
});

test("a sum stays exact past 2^53", () => {
  const most = Number.MAX_SAFE_INTEGER;
  const values = [1, most, most - 1, 1, 1, 0, most, 2];
  expect(sumOf(values, (value) => value)).toBe(3n * BigInt(most) + 4n);
});
