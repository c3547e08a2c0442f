import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { sha256 } from "../../shared/crypto/hash.ts";
import { fileError } from "../files/file-error.ts";
import { fileChunks } from "../files/source.ts";
import { writeWhole } from "../files/write.ts";

/** A site's misbehaviour, such as a fork or a rollback, and the files that prove it. */

export class Alarm extends Error {
  readonly code: "fork" | "rollback" | "other-key" | "invalid";
  /** The signed checkpoint that was seen first, if the alarm rests on one. */
  readonly earlier: string | null;
  /** The one that the site gives now. */
  readonly later: string;

  constructor(code: Alarm["code"], message: string, earlier: string | null, later: string) {
    super(message);
    this.code = code;
    this.earlier = earlier;
    this.later = later;
  }
}

/**
 * Saves the evidence in a folder beside the state, named so that the same alarm is saved once. Checkpoints of
 * different sizes show a fork only with the transcript that joins them, so that is saved too. Returns the paths.
 */
export function saveEvidence(state: string, { code, earlier, later }: Alarm, transcript: string | null): string[] {
  const folder = `${state.replace(/\.json$/, "")}.${code}-${sha256(`${earlier}${later}`).slice(0, 12)}`;
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError("write", folder, error);
  }
  const files = {
    "earlier.checkpoint": earlier,
    "later.checkpoint": later,
    "transcript.jsonl": transcript === null ? null : fileChunks(transcript),
  };
  return Object.entries(files).flatMap(([name, content]) => {
    if (content === null) return [];
    writeWhole(join(folder, name), content);
    return join(folder, name);
  });
}
