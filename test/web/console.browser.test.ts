import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { systemClock } from "../../server/context.ts";
import { SESSION_SECONDS } from "../../server/web/guards/sessions.ts";
import { parseChainInfo } from "../../shared/beacon/chain-info.ts";
import { cardOf } from "../../shared/beacon/contributor.ts";
import { roundTime } from "../../shared/beacon/drand.ts";
import { formatTime } from "../../shared/time.ts";
import { field, fileOf } from "../page/drive.ts";
import { listedWitness } from "../remote/servers.ts";
import { WARDS } from "../support/ceremony.ts";
import { contributor, ownChain } from "../support/forge.ts";
import { revealFor, testServer, until } from "../support/server.ts";
import { workbook } from "../tables/support.ts";
import {
  announce,
  errorAt,
  expectAccessible,
  fill,
  go,
  heading,
  signIn,
  unfold,
  upload,
  withoutDrand,
  words,
} from "./console.ts";

const site = await testServer();
const cardText = (name: string, id: string) => JSON.stringify(cardOf(contributor(name, id)));
const drafts = () => readdirSync(join(site.dir, "drafts"));

/** A draft that has got as far as its cards. */
async function atCards() {
  const page = await signIn(site);
  await upload(page, "Share seats by population", WARDS, { "Number of seats": "10" });
  await toCards(page);
  return page;
}

async function toCards(page) {
  await go(page, "Yes, continue");
  await go(page, "Add contributors or a witness");
  await unfold(page, "Add a card that came by e-mail");
}

async function toReview(page, title: string) {
  await fill(page, { "Or paste cards": cardText("Notary", title) });
  await go(page, "Continue");
  await fill(page, { Title: title });
  await withoutDrand(page);
  await go(page, "Continue");
}

test("the reader's questions are asked in turn, and neither the file nor a field is lost on the way", async () => {
  const rows = [
    ["Ward", "Population 2010", "Population 2020"],
    ["<b>North</b>", 290, 310],
    ["South", 250, 245],
    ["East", 150, 172],
    ["Mars", 1, "n/a"],
  ];
  const page = await signIn(site);
  await go(page, "Share seats by population");
  await go(page, "Continue");
  expect(await errorAt(page, "Spreadsheet")).toBe("Choose a file.");
  await field(page, "Spreadsheet").setInputFiles(fileOf("table", workbook({ Draft: rows, Final: rows })));
  await go(page, "Continue");
  await page.getByLabel("Final").check();
  await expectAccessible(page, "question-Final");
  await go(page, "Continue");
  await go(page, "Continue");
  expect(await errorAt(page, "Number of seats")).toBe("Say how many seats there are.");
  await fill(page, { "Number of seats": "ten", "Minimum for every unit": "4" });
  await go(page, "Continue");
  expect(await errorAt(page, "Number of seats")).toBe("Give a whole number, in digits.");
  expect(await field(page, "Number of seats").inputValue()).toBe("ten");
  expect(await page.getByRole("alert").evaluate((box) => box === document.activeElement)).toBe(true);
  await fill(page, { "Number of seats": "10" });
  for (const answer of ["Population 2020", "Leave it out"]) {
    await go(page, "Continue");
    await page.getByRole("group").getByLabel(answer).check();
    await expectAccessible(page, `question-${answer.replaceAll(" ", "-")}`);
  }
  await go(page, "Continue");
  expect(await errorAt(page, "Number of seats")).toContain("12 seats");
  await fill(page, { "Minimum for every unit": "1", "Expected total": "728" });
  await go(page, "Continue");
  expect(await errorAt(page, "Expected total")).toContain("is 727, which is 1 less");
  await expectAccessible(page, "table-error");
  await fill(page, { "Expected total": "727" });
  await go(page, "Save for later");

  await expectAccessible(page, "home-draft");
  await go(page, "table");
  await go(page, "Continue");
  expect(await words(page)).toMatch(/10 seats among 3 units.*Final.*Population 2020.*Mars.*<b>North<\/b>/s);
  await go(page, "Console");
  await go(page, "Discard table");
  await expectAccessible(page, "discard");
  await go(page, "Discard it");
  expect([drafts(), site.ledger.size()]).toEqual([[], 0]);
});

