import type { VNode } from "preact";
import * as z from "zod/mini";
import type { ApportionmentProblem } from "../../../shared/kinds/apportionment/expected.ts";
import { type ApportionmentOutcome, apportionmentSchema } from "../../../shared/kinds/apportionment/rules.ts";
import { type Fraction, formatDecimal, formatPercent } from "../../../shared/lottery/fraction.ts";
import { uniformOf } from "../../../shared/lottery/rounding.ts";
import { name, whole } from "../../../shared/shapes.ts";
import { counted, grouped, listed } from "../../../shared/text.ts";
import {
  type ApportionmentOdds,
  apportionmentOdds,
  type UnitOdds,
} from "../../../verifier/kinds/apportionment/odds.ts";
import { stretchesOf } from "../../../verifier/kinds/apportionment/stretches.ts";
import { RULE_WORDS } from "../../../verifier/kinds/apportionment/view.ts";
import type { Drawn } from "../../../verifier/kinds/view.ts";
import { allocate, METHOD_NAMES, METHODS, seatRanges } from "../../analysis/fixed.ts";
import { Numbers, range, Table } from "../../web/site/parts.tsx";
import type { Account, KindPages, Places } from "../pages.ts";
import { rulerChart } from "../ruler/ruler.tsx";
import { rulerSequence } from "../ruler/sequence.tsx";
import { decimal, stepsOf } from "../ruler/steps.tsx";
import { chancesChart } from "./chart.tsx";

const SHORTFALLS_NAMED = 10;

function chanceOf({ chance }: UnitOdds): string {
  return chance.numerator === 0n ? "none" : formatPercent(chance);
}

function Shortfalls({ odds: { shortfalls } }: { odds: ApportionmentOdds }): VNode | null {
  if (!shortfalls) return null;
  const { units } = shortfalls;
  const named = units.slice(0, SHORTFALLS_NAMED).map(({ name, chance }) => `${name} (${formatPercent(chance)})`);
  if (units.length > named.length) named.push(`${grouped(units.length - named.length)} more`);
  return (
    <p class="notice warning">
      This rule gives {counted(units.length, "unit")} a chance of fewer seats than the whole part of its quota:{" "}
      {listed(named)}.
    </p>
  );
}

interface MethodProps {
  readonly problem: ApportionmentProblem;
  readonly odds: ApportionmentOdds;
  readonly seed: string | null;
}

function Method({ problem, odds, seed }: MethodProps): VNode {
  const raised = range(0, odds.length).filter((row) => {
    const { quota, minimum } = odds.unit(row);
    return quota.numerator < BigInt(minimum) * quota.denominator;
  }).length;
  return (
    <>
      <ol class="steps">
        <li>
          A unit’s <strong>quota</strong> is its exact share of the {counted(problem.seats, "seat")}, by population.
          {raised > 0 &&
            ` Here the quota of ${counted(raised, "unit")} is below the minimum, and is raised to it. Under the announced rule, ${problem.rule}, ${RULE_WORDS[problem.rule]}. So a unit’s share may be less than its quota.`}
        </li>
        <li>
          Each unit is sure of the whole part of its share. The <strong>fraction</strong> left over is its chance of one
          more seat.
        </li>
        <li>
          The seed puts the units in a random order, and picks a starting point <strong>U</strong> between 0 and 1
          {seed && `: here ${formatDecimal(uniformOf(seed), 6)}`}.
        </li>
        <li>
          From U, the fractions are laid end to end along a ruler. A unit whose stretch covers a{" "}
          <strong>whole number</strong> gets one more seat.
        </li>
      </ol>
      <Shortfalls odds={odds} />
    </>
  );
}

/** A bar to the left or right of a centre line, a whole seat being half the width. */
function Gap({ seats, quota }: { seats: number; quota: Fraction }): VNode {
  const gap = BigInt(seats) * quota.denominator - quota.numerator;
  const size = { numerator: gap < 0n ? -gap : gap, denominator: quota.denominator };
  const width = Math.min(30, Number((size.numerator * 300n) / size.denominator) / 10);
  return (
    <>
      {gap === 0n ? "" : gap < 0n ? "−" : "+"}
      {decimal(size)}
      <svg class="gap" viewBox="-30 0 60 12" aria-hidden="true">
        <rect class={gap < 0n ? "below" : "above"} x={gap < 0n ? -width : 0} y="2" width={width} height="8" />
        <path d="M0 0v12" />
      </svg>
    </>
  );
}

