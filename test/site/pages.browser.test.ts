import { readFileSync } from "node:fs";
import { encode } from "uqr";
import { beforeAll, expect, test } from "vitest";
import { cancel } from "../../server/draws/cancel.ts";
import { publish } from "../../server/web/publish/publish.ts";
import { ordinal } from "../../verifier/wording/figures.ts";
import { expectNoSidewaysScroll, openPage, picture, press, verdict } from "../page/drive.ts";
import { expectNoAxeViolations } from "../support/browser.ts";
import { testLedger } from "../support/ledger.ts";
import { listen } from "../support/relay.ts";
import { scratch } from "../support/run.ts";
import { testServer } from "../support/server.ts";
import {
  announceWithDrand,
  applicants,
  BASE_URL,
  completeWithDrand,
  fileServer,
  siteOf,
  textAt,
  usHouse,
  wards,
} from "./support.ts";

/** The published site, behind a plain file server. `openPage` fails a test on an outside request or a script error. */

const PHONE = { viewport: { width: 360, height: 640 } };
const MARKUP = `"><img src=//example.net/x onerror=alert(1)></title>&amp;`;
const NAMES = [MARKUP, "</svg><script>alert(1)</script>", "W".repeat(150), "مدينة الكويت", "José Núñez", "__proto__"];

const desk = testLedger();
let url: string;
const outcomeOf = (id: string) => desk.ledger.outcome(desk.ledger.draw(id));

beforeAll(async () => {
  const title = "Seats in the US House of Representatives, 2020 census";
  await announceWithDrand(desk, "house", { problem: usHouse(), title });
  for (const name of ["Notary", "Observer"]) await desk.reveal("house", name);
  await completeWithDrand(desk, "house");
  await desk.wholeDraw("school", { problem: applicants(12, 5) });
  await desk.wholeDraw("long", { problem: applicants(1001, 300) });
  await desk.wholeDraw("wards", { problem: wards(504) });
  const odd = wards(NAMES.length);
  odd.units = odd.units.map((unit, at) => ({ ...unit, name: NAMES[at] }));
  await desk.announce("cancelled", { problem: odd, title: MARKUP }, [MARKUP]);
  await cancel(desk.context, "cancelled", MARKUP);
  await desk.wholeDraw("odd", { problem: odd, title: `${MARKUP} ${"W".repeat(60)}`, replaces: "cancelled" });
  await desk.announce("overdue", { problem: applicants(9, 4), deadline: desk.clock.time + 60 });
  desk.clock.time += 600;
  await announceWithDrand(desk, "open");
  await desk.reveal("open", "Notary");
  const folder = scratch();
  publish(siteOf(desk), folder);
  url = await fileServer(folder);
});

async function find(page, wanted: string) {
  await page.getByRole("searchbox").fill(wanted);
  await page.keyboard.press("Enter");
}
const targetRow = async (page) => (await page.locator("tr:target").innerText()).replace(/\s+/g, " ").trim();

const DRAWS = ["open", "overdue", "cancelled", "odd", "school", "long/names", "long/names/3", "wards/order/2"];
test.each(["", ...[...DRAWS, "odd/certificate", "open/notice"].map((path) => `draws/${path}/`)])(
  "/%s meets WCAG 2.2 AA as far as axe can tell, and fits a phone",
  async (path) => {
    const page = await openPage(url + path, PHONE);
    await expectNoSidewaysScroll(page);
    await expectNoAxeViolations(page);
    if (path !== "" && path !== "draws/odd/") return;
    await page.setViewportSize({ width: 1200, height: 800 });
    await expectNoAxeViolations(page);
  },
);

test("without scripts, a draw's page gives the result, then the grounds for trust, then the reason", async () => {
  const page = await openPage(url, { javaScriptEnabled: false });
  await page.getByRole("link", { name: "US House" }).click();
  await page.waitForURL(`${url}draws/house/`);
  expect(await page.locator("h2").allTextContents()).toEqual([
    "The result",
    "Can I trust it?",
    "Why this result?",
    "Downloads",
  ]);
  const rows = await page.locator("#result tbody tr").allInnerTexts();
  const shown = rows.map((row) => row.split("\t").slice(0, 2).join(" "));
  expect(shown).toEqual(outcomeOf("house").units.map(({ name, seats }) => `${name} ${seats}`));
  // Hill's column is the apportionment that the Census Bureau published.
  expect(rows.find((row) => row.startsWith("Minnesota")).split("\t")[7]).toBe("8");
  expect(await page.getByRole("searchbox").count()).toBe(0);
  await page.getByRole("link", { name: "Ohio" }).click();
  expect(await targetRow(page)).toMatch(/^Ohio 15 \+ [01] = 1[56] /);

  await page.goto(`${url}draws/long/`);
  await page.getByRole("link", { name: "index of names" }).click();
  await page.getByRole("link", { name: "A-501 to A-1000" }).click();
  await page.waitForURL("**/names/2/");
  expect(await page.getByRole("rowheader", { name: "A-777" }).count()).toBe(1);
});

