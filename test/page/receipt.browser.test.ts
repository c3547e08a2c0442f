import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cancel } from "../../server/draws/cancel.ts";
import { complete } from "../../server/draws/complete.ts";
import { readProblem } from "../../server/kinds/read-problem.ts";
import { changeSettings } from "../../server/ledger/settings.ts";
import { linkSigner, noticeLink } from "../../server/receipts/links.ts";
import { receiptsOf } from "../../server/receipts/receipts.ts";
import { sealed } from "../../server/receipts/seal.ts";
import { publish } from "../../server/web/publish/publish.ts";
import { roundTime } from "../../shared/beacon/drand.ts";
import { fileServer, siteOf } from "../site/support.ts";
import { expectNoAxeViolations } from "../support/browser.ts";
import { testLedger } from "../support/ledger.ts";
import { scratch } from "../support/run.ts";
import { vectorPath } from "../support/vectors.ts";
import {
  choose,
  codesIn,
  expectNoSidewaysScroll,
  FROM_DISK,
  field,
  openPage,
  picture,
  press,
  status,
  verdict,
} from "./drive.ts";

/** A parent with a phone and a journalist with a notice, on a static site. The children are made up. */

const PHONE = { viewport: { width: 390, height: 844 } };
const JARGON = /ledger|hash|transcript|drand|cosign|checkpoint|--[a-z]/i;

/** A round of the real quicknet chain, which one of the vectors holds. */
const entries = readFileSync(vectorPath("drand-alone.jsonl"), "utf8")
  .trim()
  .split("\n")
  .flatMap((line) => JSON.parse(line).entry ?? []);
const [ROUND_TIME, SIGNATURE] = [roundTime(entries[0].drand), entries.at(-1).drandSignature];

const children = Array.from(
  { length: 100 },
  (_, at) => `Example ${at + 1},Child,2021-03-04,Kindergarten,${at % 20 === 19 ? "yes" : "no"}`,
);
const SHEET = ["Surname,First name,Born,Grade,Sibling", ...children].join("\n");
const OPTIONS = {
  places: ["Kindergarten=20"],
  poolColumn: "Grade",
  priority: ["Sibling"],
  personColumn: ["Surname", "First name", "Born"],
};

async function school(drandAt = ROUND_TIME, now = drandAt - 86_400, sheet = SHEET, options = OPTIONS) {
  const desk = testLedger(now);
  changeSettings(desk.ledger, { name: "Example School", timeZone: "America/Chicago" });
  const list = sealed(await readProblem(Buffer.from(sheet), options), options);
  await desk.announce("d", { ...list, title: "Kindergarten admissions", drandAt }, []);
  const folder = scratch();
  const url = await fileServer(folder);
  const post = () => publish(siteOf(desk, url), folder);
  post();
  const links = [...receiptsOf(desk.ledger, "d", url).each()].map(({ link }) => link);
  const draw = async () => {
    desk.clock.time = drandAt + 60;
    await complete(desk.context, "d", SIGNATURE);
    post();
  };
  return { desk, url, post, draw, links, link: links.find((link) => link.includes("Example%201%2C")) };
}

/** Every word that shows without scrolling. */
function firstScreen(page) {
  return page.evaluate(() => {
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const seen = [];
    while (texts.nextNode()) {
      const range = document.createRange();
      range.selectNode(texts.currentNode);
      const isShown =
        texts.currentNode.parentElement.checkVisibility() && range.getBoundingClientRect().top < innerHeight;
      if (isShown) seen.push(texts.currentNode.data);
    }
    return seen.join(" ").replace(/\s+/g, " ").trim();
  });
}

async function expectPlainAnswer(page, name: string, ...parts: RegExp[]) {
  await verdict(page);
  await picture(page, name, false);
  const words = await firstScreen(page);
  for (const part of parts) expect(words).toMatch(part);
  expect(words).not.toMatch(JARGON);
  expect(words.split(" ").length).toBeLessThan(120);
  await expectNoSidewaysScroll(page);
  await expectNoAxeViolations(page);
}

const CHILD = /Example 1, Child, 2021-03-04/;
const RESULT = /(has|got|won) a place|on the waiting list/;

test("before the draw, a receipt shows the entry, its priority and its chances", async () => {
  const now = Math.floor(Date.now() / 1000);
  const { link } = await school(now + 7 * 86_400, now);
  const page = await openPage(link, PHONE);
  await page.getByText(/15\.8%|16%/).waitFor();
  await expectPlainAnswer(
    page,
    "parent-before",
    /^Example School/,
    CHILD,
    /entered, with the priority “Everyone else”/,
    /Your entry checks out/,
    /The draw is on .* Chicago time \(.*UTC\)/,
  );
  expect((await verdict(page)).tone).toBe("good");
});

