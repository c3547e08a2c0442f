import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { systemClock } from "../../server/context.ts";
import { cardOf } from "../../shared/beacon/contributor.ts";
import { field, fileOf, openPage } from "../page/drive.ts";
import { rowsIn } from "../receipts/school.ts";
import { listedWitness } from "../remote/servers.ts";
import { contributor } from "../support/forge.ts";
import { ROOT, scratch } from "../support/run.ts";
import { revealFor, serveProcess, testServer, until } from "../support/server.ts";
import { announce, expectAccessible, fill, go, heading, signIn, unfold, withoutDrand, words } from "./console.ts";

const example = (name: string) => readFileSync(join(ROOT, "docs/examples", name), "utf8");

/** Made up: 120 applications to three grades, with some brothers and sisters among them. */
function applications(count = 120) {
  const [, ...people] = example("made-up-applications.csv").trim().split("\n");
  const rows = Array.from({ length: count }, (_, at) => {
    const family = at - (at % 10 === 1 ? 1 : 0);
    const [surname, first] = [family, at + Math.floor(at / people.length)].map(
      (row, column) => people[row % people.length].split(",")[column],
    );
    const born = new Date(Date.UTC(2020, 0, 1 + 5 * at)).toISOString().slice(0, 10);
    return [surname, first, born, ["K", "K", "1", "K", "2", "1"][at % 6], at % 7 === 0 ? "Yes" : "No", `F-${family}`];
  });
  return ["Surname,First name,Date of birth,Grade,Sibling,Family", ...rows].join("\n");
}

async function downloaded(page, name: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name }).click()]);
  return readFileSync(await download.path());
}

test("a clerk with no ledger and no shell announces a school's draw in six screens, and corrects it", async () => {
  const { output } = await serveProcess(join(scratch(), "allot-data"), ["--setup"]);
  const page = await openPage(/http\S+setup\S+/.exec(output.stdout)[0]);
  await fill(page, { "Name of the office": "Made-up Elementary School" });
  await field(page, "Time zone").selectOption("America/Chicago");
  await expectAccessible(page, "setup");
  await go(page, "Set up Allot");
  await expectAccessible(page, "token");
  await go(page, "I have kept it: open the console");

  const screens = [];
  async function leave(name: string, button: string) {
    screens.push(await heading(page));
    await expectAccessible(page, `school-${name}`);
    await go(page, button);
  }
  await leave("start", "Give out places by lottery");
  await field(page, "Spreadsheet").setInputFiles(fileOf("applications.csv", applications()));
  await leave("file", "Continue");
  expect(await field(page, "Which column is the grade?").inputValue()).toBe("Grade");
  for (const [column, pool] of [
    ["Sibling", "Yes"],
    ["Grade", "K"],
  ]) {
    await field(page, "Which column is the grade?").dispatchEvent("pointerdown");
    await Promise.all([page.waitForEvent("load"), field(page, "Which column is the grade?").selectOption(column)]);
    expect(await field(page, `Places: ${pool}`).inputValue()).toBe("");
  }
  await fill(page, { "Places: K": "20", "Places: 1": "8", "Places: 2": "4" });
  await field(page, "Priority 1").selectOption("Sibling");
  await leave("rules", "Continue");
  await leave("chances", "Yes, continue");
  await fill(page, { Title: "School places, 2099", "Time of the draw": "2099-03-03T19:00" });
  await leave("time", "Continue");
  expect(await words(page)).toMatch(/Tuesday 3 March 2099 at 19:00 Chicago time.*32 places.*Sibling/s);
  await page.getByLabel("I have checked this draw").check();
  await leave("review", "Announce this draw");
  expect([screens.length, await heading(page)]).toEqual([6, "School places, 2099"]);
  await page.goBack();
  expect(await words(page)).toContain("That draft has been announced");

  await go(page, "Print the notice");
  expect(await words(page)).toContain("http://127.0.0.1");
  await fill(page, { "Public address": "www.example.org/lottery" });
  await expectAccessible(page, "address");
  await go(page, "Save the address");
  expect((await downloaded(page, "Download the site as a zip")).toString("latin1", 0, 2)).toBe("PK");
  await go(page, "Mark as done: Put the draw on your web site");
  await expectAccessible(page, "school-tasks");
  const receipts = rowsIn((await downloaded(page, "Download a sheet for a mail merge")).toString());
  expect([receipts.length, receipts[0].link]).toEqual([
    120,
    expect.stringContaining("https://www.example.org/lottery/"),
  ]);
  await go(page, "Make the letters");
  await fill(page, { "Whom should people tell if something is wrong?": "the school office" });
  await unfold(page, "Change the text");
  await expectAccessible(page, "letters");
  await go(page, "Show the letters");
  expect(await page.getByRole("article").first().innerText()).toMatch(
    /Abara.*tell the school office by Monday 2 March/s,
  );
  await page.goBack();
  await go(page, "Back to the draw");

  // The announced rules come back through the form unchanged, so that only the list differs.
  await go(page, "Correct the list");
  await field(page, "Spreadsheet").setInputFiles(fileOf("corrected.csv", applications(121)));
  for (const button of ["Continue", "Continue", "Yes, continue", "Continue"]) await go(page, button);
  expect(await words(page)).toMatch(/Added.*Unchanged\s+120\s+Public reason.*Entries: 1 added\.\s+The corrected/s);
  await page.getByLabel("I have checked this draw").check();
  await leave("correction", "Announce the correction");
  expect(await words(page)).toContain("The corrected draw is announced");
  await go(page, "Settings");
  await expectAccessible(page, "settings");
});

