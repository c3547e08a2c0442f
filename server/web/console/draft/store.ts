import { randomUUID } from "node:crypto";
import { renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import type { KindName } from "../../../../shared/kinds/registry.ts";
import { cardSchema } from "../../../../shared/record/entries.ts";
import { KIND_NAMES } from "../../../kinds/registry.ts";
import { JsonFolder } from "../json-folder.ts";

/**
 * A draw that is being prepared. Cards may take days to arrive, so drafts are kept on disk, in `drafts/` beside the
 * ledger. They are private, are no part of the record, and go when they are announced or discarded.
 */

/** The screens from a file to an announcement. */
export const MAIN_STEPS = ["table", "rules", "check", "time", "review"] as const;
/** `cards`, for contributors and witnesses, is an optional turning off `time`. */
export const STEPS = [...MAIN_STEPS, "cards"] as const;
export type Step = (typeof STEPS)[number];

const optionalText = z._default(z.nullable(z.string()), null);

const draftSchema = z.object({
  id: z.string(),
  kind: z.enum(KIND_NAMES),
  /** Where the official got to. */
  step: z.enum(STEPS),
  /** Every field as it was typed, right or wrong. A field of several values has one to a line. */
  values: z.record(z.string(), z.string()),
  fileName: z.nullable(z.string()),
  /** The names of its further tables' files, by option. */
  tables: z._default(z.record(z.string(), z.string()), {}),
  /** The same for files that its rules name, and that have not been uploaded yet. */
  wanted: z._default(z.record(z.string(), z.string()), {}),
  cards: z.array(cardSchema),
  /** When it was last changed. */
  saved: optionalText,
  /** What it would draw, as of the last time that its table could be read. */
  summary: optionalText,
  /** The token of its invitation to contributors. */
  invitation: optionalText,
  /** The id of the open draw that it is to correct. */
  corrects: optionalText,
  /** Saved just before it is announced, so that it can be told afterwards whether that went through. */
  attempt: z._default(z.nullable(z.object({ draw: z.string(), problem: z.string() })), null),
});
export type Draft = z.infer<typeof draftSchema>;

export const DRAFT_ID = /^[0-9a-f]{32}$/;
const TEMPORARY = ".incoming";
const ABANDONED_MS = 24 * 60 * 60 * 1000;

export function newDraftId(): string {
  return randomUUID().replaceAll("-", "");
}

export function emptyDraft(id: string, kind: KindName): Draft {
  return draftSchema.parse({ id, kind, step: "table", values: {}, fileName: null, cards: [] });
}

export class Drafts {
  readonly #files: JsonFolder<Draft>;

  constructor(ledgerDir: string) {
    this.#files = new JsonFolder(join(ledgerDir, "drafts"), draftSchema);
  }

  /** Of the main table, or of an option's. */
  tablePath(id: string, option?: string): string {
    return join(this.#files.path, option === undefined ? `${id}.table` : `${id}.${option}.table`);
  }

  /** Uploads and downloads that a crash cut short belong to no draft, so nothing says whose names they hold. */
  removeStrayFiles(): void {
    const names = this.#files.fileNames();
    for (const name of names) {
      if (!names.includes(`${name.split(".")[0]}.json`)) rmSync(join(this.#files.path, name), { force: true });
    }
  }

  /** Where an upload or a download waits until it is whole. This also clears away those that a crash left. */
  temporaryPath(): string {
    this.#files.create();
    for (const name of this.#files.fileNames().filter((each) => each.endsWith(TEMPORARY))) {
      const path = join(this.#files.path, name);
      const written = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (Date.now() - written > ABANDONED_MS) rmSync(path, { force: true });
    }
    return join(this.#files.path, newDraftId() + TEMPORARY);
  }

  keepTable(id: string, incoming: string, option?: string): void {
    renameSync(incoming, this.tablePath(id, option));
  }

  find(id: string): Draft | null {
    return this.#files.find(id);
  }

  /** The latest first. */
  all(): Draft[] {
    return this.#files.all().sort((one, other) => ((one.saved ?? "") < (other.saved ?? "") ? 1 : -1));
  }

  save(draft: Draft): void {
    this.#files.save(draft.id, draft);
  }

  /** The tables go first, so that a crash cannot leave one that no draft lists. */
  discard(id: string): void {
    for (const name of this.#files.fileNames()) {
      if (name.startsWith(`${id}.`) && name.endsWith(".table")) rmSync(join(this.#files.path, name), { force: true });
    }
    this.#files.remove(id);
  }
}
