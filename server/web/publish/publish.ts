import { createHash } from "node:crypto";
import { closeSync, existsSync, mkdirSync, openSync, readSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileError } from "../../../verifier/files/file-error.ts";
import { removeDeadDrafts, writeWhole } from "../../../verifier/files/write.ts";
import { requireNotBehind } from "../../ledger/latest.ts";
import type { Ledger, StoredDraw } from "../../ledger/ledger.ts";
import { type Extent, listingKey } from "../site/listing.ts";
import type { Body } from "../site/resource.ts";
import { allPaths, CODE_VERSION, extentOfDraw, type Resource, resourceAt, type Site } from "../site/resources.ts";
import { PublishCache } from "./cache.ts";
import { requirePublishable } from "./folder.ts";

interface Publication {
  /** The ledger's size in the published checkpoint. */
  readonly size: number;
  /** Relative to the folder, in the order in which they were written. */
  readonly written: string[];
  readonly unchanged: number;
}

function digestOfFile(path: string): string {
  const hash = createHash("sha256");
  const chunk = Buffer.allocUnsafe(65_536);
  const file = openSync(path, "r");
  try {
    for (let got = readSync(file, chunk); got > 0; got = readSync(file, chunk)) hash.update(chunk.subarray(0, got));
  } finally {
    closeSync(file);
  }
  return hash.digest("hex");
}

class Unchanged extends Error {}

/** Passes the parts on, and at their end abandons the write if they are what the file holds. One pass, at any size. */
function* unlessSame(parts: Body, digest: string): Body {
  const hash = createHash("sha256");
  for (const part of parts) {
    hash.update(part);
    yield part;
  }
  if (hash.digest("hex") === digest) throw new Unchanged();
}

/** Whether the file had to be written. */
function bringUpToDate(file: string, resource: Resource, cache: PublishCache): boolean {
  let isWritten = true;
  try {
    if (cache.isCurrent(file, resource.version)) return false;
    const body = resource.body() as Body;
    mkdirSync(dirname(file), { recursive: true });
    writeWhole(file, existsSync(file) ? unlessSame(body, digestOfFile(file)) : body);
  } catch (error) {
    if (!(error instanceof Unchanged)) throw fileError("write", file, error);
    isWritten = false;
  }
  cache.noteCurrent(file, resource.version);
  return isWritten;
}

/**
 * Brings a folder up to date with one snapshot of the ledger. Each file is replaced whole and the checkpoint comes
 * last, so at any moment, and after a crash, the folder holds all that its checkpoint covers. No page is deleted.
 */
export function publish(site: Site, folder: string, onFile: (done: number) => void = () => {}): Publication {
  const { ledger } = site;
  requireNotBehind(ledger);
  return PublishCache.during(ledger.dir, (cache) =>
    ledger.read(() => {
      requirePublishable(ledger, folder);
      const extentFor = (from: Ledger, draw: StoredDraw): Extent =>
        cache.recall(`${CODE_VERSION} ${listingKey(draw)}`, () => extentOfDraw(from, draw));
      const written: string[] = [];
      const folders = new Set<string>();
      let done = 0;
      for (const path of allPaths(site, extentFor)) {
        const name = path.replace(/\/$/, "/index.html").slice(1);
        const file = resolve(folder, name);
        folders.add(dirname(file));
        if (bringUpToDate(file, resourceAt(site, path) as Resource, cache)) written.push(name);
        onFile(++done);
      }
      for (const each of folders) removeDeadDrafts(each);
      return { size: ledger.size(), written, unchanged: done - written.length };
    }),
  );
}
