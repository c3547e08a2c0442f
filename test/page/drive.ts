import { readFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchBrowser } from "../support/browser.ts";
import { ROOT } from "../support/run.ts";

export const PAGE = join(ROOT, "verifier/dist/verify.html");
export const FROM_DISK = pathToFileURL(PAGE).href;

let browser: Browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/**
 * The page in a browser of its own; from disk, the network is off. The test fails on any script error, any breach
 * of the page's policy, and any request to another site.
 */
export async function openPage(url = FROM_DISK, options: BrowserContextOptions = {}, before?: () => void) {
  const context = await browser.newContext({ offline: url.startsWith("file:"), ...options });
  context.setDefaultTimeout(120_000); // It only ends a wait in vain, so it leaves room for a busy machine.
  const faults: string[] = [];
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
  context.on("request", (request) => {
    const isOwn = /^(blob|data):/.test(request.url()) || new URL(request.url()).host === new URL(url).host;
    if (!isOwn) faults.push(`A request to ${request.url()}`);
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  if (before) await context.addInitScript(before);
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

export const fileOf = (name: string, content: string | Buffer) => ({
  name,
  mimeType: "application/octet-stream",
  buffer: Buffer.from(content),
});

export const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });
export const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
export const choose = (page: Page, text: string) => field(page, "Transcript").setInputFiles(fileOf("t.jsonl", text));

/** Waits until the status of that name says something that matches. */
export async function status(page: Page, words: RegExp, name = "Verdict") {
  const found = page.getByRole("status", { name }).filter({ hasText: words });
  return { line: await found.textContent(), tone: await found.getAttribute("data-tone") };
}

/** Waits for a check to end. `line` is the verdict as the command words it, and `tone` is the headline's. */
export async function verdict(page: Page, words = /^(VALID|INVALID|CANNOT CHECK):/) {
  const line = await page.locator("#line").filter({ hasText: words }).textContent();
  return { line, tone: (await status(page, /./)).tone };
}

/** The codes of the warnings that a list on the page stands for. */
export const codesIn = (page: Page, list: "Warnings" | "Checklist") =>
  page.locator(`[aria-label="${list}"] > [data-code]`).evaluateAll((items) => items.map((item) => item.dataset.code));

/** With ALLOT_SCREENSHOTS set to a folder, saves a picture of the page. */
export async function picture(page: Page, name: string, fullPage = true) {
  const folder = process.env.ALLOT_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage });
}

export async function downloaded(page: Page, button: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
}

/** Serves the page under a path prefix, and all else by `answer`. Returns the page's address. */
export async function servePage(answer: RequestListener) {
  const server = createServer((request, response) => {
    if (!request.url.startsWith("/lottery/verify.html")) return answer(request, response);
    response.setHeader("content-type", "text/html").end(readFileSync(PAGE));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}/lottery/verify.html`;
}

export async function expectNoSidewaysScroll(page: Page) {
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
}
