import type { Problem } from "../../shared/kinds/registry.ts";
import { viewOf } from "../../verifier/kinds/registry.ts";
import type { Section } from "../../verifier/kinds/view.ts";
import type { People } from "./people.ts";

const NUMBERS_TO_COME = "Each person gets a random public number when the draw is announced.";

/** Everybody's chances. `people` are those of a problem that is not sealed yet, whose names may be only stand-ins. */
export function previewOf(problem: Problem, people?: People): Section[] {
  const sections = viewOf(problem).odds(problem).sections();
  if (people?.list[0]?.number !== null) return sections;
  return sections.map((section) => (section.isOfNames ? { text: NUMBERS_TO_COME } : section));
}
