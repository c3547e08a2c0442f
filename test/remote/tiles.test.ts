import { hash } from "node:crypto";
import { expect, test } from "vitest";
import { readTile } from "../../server/ledger/tiles.ts";
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { openCheckpoint } from "../../shared/log/checkpoint.ts";
import { formatTilePath, parseTilePath, tilePaths } from "../../shared/log/tiles.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { testLedger } from "../support/ledger.ts";
import { pad } from "./support.ts";

usePrimitives(nodePrimitives);

test.each([
  ["tile/0/005", 0, 5, 256],
  ["tile/1/x001/000.p/255", 1, 1000, 255],
  ["tile/entries/x001/x234/067.p/1", "entries", 1234067, 1],
  ["tile/63/999", 63, 999, 256],
])("%s is read and written", (path, level, index, width) => {
  expect(parseTilePath(path)).toEqual({ level, index, width });
  expect(formatTilePath({ level, index, width })).toBe(path);
});

test("a tile has one spelling", () => {
  const tails = "0/5 0/0005 00/005 64/000 0/x000/005 0/001/000 0/x001 0/000/ 0/000\n 0/../000 data/000 8/0/000";
  const widths = ["0", "01", "256", "257", ""].map((width) => `0/000.p/${width}`);
  const paths = [...tails.split(" "), ...widths, `0/${"x999/".repeat(5)}999`].map((tail) => `tile/${tail}`);
  expect(paths.filter(parseTilePath)).toEqual([]);
});

test("a size lists the tiles that it needs", () => {
  const partials = (size) => [...tilePaths(size)].filter((path) => path.includes(".p/"));
  expect([...tilePaths(0)]).toEqual([]);
  expect([...tilePaths(255)]).toEqual(["tile/entries/000.p/255", "tile/0/000.p/255"]);
  expect([...tilePaths(256)]).toEqual(["tile/entries/000", "tile/0/000", "tile/1/000.p/1"]);
  expect(partials(65_535)).toEqual(["tile/entries/255.p/255", "tile/0/255.p/255", "tile/1/000.p/255"]);
  expect(partials(65_536)).toEqual(["tile/2/000.p/1"]);
  expect(partials(70_000).slice(1)).toEqual(["tile/0/273.p/112", "tile/1/001.p/17", "tile/2/000.p/1"]);
});

/** RFC 6962's definition, sharing no code with the ledger. */
function rootOf(leaves: Buffer[]) {
  if (leaves.length === 1) return leaves[0];
  const half = 2 ** (31 - Math.clz32(leaves.length - 1));
  const halves = [rootOf(leaves.slice(0, half)), rootOf(leaves.slice(half))];
  return hash("sha256", Buffer.concat([Buffer.of(1), ...halves]), "buffer");
}

test("bundles and tiles add up to the signed root on each side of 256 and 65,536", async () => {
  const { ledger, wholeDraw } = testLedger();
  await wholeDraw("d");
  const sizes = [4, 255, 256, 257, 65_535, 65_536, 65_537];
  for (const size of sizes.slice(1)) {
    const next = [...tilePaths(ledger.size() + 1)].filter((path) => ![...tilePaths(ledger.size())].includes(path));
    expect(next.map((path) => readTile(ledger, path))).toEqual(next.map(() => null));
    pad(ledger, size);
  }

  // Read only now, so the earlier sizes' partial tiles come from a ledger that has outgrown them.
  const level = (name, size) =>
    Buffer.concat(
      [...tilePaths(size)].filter((path) => path.startsWith(`tile/${name}/`)).map((path) => readTile(ledger, path)),
    );
  const [bundles, leaves] = [level("entries", 65_537), []];
  const ends = [0];
  for (let at = 0; at < bundles.length; ends.push(at)) {
    const entry = bundles.subarray(at + 2, at + 2 + bundles.readUInt16BE(at));
    leaves.push(hash("sha256", Buffer.concat([Buffer.of(0), entry]), "buffer"));
    at += 2 + entry.length;
  }
  const above = (row) => Array.from({ length: row.length >> 8 }, (_, at) => rootOf(row.slice(at << 8, (at + 1) << 8)));
  const middle = above(leaves);
  const rows = [leaves, middle, above(middle)];
  for (const size of sizes) {
    expect(level("entries", size).equals(bundles.subarray(0, ends[size]))).toBe(true);
    for (const [height, row] of rows.entries()) {
      expect(level(height, size).equals(Buffer.concat(row.slice(0, size >> (8 * height))))).toBe(true);
    }
    const rest = size % 256 > 0 ? [rootOf(leaves.slice(size - (size % 256), size))] : [];
    const root = rootOf([...middle.slice(0, size >> 8), ...rest]);
    expect(root.toString("hex")).toBe(openCheckpoint(ledger.checkpoint(size), ledger.key).root);
  }
  expect(["tile/3/000.p/1", "tile/63/000", "checkpoint"].map((path) => readTile(ledger, path))).toEqual([
    null,
    null,
    null,
  ]);
});

test("the largest announcement fits in a bundle", async () => {
  const { ledger, announce } = testLedger();
  const names = Array.from({ length: 64 }, (_, index) => `${index}`.padEnd(200, '"'));
  await announce("d".repeat(64), { title: '"'.repeat(500) }, names);
  const bundle = Buffer.from(readTile(ledger, "tile/entries/000.p/1"));
  expect(bundle.readUInt16BE()).toBe(bundle.length - 2);
  expect(bundle.length).toBeLessThan(40_000);
});