test("a ranking stops at personal data, and is announced for a local time with drand", async () => {
  const page = await signIn(site);
  const emails = "applicant\nann@example.org\nbo@example.org\n";
  await upload(page, "Rank applicants for places", emails, { "Number of places": "20" });
  await go(page, "Continue");
  expect(await words(page)).toContain("nothing in it can ever be removed");
  await expectAccessible(page, "personal-data");
  await page.getByLabel("Publish these identifiers for good").check();
  await go(page, "Continue");
  expect(await words(page)).toContain("Announcing publishes every identifier for good");

  // That leave does not pass to another file.
  await go(page, "Back");
  await go(page, "Back");
  await field(page, "Spreadsheet").setInputFiles(fileOf("more.csv", `${emails}cy@example.org\n`));
  await go(page, "Continue");
  await go(page, "Continue");
  expect(await page.getByLabel("Publish these identifiers for good").isChecked()).toBe(false);
  const numbers = Array.from({ length: 150 }, (_, at) => `A-${at + 1},${at < 10 ? 1 : 2}`);
  await field(page, "Spreadsheet").setInputFiles(fileOf("numbers.csv", ["application,tier", ...numbers].join("\n")));
  await go(page, "Continue");
  await expectAccessible(page, "odds-ranking");
  await go(page, "read the whole list");
  await go(page, "Next");
  expect(await page.getByRole("row", { name: "A-150" }).innerText()).toMatch(/7\.1\d*%/); // 10 places for 140
  await expectAccessible(page, "list");
  await go(page, "Back to the draw");
  await go(page, "Yes, continue");

  await withoutDrand(page);
  await go(page, "Continue");
  expect(await errorAt(page, "Title")).toBe("Give the draw a title.");
  expect(await errorAt(page, "When is the result drawn?")).toContain("no contributors");
  await expectAccessible(page, "time-error");
  await page.getByLabel("At a set time").check();
  await fill(page, { Title: "École Nord: places" });
  await field(page, "Time zone of these times").selectOption("Europe/Paris");
  for (const [time, error] of [
    ["2020-07-01T12:00", "has passed"],
    ["2099-03-29T02:30", "does not exist"],
    ["2099-10-25T02:30", "comes twice"],
  ]) {
    await fill(page, { "Time of the draw": time });
    await go(page, "Continue");
    expect(await errorAt(page, "Time of the draw")).toContain(error);
    expect(await field(page, "Time of the draw").inputValue()).toBe(time);
  }
  await fill(page, { "Time of the draw": "2099-07-01T12:00" });
  await go(page, "Continue");
  await go(page, "Announce this draw");
  expect(await errorAt(page, "An announcement is public")).toBe("Tick the box to confirm.");
  await expectAccessible(page, "review-drand");
  expect(site.ledger.findDraw("ecole-nord-places")).toBeNull();
  await announce(page);
  const draw = site.ledger.draw("ecole-nord-places");
  expect(formatTime(roundTime(draw.announcement.drand))).toBe("2099-07-01T10:00:00Z");
  expect([draw.problem().winners, draw.problem().entrants.length, drafts()]).toEqual([20, 150, []]);
});

test("a wrong card is explained, a secret is not kept, and the good cards stay", async () => {
  await site.announce("earlier");
  const page = await atCards();
  const secret = contributor("Careless");
  await fill(page, { "Or paste cards": JSON.stringify(secret) });
  await field(page, "Choose card files").setInputFiles([
    fileOf("good.card", Buffer.from(`\ufeff${cardText("Judge", "new")}`, "utf16le")),
    fileOf("used.card", cardText("Notary", "earlier")),
    fileOf("photo.jpg", Buffer.alloc(100_000, 0xff)),
  ]);
  await go(page, "Continue");
  expect(await errorAt(page, "Or paste cards")).toContain("secret file");
  expect(await errorAt(page, "Choose card files")).toMatch(/"used.card": .*\n"photo.jpg": There is no whole card/);
  expect(await page.content()).not.toContain(secret.secret);
  await expectAccessible(page, "cards-error");
  await fill(page, { "Or paste cards": '{"name":"Cut off' });
  await go(page, "Remove Judge");
  expect(await field(page, "Or paste cards").inputValue()).toBe('{"name":"Cut off');
  expect(await words(page)).toContain("None yet");
});

