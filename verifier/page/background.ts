import type { Call, Reply } from "./worker/main.ts";
import type { Tasks } from "./worker/tasks.ts";

let program: string | undefined;

/**
 * One transcript's worker. Once it is stopped, no answer of its own ever arrives, which is what keeps a verdict
 * from outliving the inputs that it was about.
 */
export class Background {
  private worker: Worker | null = null;
  private readonly waiting: { resolve(value: unknown): void; reject(error: Error): void }[] = [];
  private readonly bar: HTMLProgressElement;

  constructor(bar: HTMLProgressElement) {
    this.bar = bar;
  }

  /** Answers come in the order of the questions. */
  ask<Name extends keyof Tasks>(
    task: Name,
    ...args: Parameters<Tasks[Name]>
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    return new Promise((resolve, reject) => {
      this.worker ??= this.start();
      this.worker.postMessage({ task, args } satisfies Call);
      this.waiting.push({ resolve, reject });
    });
  }

  /** Lets the worker load while the page is still waiting for something else. */
  prepare(): void {
    this.worker ??= this.start();
  }

  stop(): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = null;
    this.waiting.length = 0;
    this.bar.hidden = true;
  }

  private start(): Worker {
    const script = document.getElementById("program")?.textContent ?? "";
    program ??= URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
    const worker = new Worker(program);
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      this.bar.hidden = !("progress" in data);
      if ("value" in data) this.waiting.shift()?.resolve(data.value);
      else if ("error" in data) this.waiting.shift()?.reject(new Error(data.error));
      else if (data.progress === null) this.bar.removeAttribute("value");
      else this.bar.value = data.progress;
    };
    worker.onerror = (): void => {
      const error = new Error("The browser would not run the check. Save this page as a file, and open that.");
      for (const { reject } of this.waiting) reject(error);
      this.stop();
    };
    return worker;
  }
}
