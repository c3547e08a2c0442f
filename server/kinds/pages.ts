import type { VNode } from "preact";
import type * as z from "zod/mini";
import type { Drawn } from "../../verifier/kinds/view.ts";
import type { Chart } from "./chart.tsx";

/** Rows are numbered from 0 in an order of the account's own. Positions are places in the drawn order, from 0. */

/** Where things stand, as seen from the page that is being made. */
export interface Places {
  rowId(row: number): string;
  /** The link to a position's step, whose id is `stepId(position)`. */
  stepHref(position: number): string;
}

export function stepId(position: number): string {
  return `step-${position + 1}`;
}

/** The draw in the order in which it was made. */
interface Sequence {
  readonly title: string;
  /** Whether that order is itself the result, and so is shown in place of the rows in name order. */
  readonly isResult: boolean;
  /** How many positions there are, where a name can stand at several. Otherwise there is one for each name. */
  readonly length?: number;
  /** What a page of positions is called, where "Positions 1 to 500" would mislead. */
  span?(start: number, end: number): string;
  /** Links to its parts, for the draw's own page. */
  contents?(places: Places): VNode;
  show(start: number, end: number, places: Places): VNode;
}

/** The result as a certificate lists it. */
interface Certified {
  readonly title: string;
  readonly length: number;
  line(at: number): readonly [name: string, value: string];
}

/** All that the pages say which depends on the kind of problem. */
export interface Account {
  /** Every row's name, once. */
  readonly names: readonly string[];
  /** The result, or what is at stake, in a sentence or two. */
  readonly lead: string;
  /** Shown once, on the draw's own page, above the rows. */
  readonly overview?: VNode | null;
  /** These rows' results or, while there are none, their odds. */
  table(rows: readonly number[], places: Places): VNode;
  /** Null until there is a result. */
  readonly sequence: Sequence | null;
  /** How the result comes from the seed. */
  readonly method: VNode;
  /** Null until there is a result. */
  readonly certified: Certified | null;
  /** The picture for `chart.svg`, which adds the draw's title and source. */
  chart(): Chart;
}

/** A kind's part of the site and of the API's description. */
export interface KindPages<Problem, Outcome> {
  account(problem: Problem, drawn: Drawn<Outcome> | null): Account;
  readonly problemSchema: z.ZodMiniType;
  readonly outcomeSchema: z.ZodMiniType;
}
