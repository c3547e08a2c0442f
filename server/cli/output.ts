import { writeWhole } from "../../verifier/node/files.ts";
import { stream } from "../../verifier/node/terminal.ts";

/** Writes a download to a file, whole or not at all, or else to stdout. */
export async function deliver(chunks: Iterable<string>, path: string | undefined): Promise<void> {
  if (path === undefined) await stream(chunks);
  else writeWhole(path, chunks);
}
