import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { accept } from "../../server/draws/accept.ts";
import { complete } from "../../server/draws/complete.ts";
import { changeSettings } from "../../server/ledger/settings.ts";
import { cardOf, signReveal } from "../../shared/beacon/contributor.ts";
import { formatTime } from "../../shared/time.ts";
import { expectNoAxeViolations } from "../support/browser.ts";
import { desk } from "../support/ceremony.ts";
import { contributor, drawLines, ownChain, transcript } from "../support/forge.ts";
import { testLedger } from "../support/ledger.ts";
import { testServer } from "../support/server.ts";
import {
  choose,
  codesIn,
  downloaded,
  expectNoSidewaysScroll,
  FROM_DISK,
  field,
  fileOf,
  openPage,
  picture,
  press,
  servePage,
  status,
  verdict,
} from "./drive.ts";

const CONTRIBUTE = `${FROM_DISK}#contribute`;

async function commit(page, name: string) {
  await field(page, "Your name").fill(name);
  await page.getByRole("button", { name: /^Make my card/ }).click();
}

const openFiles = (page) => page.locator("#files").evaluate((details) => details.setAttribute("open", ""));

async function loadSecret(page, text: string) {
  await openFiles(page);
  await field(page, "Secret file").setInputFiles(fileOf("my.secret", text));
  await status(page, /^(?!Checking|This draw lists no secret)./);
}

async function review(page, text: string) {
  await openFiles(page);
  await choose(page, text);
  return status(page, /^(?!Checking|The secret of .* is loaded)./);
}

const agree = (page) => page.getByRole("button", { name: /^Reveal (and send )?my secret$/ }).click();

const shown = async (page, label: string) => JSON.parse(await field(page, label).inputValue());

/** A real ledger that has announced the draw "d" with these cards. */
async function announced(contributors, request = {}) {
  const office = testLedger();
  await office.announce("d", { contributors, ...request });
  return office;
}

test("a contributor commits, comes back, reads the announcement and reveals, with the network off", async () => {
  const page = await openPage(CONTRIBUTE, { viewport: { width: 360, height: 640 } });
  await page.getByText("could read your secret").waitFor();
  await commit(page, "<b>Notary</b>");
  const card = JSON.parse((await downloaded(page, "Download the card")).text);
  const backup = await downloaded(page, "Download the secret file");
  expect(backup.name).toBe(`b-notary-b-${card.commitment.slice(0, 8)}.secret`);
  expect(cardOf(JSON.parse(backup.text))).toEqual(card);
  const office = await announced([card]);

  await page.reload();
  await field(page, "Ledger key").fill(office.key);
  expect((await review(page, office.transcript("d"))).line).toContain("lists the card of <b>Notary</b>");
  for (const summary of ["The rules and the list", "The exact verdict and record"])
    await page.getByText(summary).click();
  expect(await page.getByRole("definition").allTextContents()).toContain("d: Draw d");
  expect(await page.getByRole("row", { name: "unit 1" }).getByRole("cell").allTextContents()).toEqual([
    "31",
    "0",
    "3.8272",
  ]);
  expect(await page.content()).not.toContain(JSON.parse(backup.text).secret);
  await expectNoAxeViolations(page);

  await agree(page);
  const reveal = JSON.parse((await downloaded(page, "Download the reveal")).text);
  expect(await page.getByRole("status", { name: "Delivery" }).count()).toBe(0);
  await expectNoAxeViolations(page);
  await expectNoSidewaysScroll(page);
  await accept(office.context, reveal);
  await complete(office.context, "d");

  // Even the copy that was saved before the reveal is now refused for another announcement.
  const second = await announced([card], { title: "Another try" });
  page.on("dialog", (dialog) => dialog.accept());
  await page.getByText("Secrets in this browser").click();
  await press(page, "Remove from this browser");
  await page.reload();
  expect((await review(page, second.transcript("d"))).line).toMatch(
    /^This draw lists no secret that is in this browser/,
  );
  await loadSecret(page, backup.text);
  expect(await review(page, second.transcript("d"))).toEqual({
    tone: "bad",
    line: expect.stringContaining("already been revealed"),
  });

  await page.getByRole("link", { name: "Check a draw" }).click();
  await field(page, "Contributors' cards").setInputFiles(fileOf("card", JSON.stringify(card)));
  await field(page, "Ledger key").fill(office.key);
  await field(page, "Announcement's hash").fill(office.ledger.draw("d").hash);
  await choose(page, office.transcript("d"));
  expect((await verdict(page)).tone).toBe("good");
  expect(await codesIn(page, "Checklist")).toEqual([]);
});

