import { formatDecimal } from "../../../shared/lottery/fraction.ts";
import { grouped } from "../../../shared/text.ts";
import type { ApportionmentOdds } from "../../../verifier/kinds/apportionment/odds.ts";
import { percent } from "../../../verifier/wording/figures.ts";
import { range } from "../../web/site/parts.tsx";
import { barChart, type Chart, MOST_BARS } from "../chart.tsx";
import { type Step, wholeRuler } from "./ruler.tsx";

/** The most units that one picture of the ruler holds. */
const MOST_STEPS = 5_000;

export function chancesChart(odds: ApportionmentOdds): Chart {
  const bars = range(0, Math.min(odds.length, MOST_BARS)).map((row) => {
    const { name, sure, chance, expected } = odds.unit(row);
    const text = `${grouped(sure)} sure, ${percent(chance)} for one more`;
    return { label: name, filled: Number(sure), whole: Number(formatDecimal(expected, 3)), text };
  });
  return barChart("Sure seats, and the chance of one more", bars, odds.length);
}

export function rulerChart(length: number, step: (position: number) => Step): Chart {
  const chart = wholeRuler(range(0, Math.min(length, MOST_STEPS)).map(step));
  if (length <= MOST_STEPS) return chart;
  return {
    ...chart,
    caption: `${chart.caption} These are the first ${grouped(MOST_STEPS)} of ${grouped(length)} units.`,
  };
}
