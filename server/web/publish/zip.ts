import { closeSync, openSync, writeFileSync } from "node:fs";
import { Zip, ZipDeflate } from "fflate";
import { Refusal } from "../../faults.ts";
import { requireNotBehind } from "../../ledger/latest.ts";
import type { Body } from "../site/resource.ts";
import { allPaths, type Resource, resourceAt, type Site } from "../site/resources.ts";

/** The most that a zip file holds without the extensions that not every web host can unpack. */
const MAX_FILES = 65_535;
const MAX_BYTES = 2 ** 32 - 1;

function tooLarge(): Refusal {
  return new Refusal(
    "site-too-large",
    "The site is too large for one zip file. Whoever runs this server can write it to a folder with allot publish.",
  );
}

/** Writes what `publish` would put in a folder into one new zip file, from one snapshot of the ledger. */
export function zipSite(site: Site, path: string): void {
  requireNotBehind(site.ledger);
  const file = openSync(path, "wx", 0o600);
  let [files, bytes] = [0, 0];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    writeFileSync(file, chunk);
  });
  try {
    site.ledger.read(() => {
      for (const address of allPaths(site)) {
        if (++files > MAX_FILES) throw tooLarge();
        const entry = new ZipDeflate(address.replace(/\/$/, "/index.html").slice(1));
        zip.add(entry);
        for (const part of (resourceAt(site, address) as Resource).body() as Body) {
          const chunk = typeof part === "string" ? Buffer.from(part) : part;
          bytes += chunk.length;
          if (bytes > MAX_BYTES) throw tooLarge();
          entry.push(chunk);
        }
        entry.push(new Uint8Array(), true);
      }
    });
    zip.end();
  } finally {
    closeSync(file);
  }
}
