import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./run.ts";

export const vectorPath = (file: string) => join(ROOT, "test/vectors", file);

export const VECTORS = JSON.parse(readFileSync(vectorPath("index.json"), "utf8"));

export const vector = (name: string) => VECTORS.find(({ file }) => file === `${name}.jsonl`);

/** What the vector's reader knows, as the library's options. */
export function optionsOf({ key, announcement, contributors, witnesses, pin, notice, heldSince }) {
  return {
    key: key ?? undefined,
    announcement: announcement ?? undefined,
    notice: notice ?? undefined,
    heldSince: heldSince ?? undefined,
    contributors,
    witnesses,
    pins: pin ? [pin] : [],
  };
}
