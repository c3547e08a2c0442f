import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import axe from "axe-core";
import { type Browser, chromium, type Page } from "playwright-core";
import { expect } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "chrome.exe"];
const HOW_TO_GET_ONE =
  "Install Chrome or Chromium (on Debian: apt-get install chromium) and put it on PATH, " +
  "or set ALLOT_BROWSER to the full path of its program.";

/** Without these, Chromium calls its maker's hosts on its own. */
const ARGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
];

const isFile = (path: string) => statSync(path, { throwIfNoEntry: false })?.isFile() === true;

function onPath(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => folder !== "");
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(isFile);
}

/**
 * Unpacks @sparticuz/chromium with the libraries and fonts that a bare machine lacks. Test files run side by side,
 * so each unpacks on its own and the first to finish gives the folder its name.
 */
function unpack(packed: string, home: string): void {
  const inflated = (file: string) => brotliDecompressSync(readFileSync(join(packed, file)));
  mkdirSync(dirname(home), { recursive: true });
  const staging = mkdtempSync(`${home}-`);
  try {
    writeFileSync(join(staging, "chromium"), inflated("chromium.br"), { mode: 0o755 });
    for (const part of ["al2023", "fonts", "swiftshader"]) {
      execFileSync("tar", ["-x", "--no-same-owner", "-f", "-"], { cwd: staging, input: inflated(`${part}.tar.br`) });
    }
    const fonts = '<dir prefix="relative">fonts</dir><cachedir prefix="xdg">fontconfig</cachedir>';
    writeFileSync(join(staging, "fonts.conf"), `<fontconfig>${fonts}</fontconfig>`);
    renameSync(staging, home);
  } catch (error) {
    rmSync(staging, { recursive: true, force: true });
    if (!existsSync(home)) throw error;
  }
}

/** The package's own flags are left out: they turn web security off, and allow only one browser context. */
function packaged() {
  if (process.platform !== "linux" || process.arch !== "x64") throw new Error("None is on PATH.");
  const root = join(dirname(createRequire(import.meta.url).resolve("@sparticuz/chromium")), "..", "..");
  const packed = join(root, "bin");
  const home = join(root, "..", "..", ".cache", `chromium-${statSync(join(packed, "chromium.br")).size}`);
  if (!existsSync(home)) unpack(packed, home);
  return {
    executablePath: join(home, "chromium"),
    env: { ...process.env, LD_LIBRARY_PATH: join(home, "lib"), FONTCONFIG_FILE: join(home, "fonts.conf") },
  };
}

/** A headless browser: the one that ALLOT_BROWSER names, or one on PATH, or the packaged one. Close it when done. */
export async function launchBrowser(): Promise<Browser> {
  try {
    const executablePath = process.env.ALLOT_BROWSER || onPath();
    return await chromium.launch({ ...(executablePath ? { executablePath } : packaged()), args: ARGS });
  } catch (cause) {
    throw new Error(`These tests need a browser, and none would start. ${HOW_TO_GET_ONE}`, { cause });
  }
}

const WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];

/** axe goes in through the debugging protocol, so the page's content security policy stays in force. */
export async function expectNoAxeViolations(page: Page): Promise<void> {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    (tags) => window.axe.run(document, { runOnly: tags, resultTypes: ["violations"], preload: false }),
    WCAG_22_AA,
  );
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`),
  );
  expect(found).toEqual([]);
}
