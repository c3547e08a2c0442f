import {
  type PanelProblem,
  type PanelQuestion,
  parsePanelProblem,
  parsePanelQuestion,
} from "../../../shared/kinds/panel/problem.ts";
import { formatFraction } from "../../../shared/lottery/fraction.ts";
import { parseShape, whole } from "../../../shared/shapes.ts";
import { chancesOf } from "../../../verifier/kinds/panel/chances.ts";
import { fairestList, lowestAmongFit } from "./fairest.ts";
import { DEFAULT_SECONDS } from "./options.ts";

/** Panels, for other programs. Each function checks what it is given. */

export interface PanelSearchOptions {
  /** In seconds; 300 by default. */
  readonly timeLimit?: number;
  /** Is told what the solver is doing, about once a second. */
  readonly onStatus?: (text: string) => void;
  /** Stops the solver, and rejects the promise with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface FairestPanels {
  /** Ready to be announced. */
  readonly problem: PanelProblem;
  /** The names of those who are proved to fit on no panel. */
  readonly unfit: string[];
  /** The lowest chance among the others, in floating point. */
  readonly lowest: number;
  /** No list has a higher `lowest` than this. */
  readonly upperBound: number;
  /** Which chances are proved to be the fairest possible. */
  readonly proved: "all" | "lowest" | "none";
  readonly outOfTime: boolean;
}

const secondsShape = whole(1);

/**
 * Makes the leximin list of panels, in a thread of its own. The same question gives the same list, unless the time runs out.
 * @throws an Error with a `code` if the question is invalid, or if no panel meets it (`quotas-conflict`).
 */
export async function fairestPanels(asked: PanelQuestion, options: PanelSearchOptions = {}): Promise<FairestPanels> {
  const question = parsePanelQuestion(asked);
  const seconds = parseShape(secondsShape, options.timeLimit ?? DEFAULT_SECONDS, "the time limit");
  const work = { onStatus: options.onStatus ?? (() => {}), signal: options.signal };
  const solution = await fairestList({ question, seconds, flex: null }, work);
  const { panels, unfit, bound, proved, outOfTime, coarse } = solution;
  return {
    problem: parsePanelProblem({ ...question, kind: "panel", panels, rule: "listed" }),
    unfit: unfit.map((index) => question.members[index]?.name as string),
    lowest: lowestAmongFit(solution, question.members.length),
    upperBound: bound,
    proved: coarse ? "none" : proved,
    outOfTime,
  };
}

/**
 * Each member's chance of a seat, in the problem's order; exact, as "n/d" in lowest terms.
 * @throws an Error with a `code` if the problem is invalid.
 */
export function panelChances(problem: PanelProblem): { name: string; chance: string }[] {
  // Chances are remembered for each object, and the caller may since have changed theirs.
  const checked = { ...parsePanelProblem(problem) };
  const chances = chancesOf(checked);
  return checked.members.map(({ name }, row) => ({ name, chance: formatFraction(chances.of(row)) }));
}
