import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { expectNoAxeViolations, launchBrowser } from "../support/browser.ts";

afterEach(() => vi.unstubAllEnvs());

test("a browser that is not there is a failure that says how to get one", async () => {
  vi.stubEnv("ALLOT_BROWSER", "/no/such/browser");
  await expect(launchBrowser()).rejects.toThrow(/Install Chrome or Chromium.*ALLOT_BROWSER/);
});

test("the accessibility check finds a fault, under a policy that allows no script", async () => {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const head = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'"><title>Form</title>`;
  const check = async (body: string) => {
    const page = await browser.newPage();
    await page.setContent(`<!doctype html><html lang="en">${head}${body}`);
    await expectNoAxeViolations(page).finally(() => page.close());
  };
  await check("<label>Name <input></label>");
  await expect(check("<input>")).rejects.toMatchObject({ actual: [expect.stringContaining("label: <input>")] });
});