test("only what was reviewed is announced, and only once", async () => {
  const page = await atCards();
  await toReview(page, "Reviewed");
  const other = await page.context().newPage();
  await other.goto(page.url());
  await go(other, "Change the rules");
  await fill(other, { "Number of seats": "11" });
  await go(other, "Continue");
  await announce(page);
  expect(await errorAt(page, "An announcement is public")).toContain("changed after you opened this page");
  expect(site.ledger.findDraw("reviewed")).toBeNull();

  const size = site.ledger.size();
  const [sent] = await Promise.all([page.waitForRequest("**/review"), announce(page)]);
  const headers = { "content-type": sent.headers()["content-type"], authorization: `Bearer ${site.token}` };
  const again = await site.post(sent.url(), new Uint8Array(sent.postDataBuffer()), headers);
  expect(again.headers.get("location")).toContain("draws/reviewed?done=announced");
  expect([site.ledger.size(), site.ledger.draw("reviewed").problem().seats]).toEqual([size + 1, 11]);
});

test("a form that is sent after the session has ended can be sent again", async () => {
  const page = await atCards();
  await fill(page, { "Or paste cards": cardText("Patient", "late") });
  site.skew.seconds += SESSION_SECONDS;
  await go(page, "Add these cards");
  await expectAccessible(page, "signed-out");
  await field(page, "Token").fill(site.token);
  const [tab] = await Promise.all([page.context().waitForEvent("page"), page.keyboard.press("Enter")]);
  await tab.getByRole("button", { name: "Sign out" }).waitFor();
  await page.reload();
  expect(await page.getByRole("row", { name: "Patient" }).count()).toBe(1);
  site.skew.seconds = 0;
});

test("the official logs a reveal, sees a witness fall behind, cancels, and names the draw that is replaced", async () => {
  const own = await testServer();
  const witness = await listedWitness(own, undefined, {
    get time() {
      return systemClock();
    },
  });
  await own.announce("first");
  witness.fault.answer = (_request, response) => response.writeHead(503).end();
  const page = await signIn(own);
  await go(page, "Draw first");
  await fill(page, {
    "Or paste reveals": JSON.stringify({ ...revealFor(own, "first", "Notary"), secret: "0".repeat(64) }),
  });
  await go(page, "Log these reveals");
  expect(await errorAt(page, "Or paste reveals")).toContain("Notary");
  await fill(page, { "Or paste reveals": JSON.stringify(revealFor(own, "first", "Notary"), null, 2) });
  await go(page, "Log these reveals");
  expect(await words(page)).toMatch(/Waiting for Observer.*witness.example.net\s+Behind\s+1 entry of 2/s);
  expect(await words(page)).toMatch(/has not cosigned: .* The ledger has lost nothing\./);
  await expectAccessible(page, "witness-behind");

  await go(page, "cancel this draw");
  await go(page, "Cancel the draw for good");
  expect(await errorAt(page, "Reason")).toBe("Give the reason.");
  await expectAccessible(page, "cancel");
  await fill(page, { Reason: "The figures\nwere corrected." });
  await go(page, "Cancel the draw for good");
  expect(own.ledger.draw("first").end).toMatchObject({ type: "cancel", reason: "The figures were corrected." });
  await go(page, "Console");
  await expectAccessible(page, "home");

  await upload(page, "Share seats by population", WARDS, { "Number of seats": "10" });
  await toCards(page);
  await toReview(page, "Second");
  await go(page, "Back");
  await field(page, "Draw that this one replaces").selectOption("first");
  await go(page, "Continue");
  await announce(page);
  expect(own.ledger.draw("second").announcement.replaces).toBe("first");
  await go(page, "Sign out");
  await page.goto(`${own.url}console/draws/second`);
  expect(await heading(page)).toBe("Sign in to the console");
});

test("where drand cannot be reached, the official is told, and can give the round's signature", async () => {
  const chain = ownChain(systemClock() - 3000);
  site.clock.time = systemClock() - 1000;
  await site.announce("offline", { drandAt: site.clock.time + 600, chain: parseChainInfo(chain.info) }, []);
  const { round } = site.ledger.draw("offline").announcement.drand;
  const page = await signIn(site);
  await go(page, "Draw offline");
  await until(async () => (await page.reload()) && (await words(page)).includes("keeps trying"));
  await fill(page, { "The round's signature": chain.sign(round - 1) });
  await go(page, "Make the draw");
  expect(await errorAt(page, "The round's signature")).toContain("signature");
  await expectAccessible(page, "stuck");
  await fill(page, { "The round's signature": ` ${chain.sign(round)} ` });
  await go(page, "Make the draw");
  expect(site.ledger.draw("offline").end).toMatchObject({ drandSignature: chain.sign(round) });
});
