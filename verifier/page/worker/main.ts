import { type Tasks, tasksOf } from "./tasks.ts";

export interface Call {
  readonly task: keyof Tasks;
  readonly args: unknown[];
}

/** `progress` runs from 0 to 1, and is null while nobody can say how much is left. */
export type Reply = { readonly progress: number | null } | { readonly value: unknown } | { readonly error: string };

export function startWorker(): void {
  const reply = (message: Reply): void => postMessage(message);
  const tasks = tasksOf((progress) => reply({ progress }));
  let queue = Promise.resolve();
  addEventListener("message", ({ data: { task, args } }: MessageEvent<Call>) => {
    queue = queue
      .then(async () => reply({ value: await Reflect.apply(tasks[task], tasks, args) }))
      .catch((error: Error) => reply({ error: error.message }));
  });
}
