import { once } from "node:events";
import { writeWhole } from "../../verifier/node/files.ts";

/** Writes a download to a file, whole or not at all, or else to stdout, as fast as its reader takes it. */
export async function deliver(chunks: Iterable<string>, path: string | undefined): Promise<void> {
  if (path !== undefined) return writeWhole(path, chunks);
  for (const chunk of chunks) {
    if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
  }
}