test("the page and the command take each other's secret files, and make the same reveal", async () => {
  const { ok, path, commit: commitByCommand } = desk();
  const page = await openPage(CONTRIBUTE);
  await commit(page, "Notary");
  writeFileSync(path("Notary.secret"), (await downloaded(page, "Download the secret file")).text);
  const office = await announced([await shown(page, "Your card"), await commitByCommand("Observer")]);
  writeFileSync(path("t.jsonl"), office.transcript("d"));

  for (const name of ["Notary", "Observer"]) {
    if (name === "Observer") await field(page, "Secret file").setInputFiles(path("Observer.secret"));
    else await review(page, office.transcript("d"));
    await status(page, new RegExp(`lists the card of ${name}`));
    await agree(page);
    const { stdout } = await ok("reveal", `${name}.secret`, "t.jsonl");
    expect((await downloaded(page, "Download the reveal")).text).toBe(stdout);
    expect((await downloaded(page, "Download the used secret file")).text).toBe(
      readFileSync(path(`${name}.secret`), "utf8"),
    );
  }
});

test("where the browser keeps nothing, the card and the reveal each wait for the secret file to be saved", async () => {
  const page = await openPage(CONTRIBUTE, {}, () =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Access is denied.", "SecurityError");
      },
    }),
  );
  await commit(page, "Notary");
  await page.getByText("This browser will not keep your secret").waitFor();
  expect(await field(page, "Your card").count()).toBe(0);
  const secret = await downloaded(page, "Download the secret file");
  const office = await announced([await shown(page, "Your card")]);

  await page.reload();
  await loadSecret(page, secret.text);
  await review(page, office.transcript("d"));
  await agree(page);
  await page.getByText("will not record that your secret is used").waitFor();
  expect(await field(page, "Your reveal").count()).toBe(0);
  const used = await downloaded(page, "Download the used secret file");
  expect(JSON.parse(used.text).revealedFor).toBe(office.ledger.draw("d").hash);
  await accept(office.context, await shown(page, "Your reveal"));
  expect(office.ledger.draw("d").reveals).toHaveLength(1);
});

test("a secret that is seen in a record is spent, though it was revealed somewhere else", async () => {
  const page = await openPage(CONTRIBUTE);
  await commit(page, "Notary");
  const card = await shown(page, "Your card");
  const secret = JSON.parse((await downloaded(page, "Download the secret file")).text);
  const office = await announced([card]);
  await accept(office.context, signReveal(secret, "d", office.ledger.draw("d").hash));
  await review(page, office.transcript("d"));
  await status(page, /The office has the secret of Notary/);
  await review(page, (await announced([card], { title: "Another try" })).transcript("d"));
  await status(page, /already been revealed for another announcement/);
});

test("two tabs cannot reveal one secret for two announcements", async () => {
  const page = await openPage(CONTRIBUTE);
  await commit(page, "Notary");
  const card = await shown(page, "Your card");
  const other = await page.context().newPage();
  await other.goto(CONTRIBUTE);
  await review(page, (await announced([card])).transcript("d"));
  await review(other, (await announced([card], { title: "Another try" })).transcript("d"));
  await agree(page);
  await field(page, "Your reveal").waitFor();
  await agree(other);
  await status(other, /already been revealed for another announcement/);
  expect(await field(other, "Your reveal").count()).toBe(0);
});

test("nothing is revealed for a wrong file, a wrong key, or a deadline that passed while the page stood open", async () => {
  const page = await openPage(CONTRIBUTE);
  await commit(page, " ");
  await page.getByText("The contributor's name must be").waitFor();
  await openFiles(page);
  await field(page, "Secret file").setInputFiles(fileOf("card.json", JSON.stringify(drawLines().cards[0])));
  await page.getByText("card.json: In the secret file, format is missing.").waitFor();
  await expectNoAxeViolations(page);

  await loadSecret(page, JSON.stringify(contributor("Notary")));
  const announcedBy = (changes) => transcript(drawLines("d", changes).announced, { draw: "d" });
  expect((await review(page, announcedBy({ names: ["Clerk"] }))).line).toMatch(/^This draw lists no secret/);
  await field(page, "Ledger key").fill(testLedger().key);
  expect((await review(page, announcedBy({}))).line).toMatch(/^The transcript does not verify. INVALID/);
  await field(page, "Ledger key").fill("");

  const setClock = (seconds: number) =>
    page
      .workers()
      .at(-1)
      .evaluate((now) => {
        Date.now = () => now;
      }, seconds * 1000);
  const late = 4_000_000_000;
  const deadline = (entry) => Object.assign(entry, { deadline: formatTime(late) });
  await review(page, announcedBy({ drand: ownChain(late).round(1000), announce: deadline }));
  await page.getByRole("button", { name: "Reveal my secret" }).waitFor();
  await setClock(late);
  await agree(page);
  await status(page, /^Reveals closed at/);
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
});

