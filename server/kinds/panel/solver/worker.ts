import { parentPort, workerData } from "node:worker_threads";
import { solve } from "./solve.ts";
import type { SolverMessage } from "./thread.ts";

/** The solver's own thread. It takes one task, and ends. */

const post = (message: SolverMessage): void => parentPort?.postMessage(message);
const started = performance.now();
let quietUntil = 1_000;

/** Each report may become a line on a terminal, so they come a second apart at first, and then more rarely. */
function report(progress: string): void {
  const elapsed = performance.now() - started;
  if (elapsed < quietUntil) return;
  quietUntil = 1_000 + 1.1 * elapsed;
  post({ progress });
}

post({ answer: await solve(workerData, report) });
