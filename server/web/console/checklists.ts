import { join } from "node:path";
import * as z from "zod/mini";
import { JsonFolder } from "./json-folder.ts";

/**
 * What the console remembers of an announced draw: where it came from, and which tasks the official has ticked off.
 * Each is a file in `checklists/`, named by the draw's id. It names nobody, and is no part of the record.
 */

const checklistSchema = z.object({
  draw: z.string(),
  /** The draft that it was announced from, if it was announced in the console. */
  draft: z.nullable(z.string()),
  /** When each task was ticked off, by the task's name. */
  done: z.record(z.string(), z.string()),
});
export type Checklist = z.infer<typeof checklistSchema>;

export class Checklists {
  readonly #files: JsonFolder<Checklist>;

  constructor(ledgerDir: string) {
    this.#files = new JsonFolder(join(ledgerDir, "checklists"), checklistSchema);
  }

  of(draw: string): Checklist {
    return this.#files.find(draw) ?? { draw, draft: null, done: {} };
  }

  /** The id of the draw that a draft became. */
  drawFrom(draft: string): string | null {
    return this.#files.all().find((each) => each.draft === draft)?.draw ?? null;
  }

  noteDraft(draw: string, draft: string): void {
    this.#files.save(draw, { ...this.of(draw), draft });
  }

  /** A `time` of null takes the tick away. */
  tick(draw: string, task: string, time: string | null): void {
    const checklist = this.of(draw);
    const { [task]: _, ...others } = checklist.done;
    this.#files.save(draw, { ...checklist, done: time === null ? others : { ...others, [task]: time } });
  }
}
