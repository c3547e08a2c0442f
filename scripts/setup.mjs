// Makes a fresh clone ready to run: installs what the lockfile lists, unless it is there, and builds.
// Plain JavaScript, because nothing that could compile TypeScript is installed yet.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Allot needs Node 20.19 or later; this is ${process.versions.node}.`);
  process.exit(1);
}

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function isInstalled() {
  const locked = Object.entries(readJson("package-lock.json").packages).filter(
    ([path, { link, optional }]) => path.startsWith("node_modules/") && !link && !optional,
  );
  const isThere = ([path, { version }]) =>
    existsSync(`${path}/package.json`) && readJson(`${path}/package.json`).version === version;
  const opensSqlite = () => spawnSync(process.execPath, ["-e", 'require("better-sqlite3")(":memory:")']).status === 0;
  return locked.every(isThere) && opensSqlite();
}

if (isInstalled()) {
  await import("./build.mjs");
} else {
  console.error("Installing. Where SQLite has to be compiled, this takes a few minutes, once.");
  // Settings of the npm command that started this script, such as --workspace or --dry-run, are not the install's.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(workspaces?|dry_run|json|global)$/i.test(name)),
  );
  // `npm ci` ends by running the build. Its chatter goes to stderr, as stdout is for results.
  const { status } = spawnSync("npm ci --include=dev --ignore-scripts=false", { shell: true, env, stdio: [0, 2, 2] });
  if (status !== 0) {
    console.error("The install failed. It needs the npm registry and, to compile SQLite, python3, make and g++.");
    process.exit(1);
  }
}
