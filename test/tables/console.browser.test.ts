import { expect, test } from "vitest";
import { testServer } from "../support/server.ts";
import { expectAccessible, fill, go, signIn, unfold, upload, words } from "../web/console.ts";
import { sample } from "./support.ts";

/** The reader's questions and warnings, answered in the console by a clerk who types no option. */

const site = await testServer();

test("returns are added up, the blank votes left out, the others kept, and a threshold applied", async () => {
  const page = await signIn(site);
  const more = "North,Blank,90\nSouth,Blank,70\nNorth,Others,2300\nSouth,Others,1100\nNorth,Lilac,31\nSouth,Lilac,45\n";
  await upload(page, "Share seats by population", `${sample("party-by-district.csv")}${more}`, {
    "Number of seats": "10",
  });
  await page.getByRole("radio", { name: /^B "Party"/ }).check();
  await go(page, "Continue");
  await expectAccessible(page, "returns-repeat");
  await page
    .getByRole("group", { name: /Which rows are meant/ })
    .getByLabel("Add up the rows of each name")
    .check();
  await go(page, "Continue");
  await page
    .getByRole("group", { name: /"Blank"/ })
    .getByLabel("Leave it out")
    .check();
  await page
    .getByRole("group", { name: /"Others"/ })
    .getByLabel("Keep it")
    .check();
  while (await page.locator("details:not([open]) > summary").count())
    await unfold(page, await page.locator("details:not([open]) > summary").first().innerText());
  await fill(page, { Threshold: "5%" });
  await go(page, "Continue");
  await expectAccessible(page, "returns-checked");
  expect(await words(page)).toMatch(/Of 21,118 it takes 1,056 to reach the threshold/);
  expect(await words(page)).toMatch(/Harbour\s+8,?144.*Farm\s+9,?498.*Others\s+3,?400/s);
});

test("flagged and repeated applicants head the page, and a button leaves each out", async () => {
  const page = await signIn(site);
  const rows = ["p1@example.org,", "p2@example.org,yes", "p3@example.org,no", "p1@example.org,no"];
  const file = ["ID,Email,Withdrawn", ...rows.map((row, at) => `A-${at + 1},${row}`)].join("\n");
  await upload(page, "Rank applicants for places", file, { "Number of places": "1" });
  await expectAccessible(page, "applicants-warned");
  const warnings = page.getByRole("heading", { name: "Check this before you announce" });
  expect(await warnings.count()).toBe(2);
  await go(page, "Leave out row 3");
  await go(page, "Keep only the first of them");
  expect(await warnings.count()).toBe(0);
  expect(await words(page)).toMatch(/1 place among 2 entrants/);
});
