import { type PanelProblem, parsePanelProblem } from "../../shared/kinds/panel/problem.ts";
import { formatFraction } from "../../shared/lottery/fraction.ts";
import { chancesOf } from "../../verifier/kinds/panel/chances.ts";
import { fairestPanels, type PanelSearchOptions } from "../kinds/panel/library.ts";
import type { Exact } from "./exact.ts";

/** An announced list of panels, beside the fairest that the same volunteers and quotas allow. */

/** Chances that are this close count as the same. */
const TOLERANCE = 1e-4;

export interface PanelReport {
  /**
   * `fairest`: every chance is within 0.0001 of leximin. `lowest-is-best`: the lowest chance is, but the others are not,
   * or are not proved to be. `could-be-fairer`: a list was found with a higher lowest chance. `undecided`: none was
   * found in the time, nor proof that there is none.
   */
  readonly verdict: "fairest" | "lowest-is-best" | "could-be-fairer" | "undecided";
  /** The lowest chance among the volunteers who fit on some panel: as announced, and in the fairest list found. */
  readonly lowest: { readonly announced: Exact; readonly fairest: Exact };
  /** No list has a higher lowest chance than this. It is the solver's figure, in floating point. */
  readonly upperBound: number;
  /** The most by which anybody's announced chance falls short of their fairest, in floating point. */
  readonly largestShortfall: number;
  readonly outOfTime: boolean;
  /** In the problem's order. `fits` is false for those who are proved to fit on no panel. */
  readonly members: {
    readonly name: string;
    readonly announced: Exact;
    readonly fairest: Exact;
    readonly fits: boolean;
  }[];
}

/**
 * Solves a panel problem again, and compares the chances.
 * @throws an Error with a `code` if the problem is invalid.
 */
export async function analyzePanel(problem: PanelProblem, options: PanelSearchOptions = {}): Promise<PanelReport> {
  const checked = { ...parsePanelProblem(problem) };
  const { categories, members, size } = checked;
  const best = await fairestPanels({ categories, members, size }, options);
  const [announced, fairest] = [chancesOf(checked), chancesOf(best.problem)];
  const unfit = new Set(best.unfit);
  const fit = [...members.keys()].filter((row) => !unfit.has(members[row]?.name as string));

  type Chances = typeof announced;
  const valueAt = ({ tickets, total }: Chances, row: number): number => (tickets[row] as number) / total;
  const lowestRow = (chances: Chances): number =>
    fit.reduce((lowest, row) => (valueAt(chances, row) < valueAt(chances, lowest) ? row : lowest));
  const shortfalls = fit.map((row) => valueAt(fairest, row) - valueAt(announced, row));
  const lowest = valueAt(announced, lowestRow(announced));

  function verdict(): PanelReport["verdict"] {
    if (best.proved === "all" && shortfalls.every((each) => Math.abs(each) <= TOLERANCE)) return "fairest";
    if (lowest >= best.upperBound - TOLERANCE) return "lowest-is-best";
    return lowest < best.lowest - TOLERANCE / 2 ? "could-be-fairer" : "undecided";
  }

  return {
    verdict: verdict(),
    lowest: {
      announced: formatFraction(announced.of(lowestRow(announced))),
      fairest: formatFraction(fairest.of(lowestRow(fairest))),
    },
    upperBound: best.upperBound,
    largestShortfall: shortfalls.reduce((most, each) => Math.max(most, each), 0),
    outOfTime: best.outOfTime,
    members: members.map(({ name }, row) => ({
      name,
      announced: formatFraction(announced.of(row)),
      fairest: formatFraction(fairest.of(row)),
      fits: !unfit.has(name),
    })),
  };
}
