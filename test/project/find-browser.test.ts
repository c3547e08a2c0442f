import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { findBrowser } from "../../scripts/find-browser.mjs";
import { scratch } from "../support/run.ts";

test.each([
  ["linux", "PATH", "google-chrome"],
  ["darwin", "HOME", "Applications/Google Chrome.app/Contents/MacOS/Google Chrome"],
  ["win32", "PROGRAMFILES", "Google/Chrome/Application/chrome.exe"],
  ["win32", "LOCALAPPDATA", "Chromium/Application/chrome.exe"],
])("on %s, a browser is found under %s, and ALLOT_BROWSER comes first", (platform, variable, path) => {
  const folder = scratch();
  const [program, chosen] = [join(folder, path), join(folder, "chosen")];
  mkdirSync(dirname(program), { recursive: true });
  for (const file of [program, chosen]) writeFileSync(file, "");
  expect(findBrowser({ [variable]: folder }, platform)).toBe(program);
  expect(findBrowser({ [variable]: folder, ALLOT_BROWSER: chosen }, platform)).toBe(chosen);
});

test("with no browser, the error says how to get one", () => {
  expect(() => findBrowser({ PATH: scratch() }, "win32")).toThrow(/none was found.*Install Chrome or Chromium/);
});
