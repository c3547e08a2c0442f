import type { VNode } from "preact";
import { type Fraction, formatDecimal } from "../../../shared/lottery/fraction.ts";
import { grouped } from "../../../shared/text.ts";
import type { Stretch } from "../../../verifier/kinds/stretches.ts";
import { Numbers, Table } from "../../web/site/parts.tsx";
import { stepId } from "../pages.ts";

/** The steps of Grimmett's rounding, for the ruler and for the table under it. */

export interface StepUnit {
  readonly name: string;
  /** It gets these seats or one more. */
  readonly sure: bigint;
  /** Of one more. */
  readonly chance: Fraction;
}

/** A group of units, whose stretches lie side by side and fill [from, to). */
export interface Bracket {
  readonly name: string;
  readonly from: Fraction;
  readonly to: Fraction;
}

/** One unit's stretch [from, to), and the whole number that it covers. */
export interface Step {
  readonly position: number;
  readonly unit: StepUnit;
  readonly from: Fraction;
  readonly to: Fraction;
  readonly mark: number | null;
  /** The unit's groups, widest first. The members of a group share one object. */
  readonly brackets?: readonly Bracket[];
}

export interface Steps {
  /** Each row's place in the drawn order, and the row at each place. */
  readonly positions: Int32Array;
  readonly rows: Int32Array;
  step(position: number): Step;
}

export function decimal(fraction: Fraction, places = 3): string {
  return formatDecimal(fraction, places).replace(/^\d+/, (whole) => grouped(BigInt(whole)));
}

/** The running sums, kept compactly: a million stretches held whole would take several times the memory. */
export function stepsOf(odds: { length: number; unit(row: number): StepUnit }, stretches: Iterable<Stretch>): Steps {
  const rows = new Int32Array(odds.length);
  const positions = new Int32Array(odds.length);
  const marks = new Int32Array(odds.length);
  const sums: bigint[] = [];
  let denominator = 1n;
  for (const { index, position, from, to, holds } of stretches) {
    rows[position] = index;
    positions[index] = position;
    marks[position] = Number(holds ?? -1);
    sums[position] = from.numerator;
    sums[position + 1] = to.numerator;
    denominator = to.denominator;
  }
  const sumAt = (position: number): Fraction => ({ numerator: sums[position] as bigint, denominator });
  return {
    positions,
    rows,
    step: (position) => ({
      position,
      unit: odds.unit(rows[position] as number),
      from: sumAt(position),
      to: sumAt(position + 1),
      mark: marks[position] === -1 ? null : (marks[position] as number),
    }),
  };
}

export interface StepsProps {
  readonly steps: readonly Step[];
  /** Whether the units are selected or not, instead of being given seats. */
  readonly isSample?: boolean;
}

export function StepTable({ steps, isSample }: StepsProps): VNode {
  const [who, result, fraction] = isSample ? ["Candidate", "#Result", "#Chance"] : ["Unit", "#Seats", "#Fraction"];
  const group = steps[0]?.brackets?.length ? ["Group"] : [];
  // Three places would show a small chance as a stretch of no length.
  const places = isSample ? 6 : 3;
  return (
    <Table
      label="The ruler in figures"
      columns={[who, ...group, result, "#Stretch", "#Whole number covered", fraction, "#Order drawn"]}
    >
      {steps.map(({ position, unit, from, to, mark, brackets = [] }) => {
        const extra = mark === null ? 0n : 1n;
        const seats = (
          <>
            {grouped(unit.sure)} + {`${extra}`} = <strong>{grouped(unit.sure + extra)}</strong>
          </>
        );
        const selected = unit.sure + extra > 0n ? <strong>Selected</strong> : "Not selected";
        const chance = isSample && unit.sure > 0n ? "certain" : decimal(unit.chance, places);
        const stretch =
          unit.chance.numerator === 0n ? (
            "none"
          ) : (
            <span class="span">{`${decimal(from, places)} to\u00a0${decimal(to, places)}`}</span>
          );
        const covered = mark === null ? "none" : <strong>{grouped(mark)}</strong>;
        return (
          <tr key={position} id={stepId(position)}>
            <th scope="row">{unit.name}</th>
            {brackets.length > 0 && <td>{brackets.map(({ name }) => name).join(" / ")}</td>}
            <Numbers cells={[isSample ? selected : seats, stretch, covered, chance, grouped(position + 1)]} />
          </tr>
        );
      })}
    </Table>
  );
}
