import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { type BirpcReturn, createBirpc } from "birpc";
import type { Logger } from "pino";
import { HttpError } from "../http-error.ts";
import type { Jobs } from "./jobs.ts";
import type { ServerCalls, WorkerCalls, WorkerSettings } from "./messages.ts";

type Input<Job extends keyof Jobs> = Parameters<Jobs[Job]>[1];
type Output<Job extends keyof Jobs> = Awaited<ReturnType<Jobs[Job]>>;

interface QueueOptions {
  readonly file: URL;
  readonly settings: WorkerSettings;
  readonly log: Logger;
  /** With this many jobs in hand, more are turned away. */
  readonly capacity: number;
}

interface Thread {
  readonly worker: Worker;
  readonly calls: BirpcReturn<WorkerCalls, ServerCalls>;
}

/** One worker thread with its own connection to the ledger. It starts when it is needed, and again if it dies. */
export class WorkerQueue {
  readonly #options: QueueOptions;
  /** For the input of a job, the buffers that the worker takes over. */
  readonly #moved = new Map<unknown, ArrayBuffer[]>();
  #thread: Thread | null = null;
  #jobsInHand = 0;
  #isStopped = false;

  constructor(options: QueueOptions) {
    this.#options = options;
  }

  #startThread(): Thread {
    const { file, settings, log } = this.#options;
    const worker = new Worker(file, { workerData: settings });
    const calls = createBirpc<WorkerCalls, ServerCalls>(
      { log: (message) => log.info(message) },
      {
        // `a` is the call's arguments: the job's name, then its input.
        post: (message) => worker.postMessage(message, this.#moved.get(message.a?.[1])),
        on: (listener) => void worker.on("message", listener),
        eventNames: ["stop"],
        timeout: -1, // A large draw takes as long as it takes.
      },
    );
    let cause = "it was stopped";
    worker.on("error", (error) => {
      cause = error.message;
    });
    worker.on("exit", () => {
      this.#thread = null;
      calls.$close(
        new HttpError(500, "unexpected", `A worker ended in the middle of this (${cause}). It is safe to try again.`),
      );
    });
    return { worker, calls };
  }

  #running(): Thread {
    this.#thread ??= this.#startThread();
    return this.#thread;
  }

  start(): Worker {
    return this.#running().worker;
  }

  /** `moved` are buffers in the input that the worker takes over, to save copying them. */
  async run<Job extends keyof Jobs>(job: Job, input: Input<Job>, moved: ArrayBuffer[] = []): Promise<Output<Job>> {
    if (this.#isStopped || this.#jobsInHand >= this.#options.capacity) {
      throw new HttpError(503, "busy", "The server is busy, and did nothing. Try again in a few seconds.");
    }
    this.#jobsInHand++;
    if (moved.length > 0) this.#moved.set(input, moved);
    try {
      const result = await this.#running().calls.run(job, input);
      if ("output" in result) return result.output as Output<Job>;
      throw new HttpError(result.failure.status, result.failure.code, result.failure.words);
    } finally {
      this.#jobsInHand--;
      this.#moved.delete(input);
    }
  }

  /** Ends the thread, by force after `patience` milliseconds. A transaction that is cut short is rolled back. */
  async stop(patience: number): Promise<void> {
    this.#isStopped = true;
    if (!this.#thread) return;
    const { worker, calls } = this.#thread;
    const timer = setTimeout(() => worker.terminate(), patience);
    void calls.stop();
    await once(worker, "exit").catch(() => {});
    clearTimeout(timer);
  }
}

/** SQLite and the lottery are synchronous, so work that must not wait for other work has a thread of its own. */
export interface Queues {
  /** Reveals and cancellations, which are quick and may be urgent. */
  readonly entries: WorkerQueue;
  /** Results, and witnesses. */
  readonly results: WorkerQueue;
  /** Uploads, drafts and announcements. */
  readonly drafts: WorkerQueue;
  readonly pages: WorkerQueue;
  /** The pages and files of large draws, and the whole ledger's transcript. */
  readonly largePages: WorkerQueue;
}

export function createQueues(options: Omit<QueueOptions, "capacity">): Queues {
  const queue = (capacity: number): WorkerQueue => new WorkerQueue({ ...options, capacity });
  return {
    entries: queue(1_000),
    results: queue(1_000),
    drafts: queue(200),
    pages: queue(1_000),
    largePages: queue(20),
  };
}
