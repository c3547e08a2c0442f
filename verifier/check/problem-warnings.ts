import type { ProblemWarning } from "../../shared/kinds/kind.ts";
import { kindOf, type Problem } from "../../shared/kinds/registry.ts";

/** The warnings that a problem gets from its own kind, whatever becomes of its draw. */
export function problemWarnings(problem: Problem): ProblemWarning[] {
  return kindOf(problem).warnings?.(problem) ?? [];
}
