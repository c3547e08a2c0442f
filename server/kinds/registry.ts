import { Violation } from "../../shared/faults.ts";
import {
  type KindName,
  type Outcome,
  type OutcomeOf,
  type Problem,
  type ProblemOf,
  parseProblem,
} from "../../shared/kinds/registry.ts";
import { isObject } from "../../shared/shapes.ts";
import { Refusal } from "../faults.ts";
import type { TableOptions } from "../tables/options.ts";
import { apportionmentForm } from "./apportionment/form.ts";
import { apportionmentInput } from "./apportionment/input.ts";
import type { ApportionmentOptions } from "./apportionment/options.ts";
import { apportionmentPages } from "./apportionment/pages.tsx";
import type { KindForm } from "./form.ts";
import type { KindInput } from "./input.ts";
import type { KindPages } from "./pages.ts";
import { panelForm } from "./panel/form.ts";
import { panelInput } from "./panel/input.ts";
import type { PanelOptions } from "./panel/options.ts";
import { panelPages } from "./panel/pages.tsx";
import { placementForm } from "./placement/form.ts";
import { placementInput } from "./placement/input.ts";
import type { PlacementOptions } from "./placement/options.ts";
import { placementPages } from "./placement/pages.tsx";
import { rankingForm } from "./ranking/form.ts";
import { rankingInput } from "./ranking/input.ts";
import type { RankingOptions } from "./ranking/options.ts";
import { rankingPages } from "./ranking/pages.tsx";
import { sharesForm } from "./shares/form.ts";
import { sharesInput } from "./shares/input.ts";
import type { SharesOptions } from "./shares/options.ts";
import { sharesPages } from "./shares/pages.tsx";

/** The server's part of each kind of problem. A new kind is added to `OptionsByKind`, `ProblemOptions` and `KINDS`. */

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

interface ServerKind<Name extends KindName> {
  readonly input: KindInput<ProblemOf<Name>, OptionsByKind[Name]>;
  readonly form: KindForm;
  readonly pages: KindPages<ProblemOf<Name>, OutcomeOf<Name>>;
}

/** In the order in which help and messages name them. */
const KINDS: { [Name in KindName]: ServerKind<Name> } = {
  apportionment: { input: apportionmentInput, form: apportionmentForm, pages: apportionmentPages },
  ranking: { input: rankingInput, form: rankingForm, pages: rankingPages },
  shares: { input: sharesInput, form: sharesForm, pages: sharesPages },
  placement: { input: placementInput, form: placementForm, pages: placementPages },
  panel: { input: panelInput, form: panelForm, pages: panelPages },
};

export const KIND_NAMES = Object.keys(KINDS) as KindName[];

export function inputOf(kind: KindName): KindInput<Problem, object> {
  return KINDS[kind].input as KindInput<Problem, object>;
}

export function formOf(kind: KindName): KindForm {
  return KINDS[kind].form;
}

export function pagesOf(kind: KindName): KindPages<Problem, Outcome> {
  return KINDS[kind].pages;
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
