import type { ComponentChildren, VNode } from "preact";
import type { SharesProblem } from "../../../shared/kinds/shares/expected.ts";
import { formatPercent } from "../../../shared/lottery/fraction.ts";
import { counted, grouped } from "../../../shared/text.ts";
import {
  pathText,
  promised,
  type SharesOdds,
  seatsOfMembers,
  type UnitShare,
} from "../../../verifier/kinds/shares/odds.ts";
import { Numbers, Table } from "../../web/site/parts.tsx";
import type { Places } from "../pages.ts";
import { decimal } from "../ruler/steps.tsx";

/** The tables of units and of groups, before the draw and after it. */

/** A draw's result, by row. */
export interface Result {
  seatsOf(row: number): number;
  readonly positions: Int32Array;
}

interface Props {
  readonly problem: SharesProblem;
  readonly odds: SharesOdds;
  readonly result: Result | null;
}

interface Column {
  readonly heading: string;
  readonly isText?: boolean;
  cell(unit: UnitShare, row: number): ComponentChildren;
}

function resultColumns(odds: SharesOdds, result: Result | null): Column[] {
  if (odds.isSample) {
    const chance: Column = { heading: "Chance", cell: ({ expected }) => formatPercent(expected, 2) };
    if (!result) return [chance];
    const selected = (row: number): ComponentChildren =>
      result.seatsOf(row) > 0 ? <strong>Selected</strong> : "Not selected";
    return [{ heading: "Result", isText: true, cell: (_, row) => selected(row) }, chance];
  }
  const share: Column = { heading: "Share", cell: ({ expected }) => decimal(expected) };
  if (result) return [{ heading: "Seats", cell: (_, row) => <strong>{grouped(result.seatsOf(row))}</strong> }, share];
  return [
    { heading: "Sure seats", cell: ({ sure }) => grouped(sure) },
    { heading: "Chance of one more", cell: ({ chance }) => (chance.numerator === 0n ? "none" : formatPercent(chance)) },
    share,
  ];
}

export function UnitTable(props: Props & { rows: readonly number[]; places: Places }): VNode {
  const { problem, odds, result, rows, places } = props;
  const columns = resultColumns(odds, result);
  if (odds.hasSizes) columns.push({ heading: problem.measure, cell: ({ size }) => grouped(size) });
  if (!odds.isSample) {
    columns.push(
      { heading: "Minimum", cell: ({ minimum }) => grouped(minimum) },
      { heading: "Maximum", cell: ({ maximum }) => (maximum === null ? "none" : grouped(maximum)) },
    );
  }
  if (odds.levels > 0) columns.push({ heading: "Group", isText: true, cell: ({ groups }) => pathText(groups) });
  const who = odds.isSample ? "Candidate" : "Unit";
  return (
    <>
      <Table
        label={result ? "The result" : `The ${who.toLowerCase()}s and their odds`}
        columns={[who, ...columns.map(({ heading, isText }) => (isText ? heading : `#${heading}`))]}
      >
        {rows.map((row) => {
          const unit = odds.unit(row);
          return (
            <tr key={row} id={places.rowId(row)}>
              <th scope="row">
                {result ? <a href={places.stepHref(result.positions[row] as number)}>{unit.name}</a> : unit.name}
              </th>
              {columns.map(({ isText, cell }, at) => (
                <td key={at} class={isText ? undefined : "number"}>
                  {cell(unit, row)}
                </td>
              ))}
            </tr>
          );
        })}
      </Table>
      {result && <p class="hint">Each name leads to its stretch of the ruler.</p>}
    </>
  );
}

const MOST_GROUPS = 500;
/** A longer table is folded away, so that it does not stand between the reader and the rows. */
const MOST_UNFOLDED = 15;

/** Where the groups are too many, the narrowest levels are left out first. */
export function GroupTable({ problem, odds, result }: Props): VNode | null {
  const all = odds.groups();
  if (all.length === 0) return null;
  let levels = odds.levels;
  const upTo = (deepest: number): typeof all => all.filter(({ path }) => path.length <= deepest);
  while (levels > 1 && upTo(levels).length > MOST_GROUPS) levels--;
  const groups = upTo(levels).slice(0, MOST_GROUPS);
  const [got, members] = odds.isSample ? ["#Selected", "#Candidates"] : ["#Seats", "#Units"];
  const size = odds.hasSizes ? [`#${problem.measure}`] : [];
  return (
    <details class="by-group" open={groups.length <= MOST_UNFOLDED}>
      <summary>{`${result ? "The result" : "What is promised"} for each of ${counted(all.length, "group")}`}</summary>
      <Table label="The groups" columns={["Group", ...(result ? [got] : []), "#Promised", "#Share", members, ...size]}>
        {groups.map((group, at) => (
          <tr key={at} class={group.path.length > 1 ? "inner" : undefined}>
            <th scope="row">{pathText(group.path)}</th>
            <Numbers
              cells={[
                ...(result ? [<strong key="got">{grouped(seatsOfMembers(group, result.seatsOf))}</strong>] : []),
                promised(group),
                decimal(group.expected),
                grouped(group.members.length),
                ...(odds.hasSizes ? [grouped(group.size)] : []),
              ]}
            />
          </tr>
        ))}
      </Table>
      {groups.length < all.length && (
        <p class="hint">These are {grouped(groups.length)} of them. The transcript has the groups of every row.</p>
      )}
    </details>
  );
}
