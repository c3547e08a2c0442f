import axe from "axe-core";
import { type Browser, chromium, type Page } from "playwright-core";
import { expect } from "vitest";
import { findBrowser, HOW_TO_GET_ONE } from "../../scripts/find-browser.mjs";
import { BROWSER_ARGS } from "./browser-args.ts";

/** The user's own Chrome or Chromium, headless. Close it when done. */
export async function launchBrowser(): Promise<Browser> {
  const executablePath = findBrowser();
  try {
    return await chromium.launch({ executablePath, args: BROWSER_ARGS });
  } catch (cause) {
    throw new Error(`The browser ${executablePath} would not start. ${HOW_TO_GET_ONE}`, { cause });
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
