import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectNoSidewaysScroll, field, fileOf } from "../../page/drive.ts";
import { expectNoAxeViolations } from "../../support/browser.ts";
import { desk } from "../../support/ceremony.ts";
import { ROOT } from "../../support/run.ts";
import { serveProcess } from "../../support/server.ts";
import { announce, expectAccessible, fill, go, signIn, unfold, words } from "../../web/console.ts";

const example = (name: string) => readFileSync(join(ROOT, "docs/examples/assembly", name), "utf8");

test("an organiser mends the quotas, sees the chances and announces a panel, in the console alone", async () => {
  const { json, path } = desk();
  const { token } = await json("init", "--origin", "draws.example.org");
  const { url, output } = await serveProcess(path("allot-data"));
  const page = await signIn({ url, token });
  /** The page of progress moves on by itself. */
  const reach = (text: string) => page.getByRole("main").getByText(text).first().waitFor({ timeout: 90_000 });

  await go(page, "Draw a citizens' assembly");
  await field(page, "Spreadsheet").setInputFiles(fileOf("volunteers.csv", example("volunteers.csv")));
  await go(page, "Continue");
  await fill(page, { "Seats on the panel": "30" });
  const impossible = example("quotas.csv").replace("Other,0,1", "Other,2,2");
  await field(page, "File of quotas").setInputFiles(fileOf("quotas.csv", impossible));
  await unfold(page, "At most one person from an address");
  await page.getByRole("group", { name: "Columns of the address" }).getByLabel("Address").check();
  await unfold(page, "What the public sees");
  await fill(page, { "Categories to hide": "Disability" });
  await expectAccessible(page, "panel-rules");
  await go(page, "Continue");
  await reach("This is the least change that allows a panel");
  await expectAccessible(page, "panel-conflict");

  await field(page, "File of quotas").setInputFiles(fileOf("quotas.csv", example("quotas.csv")));
  await go(page, "Continue");
  await reach("The lowest chance is 9.43%");
  expect(await words(page)).toContain('"Disability" is published as Hidden category 1');
  await expectAccessible(page, "panel-chances");
  await go(page, "Yes, continue");
  await fill(page, { Title: "The assembly", "Time of the draw": "2099-03-01T12:00" });
  await go(page, "Continue");
  await expectAccessible(page, "panel-review");
  await announce(page);
  expect(await words(page)).toContain("The draw is announced");

  const transcript = await (await fetch(`${url}draws/the-assembly/transcript.jsonl`)).text();
  expect(transcript).toContain('"kind":"panel"');
  expect(transcript + JSON.stringify(output)).not.toMatch(/Made-up|Example Street|Disability/);
  await page.goto(`${url}draws/the-assembly/`);
  expect(await words(page)).toMatch(/Woman\s+15 to 16\s+105 \(43.8%\).*9.43%\s+106/s);
  await expectNoAxeViolations(page);
  await page.setViewportSize({ width: 390, height: 844 });
  await expectNoSidewaysScroll(page);
});
