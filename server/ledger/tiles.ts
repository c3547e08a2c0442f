import {
  countAtLevel,
  formatTilePath,
  parseTilePath,
  TILE_HEIGHT,
  TILE_WIDTH,
  tilePaths,
} from "../../shared/log/tiles.ts";
import type { Ledger } from "./ledger.ts";
import { damaged } from "./store.ts";

/** The ledger as C2SP tlog-tiles. */

/** An entry's length as two big-endian bytes, then the entry. The largest announcement is under 40 kB. */
function bundled(body: string): Buffer {
  const bytes = Buffer.from(`\0\0${body}`);
  bytes.writeUInt16BE(bytes.length - 2);
  return bytes;
}

function hashes({ store }: Ledger, level: number, start: number, end: number): Buffer[] {
  const sql = "SELECT root FROM subtrees WHERE level = ? AND position >= ? AND position < ? ORDER BY position";
  return store.column<string>(sql, level * TILE_HEIGHT, start, end).map((root) => Buffer.from(root, "hex"));
}

/**
 * The bytes at a path such as `tile/0/000.p/5`, which has no leading slash. Null if that is no tile's path, or
 * the ledger has not grown so far. A partial tile stays readable for good.
 */
export function readTile(ledger: Ledger, path: string): Uint8Array | null {
  const tile = parseTilePath(path);
  if (!tile) return null;
  const start = tile.index * TILE_WIDTH;
  const end = start + tile.width;
  if (end > countAtLevel(tile.level, ledger.size())) return null;
  const parts =
    tile.level === "entries" ? ledger.entries(start, end).map(bundled) : hashes(ledger, tile.level, start, end);
  if (parts.length !== tile.width) throw damaged(`part of ${path} is missing`);
  return Buffer.concat(parts);
}

/**
 * The paths that a static site must hold. Allot signs a checkpoint after every entry, and a reader may hold any of
 * them, so each partial tile comes with all its narrower forms. Readers of a tile that has become full use that.
 */
export function* tilesToPublish(size: number): Generator<string> {
  for (const path of tilePaths(size)) {
    const tile = parseTilePath(path);
    for (let width = 1; tile && tile.width < TILE_WIDTH && width < tile.width; width++)
      yield formatTilePath({ ...tile, width });
    yield path;
  }
}
