import { join } from "node:path";
import * as z from "zod/mini";
import { JsonFolder } from "./json-folder.ts";

/**
 * What the console remembers of an announced draw: its draft and rules, its letters, and which tasks are ticked off.
 * Each is a file in `checklists/`, named by the draw's id. It names no applicant, and is no part of the record.
 */

const checklistSchema = z.object({
  draw: z.string(),
  /** The draft that it was announced from, if it was announced in the console. */
  draft: z.nullable(z.string()),
  /** The options that would hold for next year's file too. */
  rules: z.record(z.string(), z.unknown()),
  /** What was typed for the letters. Their text is under the draw's status at the time. */
  letters: z.record(z.string(), z.string()),
  /** When each task was ticked off, by the task's name. */
  done: z.record(z.string(), z.string()),
});
export type Checklist = z.infer<typeof checklistSchema>;

export class Checklists {
  readonly #files: JsonFolder<Checklist>;

  constructor(ledgerDir: string) {
    this.#files = new JsonFolder(join(ledgerDir, "checklists"), checklistSchema);
  }

  /** One that cannot be read counts as empty, so that it does not shut the official out of the draw's page. */
  of(draw: string): Checklist {
    return this.#files.findIfSound(draw) ?? { draw, draft: null, rules: {}, letters: {}, done: {} };
  }

  /** The id of the draw that a draft became. */
  drawFrom(draft: string): string | null {
    return this.#files.all().find((each) => each.draft === draft)?.draw ?? null;
  }

  change(draw: string, changes: Partial<Checklist>): void {
    this.#files.save(draw, { ...this.of(draw), ...changes });
  }

  /** A `time` of null takes the tick away. */
  tick(draw: string, task: string, time: string | null): void {
    const { [task]: _, ...others } = this.of(draw).done;
    this.change(draw, { done: time === null ? others : { ...others, [task]: time } });
  }
}
