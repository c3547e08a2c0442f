import type { Highs, Model } from "highs";
import type { Limit, Pool } from "./pool.ts";

/** Linear and integer programs in HiGHS, under one time limit. */

/** The time limit was reached. Whoever catches this keeps the best that was found before. */
export class OutOfTime extends Error {}

export interface Solver {
  readonly highs: Highs;
  secondsLeft(): number;
  report(progress: string): void;
}

export function requireTime(solver: Solver): void {
  if (solver.secondsLeft() <= 0) throw new OutOfTime();
}

export interface Column {
  readonly gain: number;
  readonly least: number;
  readonly most: number;
  readonly rows: readonly number[];
  /** One for each of `rows`. Without them, each is 1. */
  readonly amounts?: readonly number[];
  readonly whole?: boolean;
}

/** The rows that every panel keeps: the pool's limits, and last the panel's size. */
export function rowsOf(pool: Pool): Limit[] {
  return [...pool.limits, { least: pool.size, most: pool.size }];
}

/** Calls `use` with the program that maximises the columns' gain within the rows, and then frees it. */
export function withProgram<Result>(
  { highs }: Solver,
  rows: readonly Limit[],
  columns: readonly Column[],
  use: (model: Model) => Result,
): Result {
  const starts = [0];
  for (const column of columns) starts.push((starts.at(-1) as number) + column.rows.length);
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false });
    model.passModel({
      numCols: columns.length,
      numRows: rows.length,
      sense: highs.constants.objectiveSense.maximize,
      colCost: columns.map((column) => column.gain),
      colLower: columns.map((column) => column.least),
      colUpper: columns.map((column) => column.most),
      rowLower: rows.map((row) => row.least),
      rowUpper: rows.map((row) => row.most),
      matrix: {
        format: "csc",
        numRows: rows.length,
        numCols: columns.length,
        starts,
        indices: columns.flatMap((column) => column.rows),
        values: columns.flatMap((column) => column.amounts ?? column.rows.map(() => 1)),
      },
      ...(columns.some((column) => column.whole) && { integrality: columns.map((column) => (column.whole ? 1 : 0)) }),
    });
    return use(model);
  } finally {
    model.dispose();
  }
}

/** "stopped" means that a limit on the work, other than the time, ended the run. */
export function run(solver: Solver, model: Model): "solved" | "impossible" | "stopped" {
  requireTime(solver);
  model.zeroAllClocks();
  model.options.set("time_limit", Math.max(solver.secondsLeft(), 0.001));
  const statuses = solver.highs.constants.modelStatus;
  const { modelStatus } = model.run();
  if (modelStatus === statuses.timeLimit) throw new OutOfTime();
  if (modelStatus === statuses.optimal) return "solved";
  const impossible = modelStatus === statuses.infeasible || modelStatus === statuses.unboundedOrInfeasible;
  return impossible ? "impossible" : "stopped";
}
