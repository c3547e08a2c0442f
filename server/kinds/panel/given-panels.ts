import { Violation } from "../../../shared/faults.ts";
import {
  type ListedPanel,
  MAX_PANEL_TICKETS,
  type PanelQuestion,
  panelChecker,
} from "../../../shared/kinds/panel/problem.ts";
import { counted, grouped, quote } from "../../../shared/text.ts";
import { groupedBy } from "../../groups.ts";
import type { Findings } from "../../tables/findings.ts";
import {
  type Cell,
  cellPlace,
  type Grid,
  isBlank,
  isFilled,
  type Row,
  rowText,
  shownIn,
  textIn,
} from "../../tables/grid.ts";
import { nameKey, tidyName } from "../../tables/names.ts";
import { type Decimal, parseDecimal, styleOf } from "../../tables/numbers.ts";

/**
 * A list of panels that another tool made: the identifiers of one panel in each row. Each row is one ticket, unless a
 * row of headings names a column of tickets or probabilities.
 */

const WEIGHT_HEADING = /^(tickets?|weights?|probability|probabilities|chances?)$/i;
const LABEL_HEADING = /^(panel|panel[ _]?(number|no\.?|id))$/i;

/** Whole numbers are kept. Anything else is scaled to a billion tickets in all, and a panel keeps at least one. */
function ticketsOf(weights: readonly Decimal[], findings: Findings): number[] {
  const wholes = weights.map(({ numerator, denominator }) =>
    numerator % denominator === 0n ? numerator / denominator : null,
  );
  if (wholes.every((each) => each !== null && each <= MAX_PANEL_TICKETS)) return wholes.map(Number);
  const fine = weights.map(({ numerator, denominator }) => (numerator * 10n ** 30n) / denominator);
  const sum = fine.reduce((all, each) => all + each, 0n) || 1n;
  findings.notice("tickets-scaled", `The weights are scaled to about ${grouped(MAX_PANEL_TICKETS)} tickets in all.`);
  const scale = BigInt(MAX_PANEL_TICKETS);
  return fine.map((each) => (each === 0n ? 0 : Math.max(1, Number((2n * each * scale + sum) / (2n * sum)))));
}

/** Which of the rows holds the headings, or -1. Titles may stand above a row that has a heading that Allot knows. */
function headingLine(rows: readonly Row[], isMember: (cell: Cell) => boolean): number {
  const isKnown = (cell: Cell): boolean => WEIGHT_HEADING.test(textIn(cell)) || LABEL_HEADING.test(textIn(cell));
  // Seats may be headed 1, 2, 3, and those may be volunteers' numbers too.
  const firstPanel = rows.findIndex((row) => row.some(isMember) && !row.some(isKnown));
  const above = firstPanel < 0 ? rows : rows.slice(0, firstPanel);
  return above.length === 0
    ? -1
    : Math.max(
        0,
        above.findLastIndex((row) => row.some(isKnown)),
      );
}

/** `identifiers` are what the file calls the members. Faults are left among the findings. */
export function readGivenPanels(
  grid: Grid,
  question: PanelQuestion,
  identifiers: readonly string[],
  findings: Findings,
): ListedPanel[] {
  const indices = new Map(identifiers.map((name, index) => [nameKey(name), index]));
  const memberIn = (cell: Cell): number | undefined => indices.get(nameKey(tidyName(shownIn(cell))));
  const lines = [...grid.rows.entries()].filter(([, row]) => !isBlank(row));

  const top = headingLine(
    lines.slice(0, -1).map(([, row]) => row),
    (cell) => memberIn(cell) !== undefined,
  );
  const headings = lines[top]?.[1].map(textIn) ?? [];
  for (const [index, row] of lines.splice(0, top + 1)) findings.leaveOut("above the panels", index + 1, rowText(row));
  const weightColumn = headings.findIndex((heading) => WEIGHT_HEADING.test(heading));
  const isSeat = (column: number): boolean => column !== weightColumn && !LABEL_HEADING.test(headings[column] ?? "");
  const style = styleOf(
    lines.map(([, row]) => row[weightColumn]),
    grid.delimiter,
    true,
  );

  const requirePanel = panelChecker(question);
  const read = lines.flatMap(([index, row]) => {
    function refuse(code: string, cause: string): [] {
      findings.fault({ code, cause, row: index + 1 });
      return [];
    }
    const members = new Set<number>();
    for (const [column, cell] of row.entries()) {
      if (!isSeat(column) || !isFilled(cell)) continue;
      const member = memberIn(cell);
      const subject = `${cellPlace(index, column)}: ${quote(textIn(cell))}`;
      if (member === undefined) return refuse("unknown-volunteer", `${subject} is not among the volunteers.`);
      if (members.has(member)) return refuse("panel-members", `${subject} is on that panel twice.`);
      members.add(member);
    }
    const weight = weightColumn < 0 ? { numerator: 1n, denominator: 1n } : parseDecimal(row[weightColumn], style);
    if ("fault" in weight) {
      return refuse("bad-number", `${cellPlace(index, weightColumn)}: the panel's weight ${weight.fault}.`);
    }
    const sorted = [...members].sort((a, b) => a - b);
    try {
      requirePanel(sorted, `Row ${index + 1}`);
    } catch (error) {
      if (!(error instanceof Violation)) throw error;
      return refuse(error.code, error.message);
    }
    return { members: sorted, weight: weight as Decimal };
  });

  const tickets = ticketsOf(
    read.map(({ weight }) => weight),
    findings,
  );
  const all = read
    .map(({ members }, at) => ({ members, tickets: tickets[at] as number }))
    .filter((panel) => panel.tickets > 0);
  if (all.length === 0 && !findings.hasFaults) findings.fault({ code: "empty", cause: "No panel has any chance." });
  // With a ticket a row, a tool gives a panel more weight by repeating it.
  const panels =
    weightColumn >= 0
      ? all
      : [...groupedBy(all, ({ members }) => members.join()).values()].map((same) => {
          return { members: (same[0] as ListedPanel).members, tickets: same.length };
        });
  findings.notice(
    "given-panels",
    `Allot takes ${counted(panels.length, "different panel")} as they are, and does not look for a fairer list.`,
  );
  return panels;
}
