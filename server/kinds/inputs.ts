import { Violation } from "../../shared/faults.ts";
import { type Problem, parseProblem } from "../../shared/kinds/registry.ts";
import { isObject } from "../../shared/shapes.ts";
import { Refusal } from "../faults.ts";
import type { TableOptions } from "../tables/options.ts";
import { apportionmentInput } from "./apportionment/input.ts";
import type { ApportionmentOptions } from "./apportionment/options.ts";
import type { KindInput } from "./input.ts";
import { panelInput } from "./panel/input.ts";
import type { PanelOptions } from "./panel/options.ts";
import { placementInput } from "./placement/input.ts";
import type { PlacementOptions } from "./placement/options.ts";
import { rankingInput } from "./ranking/input.ts";
import type { RankingOptions } from "./ranking/options.ts";
import { sharesInput } from "./shares/input.ts";
import type { SharesOptions } from "./shares/options.ts";

/** How each kind of problem is read. A new kind is added to `OptionsByKind`, `ProblemOptions` and `INPUTS`. */

export type KindName = Problem["kind"];

interface OptionsByKind {
  apportionment: ApportionmentOptions;
  ranking: RankingOptions;
  shares: SharesOptions;
  placement: PlacementOptions;
  panel: PanelOptions;
}

/** How to turn files into a problem: the command line's options, in camelCase. */
export interface ProblemOptions
  extends TableOptions,
    ApportionmentOptions,
    RankingOptions,
    PlacementOptions,
    PanelOptions,
    SharesOptions {}

const INPUTS: { [Name in KindName]: KindInput<Extract<Problem, { kind: Name }>, OptionsByKind[Name]> } = {
  apportionment: apportionmentInput,
  ranking: rankingInput,
  shares: sharesInput,
  placement: placementInput,
  panel: panelInput,
};

export const KIND_NAMES = Object.keys(INPUTS) as KindName[];

export function inputOf(kind: KindName): KindInput<Problem, object> {
  return INPUTS[kind] as KindInput<Problem, object>;
}

/** `parseProblem`, with the way out of a fault that an option can mend. */
export function checkedProblem(document: unknown): Problem {
  try {
    return parseProblem(document);
  } catch (error) {
    const kind = KIND_NAMES.find((name) => isObject(document) && document.kind === name);
    if (!kind || !(error instanceof Violation)) throw error;
    const remedy = inputOf(kind).remedies?.[error.code];
    throw remedy ? new Refusal(error.code, error.message, remedy) : error;
  }
}
