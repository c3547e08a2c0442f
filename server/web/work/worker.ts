import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { usePrimitives } from "../../../shared/crypto/primitives.ts";
import { nodePrimitives } from "../../../verifier/native/primitives.ts";
import { systemClock } from "../../context.ts";
import { Ledger } from "../../ledger/ledger.ts";
import { failureOf } from "../http-error.ts";
import type { WorkerContext } from "./context.ts";
import { JOBS, type Jobs } from "./jobs.ts";
import type { Answer, Order, WorkerSettings } from "./messages.ts";

/** The entry point of every worker thread. */

usePrimitives(nodePrimitives);

const port = parentPort as MessagePort;
const { dir, ...settings } = workerData as WorkerSettings;
const answer = (message: Answer): void => port.postMessage(message);

let context: WorkerContext | undefined;

port.on("message", async (order: Order) => {
  if (order === "stop") {
    context?.ledger.close();
    process.exit(); // In a worker this ends only the thread.
  }
  try {
    context ??= { ...settings, ledger: Ledger.open(dir), now: systemClock, notify: (notice) => answer({ notice }) };
    answer({ id: order.id, output: await JOBS[order.job as keyof Jobs](context, order.input as never) });
  } catch (error) {
    answer({ id: order.id, failure: failureOf(error) });
  }
});
