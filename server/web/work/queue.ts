import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Logger } from "pino";
import { HttpError } from "../http-error.ts";
import type { Jobs } from "./jobs.ts";
import type { Answer, Order, WorkerSettings } from "./messages.ts";

type Input<Job extends keyof Jobs> = Parameters<Jobs[Job]>[1];
type Output<Job extends keyof Jobs> = Awaited<ReturnType<Jobs[Job]>>;

interface Waiter {
  resolve(output: unknown): void;
  reject(error: Error): void;
}

interface QueueOptions {
  readonly file: URL;
  readonly settings: WorkerSettings;
  readonly log: Logger;
  /** With this many jobs in hand, more are turned away. */
  readonly capacity: number;
}

/** One worker thread with its own connection to the ledger. It starts when it is needed, and again if it dies. */
export class WorkerQueue {
  readonly #options: QueueOptions;
  readonly #waiters = new Map<number, Waiter>();
  #worker: Worker | null = null;
  #lastId = 0;
  #isStopped = false;

  constructor(options: QueueOptions) {
    this.#options = options;
  }

  #take(answer: Answer): void {
    if ("notice" in answer) {
      this.#options.log.info(answer.notice);
      return;
    }
    const waiter = this.#waiters.get(answer.id);
    this.#waiters.delete(answer.id);
    if ("output" in answer) waiter?.resolve(answer.output);
    else waiter?.reject(new HttpError(answer.failure.status, answer.failure.code, answer.failure.words));
  }

  start(): Worker {
    if (this.#worker) return this.#worker;
    let cause = "it was stopped";
    this.#worker = new Worker(this.#options.file, { workerData: this.#options.settings })
      .on("message", (answer: Answer) => this.#take(answer))
      .on("error", (error) => {
        cause = error.message;
      })
      .on("exit", () => {
        this.#worker = null;
        const message = `A worker ended in the middle of this (${cause}). It is safe to try again.`;
        for (const { reject } of this.#waiters.values()) reject(new HttpError(500, "unexpected", message));
        this.#waiters.clear();
      });
    return this.#worker;
  }

  /** `moved` are buffers that the worker takes over, to save copying them. */
  async run<Job extends keyof Jobs>(job: Job, input: Input<Job>, moved: ArrayBuffer[] = []): Promise<Output<Job>> {
    if (this.#isStopped || this.#waiters.size >= this.#options.capacity) {
      throw new HttpError(503, "busy", "The server is busy, and did nothing. Try again in a few seconds.");
    }
    const id = ++this.#lastId;
    this.start().postMessage({ id, job, input } satisfies Order, moved);
    return new Promise<unknown>((resolve, reject) => this.#waiters.set(id, { resolve, reject })) as Output<Job>;
  }

  /** A transaction that is cut short when `patience` runs out is rolled back. */
  async stop(patience: number): Promise<void> {
    this.#isStopped = true;
    const worker = this.#worker;
    if (!worker) return;
    const timer = setTimeout(() => worker.terminate(), patience);
    worker.postMessage("stop" satisfies Order);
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