test.each([360, 1200])(
  "at %i px, each mark of the ruler falls in the stretch of a unit that won a seat",
  async (width) => {
    const page = await openPage(`${url}draws/house/`, { viewport: { width, height: 800 } });
    const hits = await page.locator(".mark:not(.idle):visible").evaluateAll((marks) =>
      marks.map((mark) => {
        const { x } = mark.querySelector("path").getBBox();
        const covers = ({ x: left, width }) => left - 0.11 <= x && x <= left + width + 0.11;
        const under = [...mark.parentNode.querySelectorAll(".lucky")].filter((stretch) => covers(stretch.getBBox()));
        const [number, label] = [...mark.querySelectorAll("text")].map((text) => text.textContent);
        return { number, label, under: under.map((stretch) => `${stretch.textContent} +1`) };
      }),
    );
    const { units } = usHouse();
    const total = units.reduce((sum, unit) => sum + unit.population, 0);
    const sure = (at: number) => Math.max(1, Math.floor((435 * units[at].population) / total));
    const winners = outcomeOf("house").units.filter(({ seats }, at) => seats > sure(at));
    expect(hits.map(({ number }) => number)).toEqual(winners.map((_, at) => `${at + 1}`));
    expect(hits.map(({ label }) => label).sort()).toEqual(winners.map(({ name }) => `${name} +1`));
    for (const { label, under } of hits) expect(under).toContain(label);
    await expectNoSidewaysScroll(page);
    // A name must not be broken in the middle of a word.
    const lines = await page
      .getByRole("link", { name: "Massachusetts" })
      .evaluate((link) => link.getClientRects().length);
    expect(lines).toBe(1);
  },
);

test("names, titles and reasons stay text, in the pages and in the feed", async () => {
  const page = await openPage(url);
  for (const path of ["", "cancelled/", "cancelled/notice/", "odd/certificate/", "odd/"]) {
    await page.goto(url + (path && `draws/${path}`));
    expect(await page.locator("main").innerText()).toContain(MARKUP);
    expect(await page.locator("img, body script").count()).toBe(0);
  }
  expect((await page.locator("#result tbody th").allTextContents()).sort()).toEqual(NAMES.toSorted());
  await find(page, "<img src");
  await page.locator("form li").getByText(MARKUP).waitFor();
  expect(await page.locator("img").count()).toBe(0);

  const titles = await page.evaluate(
    (xml) => [...new DOMParser().parseFromString(xml, "text/xml").querySelectorAll("title")].map((t) => t.textContent),
    textAt(desk, "/feed.xml"),
  );
  expect(titles).toContain(`Cancelled: ${MARKUP}`);
});

test("search goes to the row asked for, on whichever page, and only lists a near miss", async () => {
  const page = await openPage(`${url}draws/odd/`, PHONE);
  await find(page, "jose nunez");
  expect(await targetRow(page)).toMatch(/^José Núñez /);

  await page.goto(`${url}draws/long/`);
  await find(page, "a 777");
  await page.waitForURL(`${url}draws/long/names/2/#row-777`);
  const position = outcomeOf("long").order.indexOf("A-777") + 1;
  expect(await targetRow(page)).toContain(
    position <= 300 ? "Won a place" : `${ordinal(position - 300)} on the waiting list `,
  );
  await find(page, "1001");
  await page.getByText("Nothing in this draw is exactly “1001”. 1 is like it.").waitFor();
  await page.getByRole("link", { name: "A-1001" }).click();
  await page.waitForURL("**/names/3/#row-1001");
  expect(await targetRow(page)).toMatch(/^A-1001 /);
  await find(page, "A-1002");
  await page.getByText("Check the spelling.").waitFor();
  await page.route("**/find/*", (route) => route.abort());
  await page.goto(`${url}draws/long/`);
  await find(page, "A-5");
  await page.getByText("The list could not be fetched").waitFor();
});

