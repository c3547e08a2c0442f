import type { Command } from "commander";
import { viewOf } from "../../../verifier/kinds/registry.ts";
import { allot, defineCommand, type Globals, next, present } from "../command.ts";
import { addProblemOptions, loadProblem, oddsLines, type ProblemOptions, readingLines } from "../problem.ts";

export function addPreview(program: Command): void {
  const command = defineCommand(
    program,
    "preview <file>",
    "show what a file holds and everybody's chances; records nothing",
    "allot preview states.xlsx --seats 435 --minimum 1",
    "allot preview applications.csv --winners 500",
    "allot preview applications.csv --places 20 --priority Sibling --person-column Name",
    "allot preview volunteers.csv --panel 30 --quotas quotas.csv --person-column Name",
    "allot preview towns.csv --sample 200 --population-column Population",
  );
  addProblemOptions(command).action(async (file: string, options: ProblemOptions) => {
    const globals = command.optsWithGlobals<Globals>();
    const { problem, reading, people } = await loadProblem(file, options);
    present(
      globals,
      () => ({ problem, reading, ...viewOf(problem).odds(problem).json() }),
      () => [
        viewOf(problem).summary(problem),
        "",
        ...viewOf(problem).rules(problem),
        "",
        ...readingLines(reading),
        "",
        ...oddsLines(problem, people),
      ],
    );
    next(
      "if all of this is right, announce it with the same file and options:",
      `  ${allot(globals, "announce FILE OPTIONS --id ID --title TEXT --drand-at TIME")}`,
    );
  });
}
