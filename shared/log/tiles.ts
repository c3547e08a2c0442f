/** The paths of C2SP tlog-tiles, such as `tile/0/x001/234.p/5` and `tile/entries/000`. */

/** A tile spans this many levels of the tree, and so holds up to 256 hashes. */
export const TILE_HEIGHT = 8;
export const TILE_WIDTH = 2 ** TILE_HEIGHT;

interface Tile {
  /** A bundle of entries mirrors the tile of level 0. */
  readonly level: number | "entries";
  readonly index: number;
  /** A tile narrower than `TILE_WIDTH` is partial. */
  readonly width: number;
}

export function formatTilePath({ level, index, width }: Tile): string {
  const digits = String(index);
  const groups = digits.padStart(Math.ceil(digits.length / 3) * 3, "0").replace(/\d{3}(?=\d)/g, "x$&/");
  return `tile/${level}/${groups}${width < TILE_WIDTH ? `.p/${width}` : ""}`;
}

/** Null unless `path` is the one spelling of a tile's path. */
export function parseTilePath(path: string): Tile | null {
  const [, level, groups, width] = /^tile\/(entries|\d\d?)\/((?:x\d{3}\/){0,5}\d{3})(?:\.p\/(\d+))?$/.exec(path) ?? [];
  if (level === undefined || groups === undefined || Number(level) > 63) return null;
  const tile: Tile = {
    level: level === "entries" ? level : Number(level),
    index: Number(groups.replace(/\D/g, "")),
    width: Number(width ?? TILE_WIDTH),
  };
  return tile.width > 0 && Number.isSafeInteger(tile.index) && formatTilePath(tile) === path ? tile : null;
}

/** How many hashes or entries a tree of `size` leaves has across all the tiles of one level. */
export function countAtLevel(level: Tile["level"], size: number): number {
  return level === "entries" ? size : Math.floor(size / TILE_WIDTH ** level);
}

/** Every tile and bundle that a checkpoint of this size implies. The bytes at a path never change. */
export function* tilePaths(size: number): Generator<string> {
  const levels: Tile["level"][] = ["entries"];
  for (let level = 0; countAtLevel(level, size) > 0; level++) levels.push(level);
  for (const level of levels) {
    const count = countAtLevel(level, size);
    for (let index = 0; index * TILE_WIDTH < count; index++) {
      yield formatTilePath({ level, index, width: Math.min(TILE_WIDTH, count - index * TILE_WIDTH) });
    }
  }
}
