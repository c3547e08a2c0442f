import { expect, test } from "vitest";
import { kindOf } from "../../shared/kinds/registry.ts";
import { viewOf } from "../../verifier/kinds/registry.ts";
import { expectNoSidewaysScroll, field, openPage, picture, press, verdict } from "../page/drive.ts";
import { expectNoAxeViolations } from "../support/browser.ts";
import { testServer } from "../support/server.ts";
import { EXAMPLES, problemOfExample } from "./examples.ts";

test.each(Object.keys(EXAMPLES))("%s shows on a phone, on the site and in verify.html", async (kind) => {
  const problem = await problemOfExample(kind);
  const names = kindOf(problem)
    .rows(problem)
    .map(({ name }) => name);
  const server = await testServer();
  await server.announce("open", { problem });
  await server.wholeDraw("d", { problem });
  const draw = server.ledger.draw("d");
  const sentence = viewOf(problem)
    .results(problem, { seed: draw.end.seed, outcome: server.ledger.outcome(draw) })
    .sentence(0);

  const page = await openPage(server.url, { viewport: { width: 390, height: 844 } });
  for (const id of ["open", "d"]) {
    await page.goto(`${server.url}draws/${id}/`);
    await expectNoSidewaysScroll(page);
    await expectNoAxeViolations(page);
    await picture(page, `${kind}-${id}`);
    await page.getByRole("searchbox").fill(names[0]);
    await page.keyboard.press("Enter");
    await page
      .getByRole("complementary")
      .getByText(id === "d" ? sentence : "has not been made yet")
      .waitFor();

    await page.getByRole("link", { name: "Check this draw in your browser" }).click();
    await verdict(page, /^VALID/);
    expect(await page.getByRole("rowheader").allTextContents()).toEqual(expect.arrayContaining(names));
  }
  await field(page, "Name or application number").fill(names[0]);
  await press(page, "Find");
  await page.getByText(sentence).first().waitFor();
  await expectNoSidewaysScroll(page);
});
