import { LineReader } from "../../shared/record/lines.ts";

const MAX_BYTES = 1024 * 1024;

/** Parses a card, a checkpoint or a secret, however an editor has saved it. Whatever is wrong, the error names it. */
export async function parseFile<T>(file: File, parse: (text: string) => T): Promise<T> {
  if (file.size > MAX_BYTES) throw new Error(`${file.name} is larger than 1 MiB, so it is not the file that is meant.`);
  const reader = new LineReader();
  const lines: string[] = [];
  try {
    // Blank lines are not handed over. They stay as holes, which `join` puts back.
    await reader.read([new Uint8Array(await file.arrayBuffer())], (line): undefined => {
      lines[reader.number - 1] = line;
    });
    return parse(lines.join("\n"));
  } catch (error) {
    // The JSON parser's own words quote the text, which may be a secret.
    throw new Error(`${file.name}${error instanceof SyntaxError ? " is not JSON." : `: ${(error as Error).message}`}`);
  }
}