test("an assembly has a second file, an invited contributor and a witness, and its names are erased at the end", async () => {
  const site = await testServer();
  const witness = await listedWitness(site, undefined, { time: systemClock() });
  const page = await signIn(site);
  await go(page, "Settings");
  await go(page, "Remove witness.example.net");
  await go(page, "Console");

  await go(page, "Draw a citizens' assembly");
  await field(page, "Spreadsheet").setInputFiles(fileOf("volunteers.csv", example("assembly/volunteers.csv")));
  await go(page, "Continue");
  await fill(page, { "Seats on the panel": "30" });
  await field(page, "File of quotas").setInputFiles(fileOf("quotas.csv", example("assembly/quotas.csv")));
  await expectAccessible(page, "panel-rules");
  await go(page, "Continue");
  await page.getByRole("button", { name: "Yes, continue" }).waitFor(); // The page of progress goes on by itself.
  await expectAccessible(page, "panel-chances");
  await go(page, "Yes, continue");

  await fill(page, { Title: "Assembly" });
  await withoutDrand(page);
  await go(page, "Add contributors or a witness");
  await go(page, "Make an invitation link");
  const [, token] = /invite=(\w+)/.exec(await page.locator("#invitation").textContent());
  const card = cardOf(contributor("Notary", "assembly"));
  const { code } = await (await site.post(`api/v1/invitations/${token}/cards`, card)).json();
  await unfold(page, "Add a witness");
  await fill(page, { "The witness's address": witness.url, "The witness's key": "a slip" });
  await go(page, "Add this witness");
  await expectAccessible(page, "invitation");
  await fill(page, { "The witness's key": witness.key.text });
  await go(page, "Add this witness");
  await go(page, `Add Notary, code ${code}`);
  await go(page, "Continue");
  expect(await words(page)).toMatch(/Contributors\s+Notary\s+Witnesses\s+witness.example.net/);
  await go(page, "Continue");
  await announce(page);

  await site.post("api/v1/draws/assembly/reveals", revealFor(site, "assembly", "Notary"));
  await until(async () => (await page.reload()) && (await words(page)).includes("Send the results"));
  await expectAccessible(page, "tasks-drawn");
  await go(page, "Erase the names");
  await page.getByLabel("I have kept all that my office needs").check();
  await expectAccessible(page, "erase");
  await go(page, "Erase the names for good");
  expect(await words(page)).toContain("The names are erased.");
});
