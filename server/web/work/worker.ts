import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { createBirpc } from "birpc";
import { usePrimitives } from "../../../shared/crypto/primitives.ts";
import { nodePrimitives } from "../../../verifier/native/primitives.ts";
import { systemClock } from "../../context.ts";
import { Ledger } from "../../ledger/ledger.ts";
import { publicAddress } from "../address.ts";
import { failureOf } from "../http-error.ts";
import type { WorkerContext } from "./context.ts";
import { JOBS, type Jobs } from "./jobs.ts";
import type { ServerCalls, WorkerCalls, WorkerSettings } from "./messages.ts";

/** The entry point of every worker thread. */

usePrimitives(nodePrimitives);

const port = parentPort as MessagePort;
const { dir, addresses, relays } = workerData as WorkerSettings;

function openContext(): WorkerContext {
  const ledger = Ledger.open(dir);
  return {
    ledger,
    relays,
    now: systemClock,
    notify: (message) => void server.log(message),
    get baseUrl() {
      return publicAddress(ledger, addresses);
    },
  };
}

let context: WorkerContext | undefined;

const calls: WorkerCalls = {
  async run(job, input) {
    try {
      context ??= openContext();
      return { output: await JOBS[job as keyof Jobs](context, input as never) };
    } catch (error) {
      return { failure: failureOf(error) };
    }
  },
  stop() {
    context?.ledger.close();
    process.exit(); // In a worker this ends only the thread.
  },
};

const server = createBirpc<ServerCalls, WorkerCalls>(calls, {
  post: (message) => port.postMessage(message),
  on: (listener) => void port.on("message", listener),
  eventNames: ["log"],
  // An output that cannot be sent fails its own job, and not the whole thread.
  onGeneralError: () => true,
});
