import { formatDecimal } from "../../../shared/lottery/fraction.ts";
import { grouped } from "../../../shared/text.ts";
import type { UnitOdds } from "../../../verifier/kinds/apportionment/odds.ts";
import { percent } from "../../../verifier/wording/figures.ts";
import { range } from "../../web/site/parts.tsx";
import { barChart, type Chart, MOST_BARS } from "../chart.tsx";

export function chancesChart(odds: {
  length: number;
  unit(row: number): Pick<UnitOdds, "name" | "sure" | "chance" | "expected">;
}): Chart {
  const bars = range(0, Math.min(odds.length, MOST_BARS)).map((row) => {
    const { name, sure, chance, expected } = odds.unit(row);
    const text = `${grouped(sure)} sure, ${percent(chance)} for one more`;
    return { label: name, filled: Number(sure), whole: Number(formatDecimal(expected, 3)), text };
  });
  return barChart("Sure seats, and the chance of one more", bars, odds.length);
}
