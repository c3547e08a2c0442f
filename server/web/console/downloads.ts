import { closeSync, openSync, writeFileSync } from "node:fs";
import { open, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import type { Response } from "express";
import type { Ledger } from "../../ledger/ledger.ts";
import { Drafts } from "./draft/store.ts";

/** The worker's half of `sendMade`. */
export function writeDownload(path: string, chunks: Iterable<string>): void {
  const file = openSync(path, "wx", 0o600);
  try {
    for (const chunk of chunks) writeFileSync(file, chunk);
  } finally {
    closeSync(file);
  }
}

/**
 * Has a worker write a file, and sends it. It may hold names or the private key, so it loses its name on the disk
 * before the first byte is sent. With no `fileName` it is a page to show.
 */
export async function sendMade(
  { ledger }: { readonly ledger: Ledger },
  response: Response,
  fileName: string | null,
  make: (path: string) => Promise<unknown>,
): Promise<void> {
  const path = new Drafts(ledger.dir).temporaryPath();
  const file = await make(path)
    .then(() => open(path))
    .finally(() => rm(path, { force: true }));
  try {
    if (fileName === null) response.type("html");
    else response.attachment(fileName);
    response.set("Content-Length", `${(await file.stat()).size}`);
    await pipeline(file.createReadStream({ autoClose: false }), response).catch(() => response.destroy());
  } finally {
    await file.close();
  }
}
