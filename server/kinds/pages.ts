import type { VNode } from "preact";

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
  /** What one row is, such as "unit". */
  readonly noun: string;
  readonly names: readonly string[];
  /** The result, or what is at stake, in a sentence or two. */
  readonly lead: string;
  /** These rows' results or, while there are none, their odds. */
  table(rows: readonly number[], places: Places): VNode;
  /** Null until there is a result. */
  readonly sequence: Sequence | null;
  /** How the result comes from the seed. */
  readonly method: VNode | null;
  /** Null until there is a result. */
  readonly certified: Certified | null;
}
