import type { Command } from "commander";
import { kindOf } from "../../../shared/kinds/registry.ts";
import { formatFraction } from "../../../shared/lottery/fraction.ts";
import { type Odds, oddsOf } from "../../../verifier/kinds/apportionment/odds.ts";
import { allot, defineCommand, type Globals, next, present } from "../command.ts";
import { addProblemOptions, loadProblem, oddsLines, type ProblemOptions, readingLines } from "../problem.ts";

/** Fractions are "n/d" in lowest terms, and whole numbers are numbers. */
function oddsJson(odds: Odds | null): object {
  if (odds === null) return {};
  if (odds.kind === "ranking") {
    const tiers = odds.tiers.map((tier) => ({
      ...tier,
      weights: tier.weights.map((each) => ({ ...each, chance: formatFraction(each.chance) })),
    }));
    return { tiers };
  }
  const units = Array.from({ length: odds.length }, (_, index) => {
    const { name, quota, expected, sure } = odds.unit(index);
    return { name, quota: formatFraction(quota), expected: formatFraction(expected), sure: Number(sure) };
  });
  if (!odds.shortfalls) return { units };
  const belowQuota = odds.shortfalls.units.map(({ name, lowerQuota, chance }) => ({
    name,
    lowerQuota: Number(lowerQuota),
    chance: formatFraction(chance),
  }));
  return { units, belowQuota, bound: formatFraction(odds.shortfalls.bound) };
}

export function addPreview(program: Command): void {
  const command = defineCommand(
    program,
    "preview <file>",
    "show what a file holds and everybody's chances; records nothing",
    "allot preview states.xlsx --seats 435 --minimum 1",
    "allot preview applications.csv --winners 500",
  );
  addProblemOptions(command).action(async (file: string, options: ProblemOptions) => {
    const globals = command.optsWithGlobals<Globals>();
    const { problem, reading } = await loadProblem(file, options);
    present(
      globals,
      () => ({ problem, reading, ...oddsJson(oddsOf(problem)) }),
      () => [kindOf(problem).summary(problem), "", ...readingLines(reading), "", ...oddsLines(problem)],
    );
    next(
      "if all of this is right, announce it with the same file and options:",
      `  ${allot(globals, "announce FILE OPTIONS --id ID --title TEXT --drand-at TIME")}`,
    );
  });
}
