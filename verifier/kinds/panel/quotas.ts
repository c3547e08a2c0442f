import type { PanelOutcome } from "../../../shared/kinds/panel/draw.ts";
import {
  type ListedPanel,
  type PanelProblem,
  type Quota,
  quotasOfMembers,
} from "../../../shared/kinds/panel/problem.ts";
import { grouped } from "../../../shared/text.ts";
import { percent } from "../../wording/figures.ts";
import { ratio } from "./chances.ts";

/** Each quota, beside the volunteers who count towards it. */

export interface QuotaFigures extends Quota {
  readonly category: string;
  /** In the pool. */
  volunteers: number;
  /** On the panel that was drawn; 0 before the draw. */
  seats: number;
}

export function quotaFigures(problem: PanelProblem, outcome: PanelOutcome | null): QuotaFigures[] {
  const figures = problem.categories.flatMap(({ name, values }) =>
    values.map((quota) => ({ ...quota, category: name, volunteers: 0, seats: 0 })),
  );
  const seated = seatedRows(problem, outcome);
  quotasOfMembers(problem).forEach((quotas, row) => {
    for (const quota of quotas) {
      const figure = figures[quota] as QuotaFigures;
      figure.volunteers++;
      if (seated.has(row)) figure.seats++;
    }
  });
  return figures;
}

export function seatedRows({ panels }: PanelProblem, outcome: PanelOutcome | null): Set<number> {
  return new Set(outcome && (panels[outcome.panel] as ListedPanel).members);
}

/** "17 to 18", or "3". */
export function quotaText({ minimum, maximum }: Quota): string {
  return minimum === maximum ? grouped(minimum) : `${grouped(minimum)} to ${grouped(maximum)}`;
}

/** "170 (54.5%)". */
export function shareText(part: number, whole: number): string {
  return `${grouped(part)} (${percent(ratio(part, whole))})`;
}
