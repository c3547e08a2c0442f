import { parentPort, workerData } from "node:worker_threads";
import { solve } from "./solve.ts";
import type { SolverMessage } from "./thread.ts";

/** The solver's own thread. It takes one task, and ends. */

const post = (message: SolverMessage): void => parentPort?.postMessage(message);
post({ answer: await solve(workerData, (progress) => post({ progress })) });