test("search finds the names on each side of a break in the index", async () => {
  const large = testLedger();
  await large.announce("d", { problem: applicants(20_002, 20_002) });
  const page = await openPage(url);
  await page.route("**/draws/d/**", (route) => {
    const path = new URL(route.request().url()).pathname.replace("/some/prefix", "");
    return route.fulfill({ body: textAt(large, path), contentType: path.endsWith("/") ? "text/html" : "text/plain" });
  });
  await page.goto(`${url}draws/d/`);
  for (const number of [20_001, 20_000, 20_002, 1]) {
    await find(page, `A-${number}`);
    await page.waitForURL(`**/#row-${number}`);
    expect(await targetRow(page)).toMatch(new RegExp(`^A-${number} `));
  }
  await find(page, "20002");
  await page.getByText("type it in full from its first character, as in “A-1”.").waitFor();
});

test("the front page finds a number in every draw, with its case, and says that names are not public", async () => {
  const page = await openPage(url, PHONE);
  await find(page, "7");
  await page.getByText("“7” is in 3 draws.").waitFor();
  await find(page, "a-7");
  await page.getByText("“a-7” is in 3 draws.").waitFor();
  const waiting = outcomeOf("school").order.indexOf("A-7") + 1 - 5;
  const result = waiting > 0 ? `is ${ordinal(waiting)} on the waiting list` : "won a place";
  expect(await page.locator("form li", { hasText: "Draw school" }).innerText()).toContain(
    `A-7 ${result}. There were 5 places and 12 entrants.`,
  );
  await picture(page, "site-search");
  await expectNoAxeViolations(page);
  for (const path of ["", "draws/school/"]) {
    await page.goto(url + path);
    await find(page, "Some Child");
    await page.getByText("only their numbers are public").waitFor();
  }
  await page.goto(url);
  await page.route("**/school/find/*", (route) => route.abort());
  await find(page, "A-99999");
  await page.getByText("1 of the draws could not be searched").waitFor();
});

test.each([360, 1200])("at %i px, choosing a unit marks it on the ruler and gives its case", async (width) => {
  const page = await openPage(`${url}draws/house/`, {
    viewport: { width, height: 800 },
    colorScheme: width > 360 ? "dark" : "light",
  });
  const seatsOf = (wanted) => outcomeOf("house").units.find(({ name }) => name === wanted).seats;
  const card = page.getByRole("complementary", { name: "The chosen row" });
  const marked = () => page.locator(".stretch.chosen:visible").first();
  await page.getByRole("link", { name: "Alabama" }).click();
  await card
    .getByText(
      new RegExp(
        `^Alabama was sure of 6 seats, and its chance of one more was 60[.\\d]*%\\. It .* has ${seatsOf("Alabama")} seats\\.$`,
      ),
    )
    .waitFor();
  expect(await marked().textContent()).toBe("Alabama");
  expect(await marked().evaluate((rect) => rect.getBoundingClientRect().top)).toSatisfy((top) => top > 0 && top < 600);
  await picture(page, `site-ruler-${width}`, false);
  await expectNoAxeViolations(page);
  await find(page, "ohio");
  await card.getByText(`has ${seatsOf("Ohio")} seats`).waitFor();
  expect(await marked().textContent()).toBe("Ohio");
});

