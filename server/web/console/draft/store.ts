import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { cardSchema } from "../../../../shared/record/entries.ts";
import { fileError } from "../../../../verifier/files/file-error.ts";
import { readJsonFile } from "../../../../verifier/files/read.ts";
import { writeWhole } from "../../../../verifier/files/write.ts";

/**
 * A draw that is being prepared. Cards may take days to arrive, so drafts are kept on disk, in `drafts/` beside the
 * ledger. They are private, are no part of the record, and go when they are announced or discarded.
 */

export const STEPS = ["table", "check", "cards", "time", "review"] as const;
export type Step = (typeof STEPS)[number];

const draftSchema = z.object({
  id: z.string(),
  kind: z.enum(["apportionment", "ranking"]),
  /** Where the official got to. */
  step: z.enum(STEPS),
  /** Every field as it was typed, right or wrong. */
  values: z.record(z.string(), z.string()),
  fileName: z.nullable(z.string()),
  cards: z.array(cardSchema),
});
export type Draft = z.infer<typeof draftSchema>;

export const DRAFT_ID = /^[0-9a-f]{32}$/;
const ABANDONED_MS = 24 * 60 * 60 * 1000;

export function newDraftId(): string {
  return randomUUID().replaceAll("-", "");
}

export class Drafts {
  readonly #folder: string;

  constructor(ledgerDir: string) {
    this.#folder = join(ledgerDir, "drafts");
  }

  #names(): string[] {
    return existsSync(this.#folder) ? readdirSync(this.#folder) : [];
  }

  #prepare(): void {
    try {
      mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    } catch (error) {
      throw fileError("write", this.#folder, error);
    }
  }

  tablePath(id: string): string {
    return join(this.#folder, `${id}.table`);
  }

  /** Where an upload waits until it is whole. This also clears away those that a crash left. */
  incomingPath(): string {
    this.#prepare();
    for (const name of this.#names().filter((each) => each.endsWith(".incoming"))) {
      const path = join(this.#folder, name);
      const written = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (Date.now() - written > ABANDONED_MS) rmSync(path, { force: true });
    }
    return join(this.#folder, `${newDraftId()}.incoming`);
  }

  keepTable(id: string, incoming: string): void {
    renameSync(incoming, this.tablePath(id));
  }

  find(id: string): Draft | null {
    const path = join(this.#folder, `${id}.json`);
    return existsSync(path) ? readJsonFile(path, (value) => draftSchema.parse(value)) : null;
  }

  /** One that cannot be read is left out, so that it does not shut the official out of the console. */
  all(): Draft[] {
    return this.#names().flatMap((name) => {
      try {
        return name.endsWith(".json") ? (this.find(name.slice(0, -5)) ?? []) : [];
      } catch {
        return [];
      }
    });
  }

  save(draft: Draft): void {
    this.#prepare();
    writeWhole(join(this.#folder, `${draft.id}.json`), `${JSON.stringify(draft)}\n`, { mode: 0o600 });
  }

  /** The table goes first, so that a crash cannot leave one that no draft lists. */
  discard(id: string): void {
    for (const path of [this.tablePath(id), join(this.#folder, `${id}.json`)]) rmSync(path, { force: true });
  }
}
