import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { ALLOT, ROOT, scratch } from "../support/run.ts";

/**
 * Most of a kill's cost is Node loading and compiling `allot`, which no kill is aimed at. For a long run, the same
 * source is therefore bundled as one script, whose compiled code V8 can save and load.
 */

const LOADER = fileURLToPath(new URL("quick-start.cjs", import.meta.url));
const bundle = join(ROOT, "dist/quick-start.bundle");
let isBuilt = false;

/** The script and environment to use in place of `dist/allot.js`. */
export function quickStart() {
  // Node would parse any extra certificates at each start, and these trials use no TLS.
  const env = { QUICK_START_BUNDLE: bundle, NODE_EXTRA_CA_CERTS: undefined };
  if (!isBuilt) {
    rmSync(`${bundle}.cache`, { force: true });
    const resolveDir = join(ROOT, "server/cli");
    // The loader wraps the script in a function, where neither a `#!` line nor a bare `await` may stand.
    const contents = readFileSync(join(resolveDir, "main.ts"), "utf8").replace(/^(#!.*|await )/gm, "");
    buildSync({
      stdin: { contents, resolveDir, loader: "ts" },
      bundle: true,
      minify: true,
      platform: "node",
      external: ["better-sqlite3", "@e965/xlsx", "express", "highs", "pino"],
      supported: { "dynamic-import": false },
      define: { "import.meta.url": JSON.stringify(pathToFileURL(ALLOT).href) },
      outfile: bundle,
    });
    execFileSync(process.execPath, [LOADER, "demo", "--json"], {
      env: { ...process.env, ...env, TMPDIR: scratch() },
      stdio: "pipe",
    });
    isBuilt = true;
  }
  return { script: LOADER, env };
}
