// Finds the user's Chrome or Chromium for the browser tests. Run as a program, it prints the path, or says how to
// get a browser and fails. Plain JavaScript, so that it can say so before anything is installed.
import { realpathSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const HOW_TO_GET_ONE = [
  "Install Chrome or Chromium: `apt-get install chromium` on Debian, `dnf install chromium` on Fedora,",
  "or from https://www.google.com/chrome/ on any system.",
  "If yours is in an unusual place, set ALLOT_BROWSER to the full path of its program.",
].join(" ");

const ON_PATH = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "chrome.exe"];

/** Each of the programs in each of the folders that is set. */
const within = (folders, programs) =>
  programs.flatMap((program) => folders.filter(Boolean).map((folder) => join(folder, program)));

/** Where the installers put a browser without adding it to PATH. */
function usualPlaces(env, platform) {
  if (platform === "darwin") {
    const programs = ["Google Chrome", "Chromium"].map((name) => `${name}.app/Contents/MacOS/${name}`);
    return within([env.HOME && join(env.HOME, "Applications"), "/Applications"], programs);
  }
  if (platform === "win32") {
    const programs = ["Google/Chrome", "Chromium"].map((name) => `${name}/Application/chrome.exe`);
    return within([env.LOCALAPPDATA, env.PROGRAMFILES, env["PROGRAMFILES(X86)"]], programs);
  }
  return ["/opt/google/chrome/chrome", "/snap/bin/chromium"];
}

function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The full path of the browser's program. If there is none, the error says how to get one. */
export function findBrowser(env = process.env, platform = process.platform) {
  if (env.ALLOT_BROWSER) {
    if (isFile(env.ALLOT_BROWSER)) return env.ALLOT_BROWSER;
    throw new Error(`ALLOT_BROWSER names ${env.ALLOT_BROWSER}, which is not a file. ${HOW_TO_GET_ONE}`);
  }
  const found = [...within((env.PATH ?? "").split(delimiter), ON_PATH), ...usualPlaces(env, platform)].find(isFile);
  if (!found) throw new Error(`The browser tests need a browser, and none was found. ${HOW_TO_GET_ONE}`);
  return found;
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  try {
    console.log(findBrowser());
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
