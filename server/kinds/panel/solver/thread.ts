import { Worker } from "node:worker_threads";
import type { Work } from "../../input.ts";
import type { Answer, Task } from "./solve.ts";

export type SolverMessage = { readonly progress: string } | { readonly answer: Answer };

/**
 * Solves in a thread of its own, so that a server goes on answering, the work can be stopped, and the solver's memory
 * is given back. HiGHS is loaded only there.
 */
export async function solveInThread(task: Task, { onStatus, signal }: Work): Promise<Answer> {
  signal?.throwIfAborted();
  onStatus("Finding the fairest list of panels.");
  // Node cannot start a thread from TypeScript, so source that is run unbuilt solves where it is.
  if (import.meta.url.endsWith(".ts")) return (await import("./solve.ts")).solve(task, onStatus);

  const worker = new Worker(new URL("./panel-solver.js", import.meta.url), { workerData: task, execArgv: [] });
  const ended = new AbortController();
  try {
    return await new Promise<Answer>((resolve, reject) => {
      signal?.addEventListener("abort", () => reject(signal.reason), { signal: ended.signal });
      worker
        .on("message", (message: SolverMessage) =>
          "answer" in message ? resolve(message.answer) : onStatus(message.progress),
        )
        .on("error", reject)
        .on("exit", () => reject(new Error("The solver stopped without an answer.")));
    });
  } finally {
    ended.abort();
    await worker.terminate();
  }
}
