import { Violation } from "../faults.ts";
import { isObject } from "../shapes.ts";
import { quote } from "../text.ts";
import { apportionment } from "./apportionment/rules.ts";
import type { Kind } from "./kind.ts";
import { panel } from "./panel/rules.ts";
import { placement } from "./placement/rules.ts";
import { ranking } from "./ranking/rules.ts";
import type { SealedRow } from "./seals.ts";
import { shares } from "./shares/rules.ts";

/** Every kind of problem, under the name that its documents give as `kind`. A new kind is added here. */
const KINDS = { apportionment, ranking, placement, panel, shares };

export type KindName = keyof typeof KINDS;
export type ProblemOf<Name extends KindName> = ReturnType<(typeof KINDS)[Name]["parse"]>;
export type OutcomeOf<Name extends KindName> = ReturnType<(typeof KINDS)[Name]["draw"]>;
export type Problem = ProblemOf<KindName>;
export type Outcome = OutcomeOf<KindName>;

const BY_NAME = new Map<unknown, Kind<Problem, Outcome>>(Object.entries(KINDS));

export function kindOf(problem: Problem): Kind<Problem, Outcome> {
  return BY_NAME.get(problem.kind) as Kind<Problem, Outcome>;
}

/** A problem's rows if they have seals, and otherwise none. */
export function sealedRowsOf(problem: Problem): readonly SealedRow[] {
  const rows = kindOf(problem).rows(problem);
  return rows[0]?.seal ? (rows as readonly SealedRow[]) : [];
}

/** Whether a document names a kind or a rule that this code does not have. */
export function isNewerProblem(document: unknown): boolean {
  if (!isObject(document) || typeof document.kind !== "string") return false;
  return BY_NAME.get(document.kind)?.isNewer(document) ?? true;
}

/** Throws a Violation unless the document is a valid and feasible problem. */
export function parseProblem(document: unknown): Problem {
  const named = isObject(document) ? document.kind : undefined;
  const kind = BY_NAME.get(named);
  if (kind) return kind.parse(document);
  const known = [...BY_NAME.keys()].map(quote).join(" or ");
  throw new Violation("bad-shape", `In the problem, kind must be ${known}; found ${quote(named)}.`);
}
