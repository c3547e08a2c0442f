import type { Highs } from "highs";
import type { ListedPanel, PanelQuestion } from "../../../../shared/kinds/panel/problem.ts";
import { type Conflict, conflictOf } from "./conflict.ts";
import { deal } from "./deal.ts";
import { anyPanel } from "./exact.ts";
import { type Leximin, leximin } from "./leximin.ts";
import { type Limit, type Pool, poolOf } from "./pool.ts";
import { OutOfTime, type Solver } from "./programs.ts";
import { inTickets, roomFor, ticketsFor } from "./tickets.ts";

/**
 * From volunteers and quotas to the list of panels. Floating point only proposes the list: it is announced before the
 * seed exists, and checked in whole numbers. The same question gives the same list, unless the time runs out.
 */

export interface Task {
  readonly question: PanelQuestion;
  readonly seconds: number;
  /** For each quota, how far the organiser is willing to move it. It shapes only the advice when there is no panel. */
  readonly flex: readonly Limit[] | null;
}

export interface Solution extends Pick<Leximin, "bound" | "proved" | "outOfTime"> {
  readonly status: "solved";
  readonly panels: ListedPanel[];
  /** The members who are proved to fit on no panel. */
  readonly unfit: number[];
  /** Whether the chances had to be rounded, for the list to stay within the protocol's limits. */
  readonly coarse: boolean;
}

export type Answer =
  | Solution
  | { readonly status: "impossible"; readonly conflict: Conflict }
  | { readonly status: "too-few"; readonly households: number }
  | { readonly status: "out-of-time" };

let loading: Promise<Highs> | undefined;

function listOf(pool: Pool, { mix }: Leximin): { panels: ListedPanel[]; coarse: boolean } {
  // Dealing adds up to a panel for each person, so a list that would be far too long is never made.
  const dealt = pool.profiles.reduce((sum, { members }) => sum + members.length - 1, 0);
  const room = roomFor(pool);
  if (mix.length + dealt <= 2 * room) {
    const panels = deal(pool, ticketsFor(pool, mix));
    if (panels.length <= room) return { panels, coarse: false };
  }
  return { panels: deal(pool, inTickets(mix, room)), coarse: true };
}

export async function solve({ question, seconds, flex }: Task, report: (progress: string) => void): Promise<Answer> {
  const households = new Set(question.members.map(({ household }, index) => household ?? -index)).size;
  if (households < question.size) return { status: "too-few", households };

  loading ??= import("highs").then((module) => (module.default as unknown as () => Promise<Highs>)());
  const highs = await loading;
  const deadline = performance.now() + 1000 * seconds;
  const solver: Solver = { highs, report, secondsLeft: () => (deadline - performance.now()) / 1000 };
  const pool = poolOf(question);
  try {
    report("Looking for a panel that meets the quotas.");
    const first = anyPanel(solver, pool);
    if (!first) {
      report("No panel meets the quotas. Looking for the cause.");
      let next = 0;
      const categories = question.categories.map(({ values }) => values.map(() => next++));
      return { status: "impossible", conflict: conflictOf(solver, pool, categories, flex) };
    }
    const found = leximin(solver, pool, first);
    report("Putting names to the panels.");
    const unfit = found.excluded.flatMap((profile) => pool.profiles[profile]?.members ?? []).sort((a, b) => a - b);
    const { bound, proved, outOfTime } = found;
    return { status: "solved", ...listOf(pool, found), unfit, bound, proved, outOfTime };
  } catch (error) {
    if (error instanceof OutOfTime) return { status: "out-of-time" };
    throw error;
  }
}
