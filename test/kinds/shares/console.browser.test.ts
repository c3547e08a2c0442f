import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectNoSidewaysScroll, field, fileOf, openPage } from "../../page/drive.ts";
import { expectNoAxeViolations } from "../../support/browser.ts";
import { ROOT } from "../../support/run.ts";
import { testServer } from "../../support/server.ts";
import { errorAt, expectAccessible, fill, go, signIn, unfold, words } from "../../web/console.ts";
import { sharesOf } from "./problems.ts";

const site = await testServer();

async function withExample(name: string) {
  const page = await signIn(site);
  await go(page, "Select a sample, or share seats within limits");
  await field(page, "Spreadsheet").setInputFiles(fileOf(name, readFileSync(join(ROOT, "docs/examples", name))));
  await go(page, "Continue");
  return page;
}

test("a clerk sets up a funding round, and is told when its chances do not add up", async () => {
  const page = await withExample("funding-round.csv");
  await expectAccessible(page, "shares-rules");
  await fill(page, { "Number to select": "4" });
  await field(page, "Column of chances").selectOption("chance");
  await page.getByRole("group", { name: "Columns of groups" }).getByRole("combobox").first().selectOption("field");
  await go(page, "Continue");
  await page
    .getByRole("group")
    .getByLabel(/"proposal"/)
    .check();
  await go(page, "Continue");
  expect(await errorAt(page, "Column of chances")).toContain("add up to 5, but 4 must be selected");
  await expectAccessible(page, "shares-chances");
  await fill(page, { "Number to select": "5" });
  await go(page, "Continue");
  expect(await words(page)).toMatch(/5 to be selected from 12.*P-103\s+Life sciences\s+45.00%.*Engineering.*1 or 2/s);
  await expectAccessible(page, "shares-check");
});

test("a clerk shares seats between a minimum and a maximum", async () => {
  const page = await withExample("european-parliament-2024.csv");
  await unfold(page, "Share seats instead");
  await fill(page, { "Number of seats": "720", "Minimum for every unit": "6", "Maximum for every unit": "20" });
  await go(page, "Continue");
  expect(await words(page)).toContain("leave room for 540 seats, but there are 720 to share");
  await fill(page, { "Maximum for every unit": "96" });
  await go(page, "Continue");
  expect(await words(page)).toContain("3 units are held at their maximum: France, Germany and Italy.");
});

test("a sample's public page, with its brackets, is accessible on a phone and in the dark", async () => {
  const rows = Array.from({ length: 12 }, (_, at) => [5 + at, 0, 1, `Region ${at % 2}`, `District ${at % 3}`]);
  await site.wholeDraw("towns", { problem: sharesOf(5, rows) });
  const page = await openPage(`${site.url}draws/towns/`);
  expect(await page.locator(".wide .bracket").count()).toBeGreaterThanOrEqual(8);
  await page.setViewportSize({ width: 360, height: 720 });
  await page.emulateMedia({ colorScheme: "dark" });
  await expectNoSidewaysScroll(page);
  await expectNoAxeViolations(page);
});