const PHONE = { viewport: { width: 390, height: 844 } };
const SECOND_VISIT = "verify.html?transcript=draws/d/transcript.jsonl#contribute";

test("on the office's site, one button reveals and sends the right one of several secrets", async () => {
  const server = await testServer();
  changeSettings(server.ledger, { name: "Riverside School" });
  const page = await openPage(`${server.url}verify.html#contribute`, PHONE);
  const cards = [];
  for (const name of ["Another draw's", "Notary", "A third draw's"]) {
    await commit(page, name);
    cards.push(await shown(page, "Your card"));
    await page.reload();
  }
  await server.announce("d", { contributors: [cards[1], cardOf(contributor("Observer"))] });
  await page.goto(server.url + SECOND_VISIT);
  await status(page, /lists the card of Notary/);
  await page.getByText("Announced by Riverside School").waitFor();
  const button = await page.getByRole("button", { name: "Reveal and send my secret" }).boundingBox();
  expect(button.y + button.height).toBeLessThan(844);
  await picture(page, "contributor-reveal", false);

  // The reveal is lost on the way. After a reload the page says that the draw still waits, and sends it again.
  await page.route("**/reveals", (route) => route.abort(), { times: 1 });
  await agree(page);
  expect((await status(page, /no clear answer/, "Delivery")).tone).toBe("warning");
  await page.reload();
  await status(page, /not in its record yet. The draw still waits for it/);
  await agree(page);
  await status(page, /The office has your secret/, "Delivery");
  expect(server.ledger.draw("d").reveals).toMatchObject([{ key: cards[1].key }]);
  await page.reload();
  expect(await status(page, /nothing more to do/)).toMatchObject({ tone: "good" });

  // The verifier in the same browser uses the card without being asked, and none of the others.
  await server.reveal("d", "Observer");
  await server.official("api/v1/draws/d/result", {});
  await page.getByRole("link", { name: "Check the draw" }).click();
  expect((await verdict(page, /^VALID: the result/)).tone).toBe("good");
  await page.getByText("The card of Notary, which is kept in this browser, was used.").waitFor();
  expect(await codesIn(page, "Checklist")).toEqual(["key-unchecked"]);
});

test("a refusal of the reveal is shown", async () => {
  const server = await testServer();
  await server.announce("d");
  const page = await openPage(server.url + SECOND_VISIT);
  await status(page, /^This draw lists no secret/);
  await loadSecret(page, JSON.stringify(contributor("Observer")));
  await page.route("**/reveals", async (route) => {
    await server.official("api/v1/draws/d/cancel", { reason: "The figures were corrected." });
    await route.continue();
  });
  await agree(page);
  expect((await status(page, /refused your reveal.*cancelled/, "Delivery")).tone).toBe("bad");
  await expectNoAxeViolations(page);
});

test("a static site is never offered the reveal, and a server's silence is not taken for success", async () => {
  const secret = contributor("Notary");
  const office = await announced([cardOf(secret)]);
  let isStatic = true;
  const posts = [];
  const url = await servePage((request, response) => {
    if (request.method === "POST") posts.push(request.url);
    if (request.url === "/lottery/t.jsonl") response.end(office.transcript("d"));
    else if (isStatic || request.url !== "/lottery/api/v1/draws/d") response.end("<h1>Welcome</h1>");
    else response.end(JSON.stringify({ announcement: office.ledger.draw("d").hash }));
  });
  const page = await openPage(`${url}?transcript=t.jsonl#contribute`);
  await status(page, /^This draw lists no secret/);
  await loadSecret(page, JSON.stringify(secret));
  await press(page, "Reveal my secret");
  await page.getByText("send it to the office").waitFor();
  expect(posts).toEqual([]);

  isStatic = false;
  await press(page, "Check the announcement");
  await press(page, "Reveal and send my secret");
  expect((await status(page, /no clear answer/, "Delivery")).tone).toBe("warning");
});
