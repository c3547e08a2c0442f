import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { usePrimitives } from "../../../shared/crypto/primitives.ts";
import { nodePrimitives } from "../../../verifier/native/primitives.ts";
import { systemClock } from "../../context.ts";
import { Ledger } from "../../ledger/ledger.ts";
import { publicAddress } from "../address.ts";
import { failureOf } from "../http-error.ts";
import type { WorkerContext } from "./context.ts";
import { JOBS, type Jobs } from "./jobs.ts";
import type { Answer, Order, WorkerSettings } from "./messages.ts";

/** The entry point of every worker thread. */

usePrimitives(nodePrimitives);

const port = parentPort as MessagePort;
const { dir, addresses, relays } = workerData as WorkerSettings;
const answer = (message: Answer): void => port.postMessage(message);

function openContext(): WorkerContext {
  const ledger = Ledger.open(dir);
  return {
    ledger,
    relays,
    now: systemClock,
    notify: (notice) => answer({ notice }),
    get baseUrl() {
      return publicAddress(ledger, addresses);
    },
  };
}

let context: WorkerContext | undefined;

port.on("message", async (order: Order) => {
  if (order === "stop") {
    context?.ledger.close();
    process.exit(); // In a worker this ends only the thread.
  }
  try {
    context ??= openContext();
    answer({ id: order.id, output: await JOBS[order.job as keyof Jobs](context, order.input as never) });
  } catch (error) {
    answer({ id: order.id, failure: failureOf(error) });
  }
});
