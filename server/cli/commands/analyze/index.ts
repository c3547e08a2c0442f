import type { Command } from "commander";
import { defineCommand } from "../../command.ts";
import { addFairness } from "./fairness.ts";
import { addMethods } from "./methods.ts";
import { addMinimum } from "./minimum.ts";
import { addPanel } from "./panel.ts";
import { addParadoxes } from "./paradoxes.ts";

export function addAnalyze(program: Command): void {
  const analyze = defineCommand(
    program,
    "analyze",
    "compare the lottery with fixed methods, and test its fairness; needs no ledger",
    "allot analyze methods states.csv --seats 435 --minimum 1",
  );
  for (const add of [addMethods, addMinimum, addParadoxes, addFairness, addPanel]) add(analyze);
}
