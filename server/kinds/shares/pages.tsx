import type { VNode } from "preact";
import * as z from "zod/mini";
import type { SharesProblem } from "../../../shared/kinds/shares/expected.ts";
import { type SharesOutcome, sharesSchema } from "../../../shared/kinds/shares/rules.ts";
import { formatDecimal } from "../../../shared/lottery/fraction.ts";
import { uniformOf } from "../../../shared/lottery/rounding.ts";
import { name, whole } from "../../../shared/shapes.ts";
import { counted, grouped } from "../../../shared/text.ts";
import { pathText, type SharesOdds, sharesOdds } from "../../../verifier/kinds/shares/odds.ts";
import { boundSentences } from "../../../verifier/kinds/shares/preview.ts";
import { sharesView } from "../../../verifier/kinds/shares/view.ts";
import type { Drawn } from "../../../verifier/kinds/view.ts";
import { percent } from "../../../verifier/wording/figures.ts";
import { range } from "../../web/site/parts.tsx";
import { chancesChart } from "../apportionment/chart.tsx";
import { barChart, type Chart, MOST_BARS } from "../chart.tsx";
import type { Account, KindPages } from "../pages.ts";
import { approximately } from "../ruler/ink.ts";
import { rulerChart } from "../ruler/ruler.tsx";
import { rulerSequence } from "../ruler/sequence.tsx";
import { bracketedSteps } from "./steps.ts";
import { GroupTable, UnitTable } from "./tables.tsx";

const MOST_SELECTED_NAMED = 1_000;

interface MethodProps {
  readonly problem: SharesProblem;
  readonly odds: SharesOdds;
  readonly seed: string | null;
}

function Method({ problem, odds, seed }: MethodProps): VNode {
  const [first, ...more] = sharesView.rules(problem);
  const who = odds.isSample ? "candidates" : "units";
  return (
    <>
      <p>{first}</p>
      <ol class="steps">
        <li>{[...more, ...boundSentences(odds)].join(" ")}</li>
        <li>
          {odds.levels > 0
            ? `The seed shuffles the groups, and the ${who} inside each, so that a group’s members stay side by side. It also picks`
            : `The seed puts the ${who} in a random order, and picks`}{" "}
          a starting point <strong>U</strong> between 0 and 1{seed && `: here ${formatDecimal(uniformOf(seed), 6)}`}.
        </li>
        <li>
          From U, the {odds.isSample ? "chances" : "fractions"} are laid end to end along a ruler. A{" "}
          {odds.isSample ? "candidate" : "unit"} whose stretch covers a <strong>whole number</strong>{" "}
          {odds.isSample ? "is selected" : "gets one more seat"}.
          {odds.levels > 0 &&
            " A group’s members make one long stretch. Wherever it lies, the whole numbers that it covers are as many as its length, rounded down or up."}
        </li>
      </ol>
    </>
  );
}

function sampleChart(odds: SharesOdds): Chart {
  const bars = range(0, Math.min(odds.length, MOST_BARS)).map((row) => {
    const { name, expected } = odds.unit(row);
    return { label: name, filled: approximately(expected), whole: 1, text: percent(expected) };
  });
  return barChart("The chance of being selected", bars, odds.length);
}

function announced(problem: SharesProblem, odds: SharesOdds): Account {
  const { seats, units } = problem;
  return {
    names: units.map((unit) => unit.name),
    lead: odds.isSample
      ? `A draw to select ${grouped(seats)} of ${counted(units.length, "candidate")}.`
      : `A draw to share ${counted(seats, "seat")} among ${counted(units.length, "unit")}.`,
    overview: <GroupTable problem={problem} odds={odds} result={null} />,
    table: (rows, places) => <UnitTable problem={problem} odds={odds} result={null} rows={rows} places={places} />,
    sequence: null,
    method: <Method problem={problem} odds={odds} seed={null} />,
    certified: null,
    chart: () => (odds.isSample ? sampleChart(odds) : chancesChart(odds)),
  };
}

function Selected({ names }: { names: readonly string[] }): VNode {
  return (
    <>
      <h3>Selected</h3>
      <ul class="selected">
        {names.slice(0, MOST_SELECTED_NAMED).map((each) => (
          <li key={each}>{each}</li>
        ))}
      </ul>
      {names.length > MOST_SELECTED_NAMED && (
        <p class="hint">
          These are the first {grouped(MOST_SELECTED_NAMED)} of {grouped(names.length)}. The{" "}
          <a href="outcome.csv">result as CSV</a> has them all.
        </p>
      )}
    </>
  );
}

function drawnLead({ seats, units }: SharesProblem, odds: SharesOdds): string {
  const { numerators, denominator } = odds.expected;
  const settled = numerators.reduce((total, numerator) => total + Number(numerator / denominator), 0);
  const parts = `${grouped(settled)} settled by the announced figures, and ${grouped(seats - settled)} by lot`;
  if (!odds.isSample) {
    return `${counted(seats, "seat was", "seats were")} shared among ${counted(units.length, "unit")}: ${parts}.`;
  }
  const selected = `${grouped(seats)} of ${counted(units.length, "candidate")} ${seats === 1 ? "was" : "were"} selected`;
  return settled > 0 ? `${selected}: ${parts}.` : `${selected} by lot.`;
}

function drawn(problem: SharesProblem, odds: SharesOdds, { seed, outcome: { units } }: Drawn<SharesOutcome>): Account {
  const { isSample } = odds;
  const { positions, step } = bracketedSteps(problem, odds, seed);
  const result = { positions, seatsOf: (row: number): number => units[row]?.seats as number };
  const certified = range(0, units.length).filter((row) => !isSample || result.seatsOf(row) > 0);
  return {
    names: units.map((unit) => unit.name),
    lead: drawnLead(problem, odds),
    overview: (
      <>
        {isSample && <Selected names={certified.map((row) => units[row]?.name as string)} />}
        <GroupTable problem={problem} odds={odds} result={result} />
      </>
    ),
    table: (rows, places) => <UnitTable problem={problem} odds={odds} result={result} rows={rows} places={places} />,
    sequence: rulerSequence(step, isSample),
    method: <Method problem={problem} odds={odds} seed={seed} />,
    chart: () => rulerChart(odds.length, step, isSample),
    certified: {
      title: isSample ? "Selected" : "Seats",
      length: certified.length,
      line(at) {
        const row = certified[at] as number;
        const { name, groups } = odds.unit(row);
        return [name, isSample ? pathText(groups) : grouped(result.seatsOf(row))];
      },
    },
  };
}

export const sharesPages: KindPages<SharesProblem, SharesOutcome> = {
  account(problem, result) {
    const odds = sharesOdds(problem);
    return result ? drawn(problem, odds, result) : announced(problem, odds);
  },
  problemSchema: sharesSchema,
  outcomeSchema: z.object({ kind: z.literal("shares"), units: z.array(z.object({ name, seats: whole() })) }),
};