test("after the draw, a receipt gives the result first, and one question settles the timing", async () => {
  const { link, draw } = await school();
  await draw();
  const page = await openPage(link, PHONE);
  await expectPlainAnswer(
    page,
    "parent-after",
    CHILD,
    RESULT,
    /The result is correct/,
    /Is this the link from a message that reached you before .* Chicago time/,
  );
  expect((await verdict(page)).tone).toBe("good");
  expect(await codesIn(page, "Checklist")).toEqual(["announcement-unchecked", "timing-unproven"]);
  await press(page, "No, or not sure");
  await page.getByText("open the link that you were given before the draw").waitFor();

  await page.reload();
  await press(page, "Yes");
  await page.getByText("the list was fixed before anybody could know the result").waitFor();
  await page.emulateMedia({ colorScheme: "dark" });
  await expectPlainAnswer(page, "parent-answered", CHILD, RESULT);
  expect(await codesIn(page, "Checklist")).toEqual([]);
  await page.getByText("See all that was checked").click();
  await page.getByText("It rests on your own word").waitFor();
  await expectNoAxeViolations(page);
});

test("a link that was opened before the round asks nothing, and a second child's link keeps nothing of the first", async () => {
  const { link, links, draw } = await school();
  const page = await openPage(link.split("#")[0], PHONE);
  await page.clock.setFixedTime((ROUND_TIME - 3600) * 1000);
  await page.goto(link);
  await verdict(page);
  await draw();
  await page.clock.setFixedTime((ROUND_TIME + 3600) * 1000);
  await page.goto(links.find((other) => other.includes("Example%202%2C")));
  await page.getByText("the list was fixed before anybody could know the result").waitFor();
  expect(await firstScreen(page)).toMatch(/Example 2, Child/);
  expect(await firstScreen(page)).not.toMatch(/Example 1,|One more check/);
  expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain("Example");
});

test("with twelve choices the answer is as short, and the reasons are one tap away", async () => {
  const schools = Array.from({ length: 12 }, (_, at) => `Example Street School ${at + 1}`);
  const choiceColumn = schools.map((_, at) => `Choice ${at + 1}`);
  const sheet = [
    `Surname,First name,Born,${choiceColumn}`,
    ...children.map((row) => `${row.split(",").slice(0, 3)},${schools}`),
  ].join("\n");
  const options = { places: schools.map((name) => `${name}=1`), choiceColumn, personColumn: OPTIONS.personColumn };
  const { link, draw } = await school(ROUND_TIME, ROUND_TIME - 86_400, sheet, options);
  await draw();
  const page = await openPage(link, PHONE);
  await expectPlainAnswer(page, "parent-choices", CHILD, RESULT, /The result is correct/, /One more check/);
  await page.getByText("Why this result?").click();
  await page.getByText(/In Example Street School 1, .* lottery number/).waitFor();
});

test("a damaged link, a missing entry and a cancelled draw are each told in plain words", async () => {
  const { desk, url, link, post } = await school();
  const page = await openPage(link.slice(0, -9), PHONE);
  await expectPlainAnswer(page, "parent-damaged", /The link is damaged/);
  expect((await verdict(page)).tone).toBe("plain");

  await page.goto(
    linkSigner(
      desk.ledger,
      desk.ledger.draw("d"),
      url,
    )({ name: "X-1", details: "<b>Left out</b>", salt: "0".repeat(32) }),
  );
  await status(page, /does not check out/);
  await expectPlainAnswer(page, "parent-missing", /<b>Left out<\/b>/, /this entry is not in its list/);
  expect((await verdict(page)).tone).toBe("bad");

  await cancel(desk.context, "d", "A row was missing.");
  post();
  await page.goto(link);
  await status(page, /cancelled/);
  await expectPlainAnswer(page, "parent-cancelled", CHILD, /A row was missing/, /See whether another draw has taken/);
  expect((await verdict(page)).tone).toBe("warning");
});

test("with the network off, the link is pasted in and the file is chosen", async () => {
  const { desk, url, link, draw } = await school();
  await draw();
  const page = await openPage(FROM_DISK, { ...PHONE, timezoneId: "Europe/Paris" });
  await field(page, "Link").fill(link);
  await page.getByRole("link", { name: `${url}draws/d/transcript.jsonl` }).waitFor();
  await choose(page, desk.transcript("d"));
  await expectPlainAnswer(page, "parent-offline", CHILD, RESULT, /The result is correct/, /Paris time/);
});

test("a notice's link fills in the key and the hash, and the site's own link asks nothing after the draw", async () => {
  const { desk, url, draw } = await school();
  const printed = noticeLink(desk.ledger, desk.ledger.draw("d"), url);
  await draw();
  const page = await openPage(printed);
  expect((await verdict(page)).tone).toBe("good");
  expect(await field(page, "Ledger key").inputValue()).toBe(desk.key);
  expect(await field(page, "Announcement's hash").inputValue()).toBe(desk.ledger.draw("d").hash);
  expect(await codesIn(page, "Checklist")).toEqual(["announcement-unchecked", "timing-unproven"]);
  expect(await page.locator("#answer, .checklist").allInnerTexts()).not.toContainEqual(
    expect.stringMatching(/--[a-z]/),
  );
  await picture(page, "journalist");
  await press(page, "Yes");
  await page.getByText("It rests on your own word").waitFor();
  await page.getByRole("link", { name: "Check all of its draws" }).click();
  await status(page, /^The record of 1 draw follows every rule/);

  await page.goto(`${url}draws/d/notice/`);
  await page.locator(".signed-link a").click();
  await verdict(page);
  expect(await codesIn(page, "Checklist")).toEqual(["announcement-unchecked", "timing-unproven"]);
  expect(await page.getByRole("button", { name: "Yes" }).count()).toBe(0);
});
