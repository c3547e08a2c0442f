import type { ApportionmentProblem } from "../../../shared/kinds/apportionment/expected.ts";
import { formatDecimal, formatFraction, formatPercent } from "../../../shared/lottery/fraction.ts";
import { counted } from "../../../shared/text.ts";
import type { Odds, Section, Table } from "../view.ts";
import { type ApportionmentOdds, apportionmentOdds } from "./odds.ts";
import type { Shortfall, Shortfalls } from "./shortfall.ts";

/** Every unit's chances, and under the rule `equal` who may fall below lower quota. */

function shortfallSection({ units, bound, isExact }: Shortfalls): Section {
  const table = {
    columns: ["name", "lower quota", "expected", "chance of fewer"],
    nameColumn: 0,
    length: units.length,
    row(index: number): (string | bigint)[] {
      const { name, lowerQuota, expected, chance } = units[index] as Shortfall;
      return [name, lowerQuota, formatDecimal(expected, 4), formatPercent(chance)];
    },
  };
  const isSure = units.some(({ chance }) => chance.numerator === chance.denominator);
  const anybody = "The chance that anybody falls below lower quota";
  let verdict = `${anybody} is ${isExact ? "exactly" : "at most"} ${formatPercent(bound)} (Grimmett's bound 4.4).`;
  if (isSure) verdict = "Somebody is certain to fall below lower quota.";
  else if (bound.numerator >= bound.denominator) {
    verdict = `${anybody} may be 100%: Grimmett's bound 4.4 comes to ${formatDecimal(bound, 3)}.`;
  }
  const text = `Under the rule equal, ${counted(units.length, "unit")} may fall below lower quota:`;
  return { text, table, note: verdict, isWarning: true };
}

function oddsTable(odds: ApportionmentOdds): Table {
  return {
    columns: ["name", "population", "minimum", "quota", "sure seats", "chance of one more"],
    nameColumn: 0,
    length: odds.length,
    row(index) {
      const { name, population, minimum, quota, sure, chance } = odds.unit(index);
      return [name, population, minimum, formatDecimal(quota, 4), sure, formatPercent(chance)];
    },
  };
}

function oddsJson(odds: ApportionmentOdds): object {
  const units = Array.from({ length: odds.length }, (_, index) => {
    const { name, quota, expected, sure } = odds.unit(index);
    return { name, quota: formatFraction(quota), expected: formatFraction(expected), sure: Number(sure) };
  });
  if (!odds.shortfalls) return { units };
  const belowQuota = odds.shortfalls.units.map(({ name, lowerQuota, chance }) => ({
    name,
    lowerQuota: Number(lowerQuota),
    chance: formatFraction(chance),
  }));
  return { units, belowQuota, bound: formatFraction(odds.shortfalls.bound) };
}

export function apportionmentPreview(problem: ApportionmentProblem): Odds {
  const odds = apportionmentOdds(problem);
  return {
    sections: () => [{ table: oddsTable(odds) }, ...(odds.shortfalls ? [shortfallSection(odds.shortfalls)] : [])],
    json: () => oddsJson(odds),
  };
}
