import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { expectNoSidewaysScroll, field, fileOf, openPage } from "../page/drive.ts";
import { expectNoAxeViolations } from "../support/browser.ts";

/** Driving the console in a browser. */

/** Presses a button or follows a link, and waits for the page that it leads to. */
export async function go(page: Page, name: string) {
  const target = page.getByRole("button", { name, exact: true }).or(page.getByRole("link", { name, exact: true }));
  await Promise.all([page.waitForEvent("load"), target.click()]);
}

export async function signIn({ url, token }: { url: string; token: string }, options = {}) {
  const page = await openPage(`${url}console/`, options);
  await field(page, "Token").fill(token);
  await go(page, "Sign in");
  return page;
}

export async function fill(page: Page, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
}

/** The first two steps of a draft, from the console's front page. */
export async function upload(page: Page, kind: string, content: string | Buffer, values = {}, name = "table") {
  await go(page, kind);
  await field(page, "Spreadsheet").setInputFiles(fileOf(name, content));
  await go(page, "Continue");
  await fill(page, values);
  await go(page, "Continue");
}

/** Opens a fold, if it is shut. */
export async function unfold(page: Page, summary: string) {
  const shut = page.locator("details:not([open]) > summary", { hasText: summary });
  if (await shut.count()) await shut.click();
}

export async function withoutDrand(page: Page) {
  await unfold(page, "More choices");
  await page.getByLabel("As soon as every contributor has revealed").check();
}

export const heading = (page: Page) => page.getByRole("heading", { level: 1 }).textContent();
export const words = (page: Page) => page.getByRole("main").innerText();

/** The error that stands beside a field, and that a screen reader reads with it. */
export async function errorAt(page: Page, label: string) {
  const control = field(page, label).or(page.getByRole("group", { name: label }));
  const id = (await control.getAttribute("aria-describedby"))?.split(" ").find((each) => each.endsWith("-error"));
  return id ? page.locator(`#${id}`).textContent() : null;
}

export async function announce(page: Page) {
  await page.getByLabel("I have checked this draw").check();
  await go(page, "Announce this draw");
}

/** Holds a page to WCAG 2.2 AA and to a phone's width, in both themes. With ALLOT_SCREENSHOTS set to a folder, it saves pictures. */
export async function expectAccessible(page: Page, name: string) {
  const folder = process.env.ALLOT_SCREENSHOTS;
  const main = page.locator(".actions.main > button").first();
  for (const width of [1100, 360]) {
    await page.setViewportSize({ width, height: 720 });
    await page.evaluate(() => scrollTo(0, 0));
    if (await main.count()) {
      const { y, height } = await main.boundingBox();
      expect(y + height, "The main button is in reach without scrolling").toBeLessThanOrEqual(720);
    }
    if (!folder) continue;
    await page.setViewportSize({ width, height: await page.evaluate(() => document.documentElement.scrollHeight) });
    await page.screenshot({ path: join(folder, `${name}-${width}.png`) });
  }
  // All of the page is in view, so that no control is judged while the main buttons lie over it.
  await page.setViewportSize({ width: 360, height: await page.evaluate(() => document.documentElement.scrollHeight) });
  await expectNoSidewaysScroll(page);
  await expectNoAxeViolations(page);
  await page.emulateMedia({ colorScheme: "dark" });
  await expectNoAxeViolations(page);
  await page.setViewportSize({ width: 360, height: 720 });
  if (folder) await page.screenshot({ path: join(folder, `${name}-dark.png`) });
  await page.emulateMedia({ colorScheme: "light" });
  expect(await page.getByRole("main").textContent(), "The console has no options to type").not.toMatch(
    /(^|[^\w-])--[a-z]/,
  );
}
