import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { usePrimitives } from "../../../shared/crypto/primitives.ts";
import { nodePrimitives } from "../../../verifier/node/primitives.ts";
import { systemClock } from "../../draws/office.ts";
import { Ledger } from "../../ledger/ledger.ts";
import { troubleOf } from "../http-error.ts";
import { JOBS, type Jobs, type Workplace } from "./jobs.ts";
import type { Answer, Order, WorkerSettings } from "./messages.ts";

/** The entry point of every worker thread. */

usePrimitives(nodePrimitives);

const port = parentPort as MessagePort;
const { dir, ...settings } = workerData as WorkerSettings;
const answer = (message: Answer): void => port.postMessage(message);

let workplace: Workplace | undefined;

port.on("message", async (order: Order) => {
  if (order === "stop") {
    workplace?.ledger.close();
    process.exit(); // In a worker this ends only the thread.
  }
  try {
    workplace ??= { ...settings, ledger: Ledger.open(dir), now: systemClock, notify: (notice) => answer({ notice }) };
    answer({ id: order.id, output: await JOBS[order.job as keyof Jobs](workplace, order.input as never) });
  } catch (error) {
    answer({ id: order.id, trouble: troubleOf(error) });
  }
});
