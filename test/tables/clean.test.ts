import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/run.ts";
import { read } from "./support.ts";

const EXAMPLES = join(ROOT, "docs/examples");
/** The examples of placements, samples and panels are read, with their options, by the commands of their guides. */
const NEED_OPTIONS = /^(?:assembly|placements|belgian|funding|made-up)/;
const files = readdirSync(EXAMPLES, { recursive: true, encoding: "utf8" }).filter(
  (name) => name.endsWith(".csv") && !NEED_OPTIONS.test(name),
);

test.each(files)("%s is read whole, with nothing to point out", async (name) => {
  const text = readFileSync(join(EXAMPLES, name), "utf8");
  const { reading } = await read(text, name.includes("lottery") ? { winners: 40 } : {});
  expect(reading).toMatchObject({ rows: text.trimEnd().split("\n").length - 1, leftOut: [], notices: [] });
});

/** From a thousand to a million, with as many of each order of size. */
function towns(count, list) {
  const share = (at) => createHash("sha256").update(`${count} ${list} ${at}`).digest().readUInt32BE() / 2 ** 32;
  return Array.from({ length: count }, (_, at) => Math.floor(1000 ** (1 + share(at))));
}

const table = (sizes) => `name,population\n${sizes.map((size, at) => `Town ${at},${size}`).join("\n")}`;

test.each([5, 12, 50, 400])("%i random towns are seldom asked about, and their total always is", async (count) => {
  let stopped = 0;
  for (let list = 0; list < 50; list++) {
    const sizes = towns(count, list);
    await read(table(sizes)).catch(() => stopped++);
    const total = sizes.reduce((sum, size) => sum + size);
    await expect(read(table(sizes.toSpliced(list % count, 0, total)))).rejects.toThrow(
      `--exclude "Town ${list % count}"`,
    );
  }
  expect(stopped).toBeLessThanOrEqual(1);
});
