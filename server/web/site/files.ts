import { existsSync, readFileSync } from "node:fs";
import { sha256 } from "../../../shared/crypto/hash.ts";
import { fileError } from "../../../verifier/files/file-error.ts";
import type { Resource } from "./resource.ts";

/** The site's files that come with the package and not from the ledger. */

export const HTML = "text/html; charset=utf-8";
const SCRIPT = "text/javascript; charset=utf-8";

const FILES = new Map<string, readonly [source: string, contentType: string]>([
  ["/assets/site.css", ["server/web/site/assets/site.css", "text/css; charset=utf-8"]],
  ["/assets/record.css", ["server/web/site/assets/record.css", "text/css; charset=utf-8"]],
  ...["name-key", "lookup", "search", "chosen", "site"].map(
    (name) => [`/assets/${name}.js`, [`server/web/site/assets/${name}.js`, SCRIPT]] as const,
  ),
  ["/verify.html", ["verifier/dist/verify.html", HTML]],
]);

export const FILE_PATHS = [...FILES.keys()];

/** This code runs from `dist/` when it is built and from its own folder when it is not. */
function packageRoot(): URL {
  const built = new URL("../", import.meta.url);
  return existsSync(new URL("verifier/package.json", built)) ? built : new URL("../../../", import.meta.url);
}

const loaded = new Map<string, Resource>();

export function fileAt(path: string): Resource | null {
  const file = FILES.get(path);
  if (!file) return null;
  const [source, contentType] = file;
  if (!loaded.has(path)) {
    try {
      const bytes = readFileSync(new URL(source, packageRoot()));
      loaded.set(path, { contentType, caching: "short", version: sha256(bytes).slice(0, 32), body: () => [bytes] });
    } catch (error) {
      throw fileError("read", `Allot's own ${source}`, error);
    }
  }
  return loaded.get(path) as Resource;
}
