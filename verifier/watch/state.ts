import { existsSync } from "node:fs";
import * as z from "zod/mini";
import { type Checkpoint, openCheckpoint } from "../../shared/log/checkpoint.ts";
import { type NoteKey, parseNoteKey } from "../../shared/log/keys.ts";
import { id, parseShape, whole } from "../../shared/shapes.ts";
import { readJsonFile } from "../files/read.ts";
import { writeWhole } from "../files/write.ts";

/** What a watcher keeps between looks. A damaged file is never replaced, as a fresh start could miss a fork. */

const FORMAT = "allot/v1/watch";

const note = z.string({ error: "a signed checkpoint" });
const schema = z.object({
  format: z.literal(FORMAT),
  key: z.string({ error: "a ledger key" }),
  checkpoint: note,
  transcript: z.nullable(note),
  drawCount: whole(),
  open: z.array(id, { error: "a list" }),
});

/** A site's checkpoint and transcript are not written at the same moment, so the last size of each is kept apart. */
export interface WatchState {
  readonly key: NoteKey;
  /** From `/checkpoint`. */
  readonly checkpoint: Checkpoint;
  /** The end of the last `/transcript.jsonl` that verified. */
  readonly transcript: Checkpoint | null;
  /** How many draws have been reported, and which of them had not ended. */
  readonly drawCount: number;
  readonly open: readonly string[];
}

export function recall(path: string): WatchState | null {
  if (!existsSync(path)) return null;
  return readJsonFile(path, (value) => {
    const saved = parseShape(schema, value, "the watcher's state");
    const key = parseNoteKey("ledger", saved.key);
    const transcript = saved.transcript === null ? null : openCheckpoint(saved.transcript, key);
    return {
      key,
      checkpoint: openCheckpoint(saved.checkpoint, key),
      transcript,
      drawCount: saved.drawCount,
      open: saved.open,
    };
  });
}

export function remember(path: string, { key, checkpoint, transcript, drawCount, open }: WatchState): void {
  const saved = {
    format: FORMAT,
    key: key.text,
    checkpoint: checkpoint.note,
    transcript: transcript?.note ?? null,
    drawCount,
    open,
  };
  writeWhole(path, `${JSON.stringify(saved)}\n`);
}
