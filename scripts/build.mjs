// Builds dist/ (the `allot` command and the library) and verifier/dist/ (`allot-verify`).
// Nothing is minified, so that what runs can be read.
import { execSync } from "node:child_process";
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildPage } from "./build-page.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
for (const folder of ["dist", "verifier/dist"]) rmSync(folder, { recursive: true, force: true });

const forNode = { bundle: true, splitting: true, format: "esm", platform: "node", target: "node20", charset: "utf8" };

// These go inside both bundles. As hundreds of small modules they would double the time that a command takes
// to start, and this way the verifier installs nothing else.
const BUNDLED = ["@noble/curves", "@noble/hashes", "zod"];
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

await build({
  ...forNode,
  entryPoints: {
    allot: "server/cli/main.ts",
    index: "server/index.ts",
    worker: "server/web/work/worker.ts",
    "panel-solver": "server/kinds/panel/solver/worker.ts",
  },
  outdir: "dist",
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
});
await build({ ...forNode, entryPoints: { "allot-verify": "verifier/cli/main.ts" }, outdir: "verifier/dist" });

const notices = BUNDLED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
writeFileSync("verifier/dist/THIRD-PARTY-LICENSES", notices.join("\n\n"));
copyFileSync("LICENSE", "verifier/dist/LICENSE");
await buildPage(process.cwd());

for (const command of ["dist/allot.js", "verifier/dist/allot-verify.js"]) chmodSync(command, 0o755);
execSync(`${join("node_modules", ".bin", "tsc")} -p scripts/tsconfig.types.json`, { stdio: [0, 2, 2] });
