import { memberTickets, totalTickets } from "../../../shared/kinds/panel/draw.ts";
import type { PanelProblem } from "../../../shared/kinds/panel/problem.ts";
import { type Fraction, formatPercent } from "../../../shared/lottery/fraction.ts";

/** Each volunteer's exact chance, found by counting the tickets of the panels that they are on. */

export interface Chances {
  readonly total: number;
  /** For each volunteer. */
  readonly tickets: readonly number[];
  readonly lowest: Fraction;
  readonly highest: Fraction;
  /** The volunteers who are on no panel. */
  readonly unlisted: readonly number[];
  of(row: number): Fraction;
}

/** Volunteers whose chances are close together. */
export interface Band {
  /** Such as "6.88%", or "7.1% to 7.9%". */
  readonly label: string;
  readonly volunteers: number;
}

const MOST_BANDS = 16;
const counted = new WeakMap<PanelProblem, Chances>();

export function ratio(numerator: number, denominator: number): Fraction {
  return { numerator: BigInt(numerator), denominator: BigInt(denominator) };
}

/** "6.88%", "10%". Only never and certain read as 0% and 100%. */
export function chanceText(chance: Fraction): string {
  return formatPercent(chance, 2).replace(/\.00%$/, "%");
}

export function chancesOf(problem: PanelProblem): Chances {
  const known = counted.get(problem);
  if (known) return known;
  const total = totalTickets(problem.panels);
  const tickets = memberTickets(problem);
  const rising = Float64Array.from(tickets).sort();
  const chances = {
    total,
    tickets,
    lowest: ratio(rising[0] as number, total),
    highest: ratio(rising.at(-1) as number, total),
    unlisted: [...tickets.keys()].filter((row) => tickets[row] === 0),
    of: (row: number) => ratio(tickets[row] as number, total),
  };
  counted.set(problem, chances);
  return chances;
}

/** "from 6.88% to 21.30%", or "of 10%" if they read the same. */
export function rangeText({ lowest, highest }: Chances): string {
  const [from, to] = [chanceText(lowest), chanceText(highest)];
  return from === to ? `of ${from}` : `from ${from} to ${to}`;
}

/** From the lowest chance up. Where there are many different chances, the closest are put together. */
export function bandsOf({ tickets, total }: Chances): Band[] {
  const text = (held: number): string => chanceText(ratio(held, total));
  let bands: { least: number; most: number; volunteers: number }[] = [];
  for (const held of Float64Array.from(tickets).sort()) {
    const last = bands.at(-1);
    if (last && (last.most === held || text(last.most) === text(held))) {
      last.most = held;
      last.volunteers++;
    } else bands.push({ least: held, most: held, volunteers: 1 });
  }
  // A band may span this ratio. A chance of 0 is never put with another.
  for (let width = 1.01; bands.length > MOST_BANDS; width **= 1.3) {
    const wider: typeof bands = [];
    for (const band of bands) {
      const last = wider.at(-1);
      if (last && band.most <= last.least * width) {
        last.most = band.most;
        last.volunteers += band.volunteers;
      } else wider.push(band);
    }
    bands = wider;
  }
  return bands.map(({ least, most, volunteers }) => {
    return { label: text(least) === text(most) ? text(least) : `${text(least)} to ${text(most)}`, volunteers };
  });
}