test("the chart is a whole picture, which downloads as a PNG and shows in a frame", async () => {
  const page = await openPage(`${url}draws/house/`);
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Chart as PNG")]);
  const png = readFileSync(await download.path());
  expect([download.suggestedFilename(), png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual([
    "house.png",
    "PNG",
    2048,
  ]);

  for (const id of ["house", "odd", "school", "open"]) {
    await page.goto(`${url}draws/${id}/chart.svg`);
    const outside = await page.evaluate(() => {
      const whole = document.documentElement.getBoundingClientRect();
      const isOutside = ({ left, right, bottom }) => left < 0 || right > whole.right || bottom > whole.bottom;
      return [...document.querySelectorAll("text")].filter((text) => isOutside(text.getBoundingClientRect())).length;
    });
    expect([id, outside]).toEqual([id, 0]);
    await picture(page, `chart-${id}`, false);
  }

  const server = await testServer();
  await server.wholeDraw("d");
  const host = await listen((_, response) =>
    response
      .setHeader("content-type", "text/html")
      .end(`<iframe src="${server.url}draws/d/embed/"></iframe><iframe src="${server.url}draws/d/"></iframe>`),
  );
  const other = await (await page.context().browser().newContext()).newPage();
  await other.goto(host.url);
  const [embedded, refused] = other.mainFrame().childFrames();
  expect(await embedded.getByRole("img", { name: /^Draw d/ }).evaluate((image) => image.naturalWidth)).toBe(1024);
  expect(await refused.getByText("Can I trust it?").count()).toBe(0);
  await other.context().close();
});

test.each(["", "draws/house/", "draws/open/notice/", "draws/cancelled/"])(
  "/%s keeps its contrast in the dark theme",
  async (path) => {
    const page = await openPage(url + path, { colorScheme: "dark" });
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(20, 24, 29)");
    await expectNoAxeViolations(page);
    await picture(page, `dark-${path.replaceAll("/", "-")}`, false);
  },
);

test("by keyboard alone, a reader skips the masthead and checks the draw", async () => {
  const page = await openPage(`${url}draws/school/`);
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  await page.keyboard.press("Tab");
  expect(await focused()).toBe("Skip to the content");
  for (const key of ["Enter", "Tab", "Tab", "Enter", "Tab"]) await page.keyboard.press(key);
  expect(await focused()).toBe("Check this draw in your browser");
  await page.keyboard.press("Enter");
  expect((await verdict(page)).line).toMatch(/^VALID: the result of "Draw school"/);
});

test("a copy that was made before a draw was due says so when the reader's clock has passed that time", async () => {
  const page = await openPage(url);
  for (const [seconds, isShown] of [
    [3500, false],
    [3700, true],
  ]) {
    await page.clock.setFixedTime((desk.clock.time + seconds) * 1000);
    for (const path of ["", "draws/open/"]) {
      await page.goto(url + path);
      expect(await page.getByText("By your clock").isVisible()).toBe(isShown);
    }
  }
});

test.each([
  ["A4", [595, 842]],
  ["Letter", [612, 792]],
])("the House's certificate and notice each print on one sheet of %s", async (format, points) => {
  const page = await openPage(url);
  for (const paper of ["certificate", "notice"]) {
    await page.goto(`${url}draws/house/${paper}/`);
    const sheets = [...(await page.pdf({ format })).toString("latin1").matchAll(/\/MediaBox \[0 0 (\S+) (\S+)\]/g)];
    expect(sheets).toHaveLength(1);
    for (const side of [0, 1]) expect(Math.abs(sheets[0][side + 1] - points[side])).toBeLessThan(2);
  }
});

test("the papers hold what identifies the draw, and a QR code of its address", async () => {
  const page = await openPage(`${url}draws/house/notice/`, {}, () => {
    window.print = () => document.body.append("Sent to the printer");
  });
  await press(page, "Print");
  await page.getByText("Sent to the printer").waitFor();
  await page.emulateMedia({ media: "print" });
  const { hash, end, announcement } = desk.ledger.draw("house");
  const common = [announcement.title, desk.key, hash, "Notary", "Observer", `round ${announcement.drand.round}`];
  const notice = await page.locator("body").innerText();
  for (const words of common) expect(notice).toContain(words);
  expect(notice).not.toMatch(/All draws|Back to the draw|has since been/);

  await page.goto(`${url}draws/house/certificate/`);
  const certificate = (await page.locator("body").innerText()).replace(/\s+/g, " ");
  const result = outcomeOf("house").units.map(({ name, seats }) => `${name} ${seats}`);
  const checkpoint = `${desk.ledger.frontier(4).root()} (4 entries)`;
  for (const words of [...common, end.seed, checkpoint, result.join(" "), "Official’s signature"]) {
    expect(certificate).toContain(words);
  }
  const signed = page.locator(".paper > footer", { hasText: end.outcome });
  expect(await signed.evaluate((footer) => getComputedStyle(footer).breakInside)).toBe("avoid");
  const modules = await page.locator(".qr").evaluate((svg) => {
    const side = [...Array(svg.viewBox.baseVal.width).keys()];
    return side.map((y) => side.map((x) => svg.firstChild.isPointInFill(new DOMPoint(x + 0.5, y + 0.5))));
  });
  expect(modules).toEqual(encode(`${BASE_URL}draws/house/`, { ecc: "M", border: 4 }).data);
});