function announced(problem: ApportionmentProblem, odds: ApportionmentOdds): Account {
  return {
    names: problem.units.map((unit) => unit.name),
    lead: `A draw to share ${counted(problem.seats, "seat")} among ${counted(odds.length, "unit")}.`,
    table: (rows, places) => (
      <Table
        label="The units and their odds"
        columns={["Unit", "#Sure seats", "#Chance of one more", "#Quota", "#Population", "#Minimum"]}
      >
        {rows.map((row) => {
          const unit = odds.unit(row);
          const { name, sure, quota, population, minimum } = unit;
          return (
            <tr key={row} id={places.rowId(row)}>
              <th scope="row">{name}</th>
              <Numbers cells={[grouped(sure), chanceOf(unit), decimal(quota), grouped(population), grouped(minimum)]} />
            </tr>
          );
        })}
      </Table>
    ),
    sequence: null,
    method: <Method problem={problem} odds={odds} seed={null} />,
    certified: null,
    chart: () => chancesChart(odds),
  };
}

const RESULT_COLUMNS = ["Unit", "#Seats", "#Quota", "#Seats −\u00a0quota", "#Population"];

function drawn(
  problem: ApportionmentProblem,
  odds: ApportionmentOdds,
  { seed, outcome: { units } }: Drawn<ApportionmentOutcome>,
): Account {
  const { positions, step } = stepsOf(odds, stretchesOf(problem, seed));
  const methods = METHODS.map((method) => seatRanges(allocate(problem, method)));
  const seatsOf = (row: number): number => units[row]?.seats as number;
  const byLot = units.filter(({ seats }, row) => seats > odds.unit(row).sure).length;

  const resultRow = (row: number, places: Places): VNode => {
    const { name, quota, population } = odds.unit(row);
    const seats = seatsOf(row);
    return (
      <tr key={row} id={places.rowId(row)}>
        <th scope="row">
          <a href={places.stepHref(positions[row] as number)}>{name}</a>
        </th>
        <td class="number won">{grouped(seats)}</td>
        <Numbers cells={[decimal(quota), <Gap seats={seats} quota={quota} />, grouped(population)]} />
        {methods.map(({ least, most }, column) => {
          const [low, high] = [least[row] as number, most[row] as number];
          const text = low === high ? grouped(low) : `${grouped(low)} or ${grouped(high)}`;
          return (
            <td key={column} class="number fixed">
              {low === seats && high === seats ? text : <mark>{text}</mark>}
            </td>
          );
        })}
      </tr>
    );
  };
  const groups = (
    <tr class="groups">
      <th scope="colgroup" colspan={RESULT_COLUMNS.length}>
        This draw
      </th>
      <th scope="colgroup" colspan={METHODS.length}>
        For comparison: seats by a fixed method
      </th>
    </tr>
  );

  return {
    names: units.map((unit) => unit.name),
    lead: `${counted(problem.seats, "seat was", "seats were")} shared among ${counted(units.length, "unit")}: ${grouped(problem.seats - byLot)} settled by the announced figures, and ${grouped(byLot)} by lot.`,
    table: (rows, places) => (
      <>
        <Table
          label="The result"
          above={groups}
          columns={[...RESULT_COLUMNS, ...METHODS.map((method) => `#${METHOD_NAMES[method][0]}`)]}
        >
          {rows.map((row) => resultRow(row, places))}
        </Table>
        <p class="hint">
          Each name leads to that unit’s stretch of the ruler. The fixed methods are no part of the result: a figure is
          boxed where it differs from this draw, and “or” is a tie that the method leaves open.{" "}
          {METHODS.map((method) => `${METHOD_NAMES[method][0]}: ${METHOD_NAMES[method][1]}.`).join(" ")}
        </p>
      </>
    ),
    sequence: rulerSequence(step),
    method: <Method problem={problem} odds={odds} seed={seed} />,
    chart: () => rulerChart(odds.length, step),
    certified: {
      title: "Seats",
      length: units.length,
      line: (row) => [units[row]?.name as string, grouped(seatsOf(row))],
    },
  };
}

export const apportionmentPages: KindPages<ApportionmentProblem, ApportionmentOutcome> = {
  account(problem, result) {
    const odds = apportionmentOdds(problem);
    return result ? drawn(problem, odds, result) : announced(problem, odds);
  },
  problemSchema: apportionmentSchema,
  outcomeSchema: z.object({ kind: z.literal("apportionment"), units: z.array(z.object({ name, seats: whole() })) }),
};
