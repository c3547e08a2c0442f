import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  choose,
  downloaded,
  FROM_DISK,
  field,
  fileOf,
  openPage,
  picture,
  press,
  status,
  verdict,
} from "../page/drive.ts";
import { desk } from "../support/ceremony.ts";
import { serveProcess, until } from "../support/server.ts";
import { workbook } from "../tables/support.ts";
import { announce, expectAccessible, fill, go, heading, signIn, unfold, withoutDrand, words } from "./console.ts";

const WARDS = [
  ["Wards of the borough, 2027"],
  [],
  ["Ward", "Population"],
  ["North", 3100],
  ["South", 2450],
  ["East", 1720],
  ["West", 930],
  ["Isles", 410],
  ["Total", 8610],
];

test("a whole ceremony needs no command after init, and its transcript verifies from disk with no network", async () => {
  const { json, path } = desk();
  const { key, token } = await json("init", "--origin", "draws.example.org");
  const { url, output } = await serveProcess(path("allot-data"));

  const official = await signIn({ url, token });
  await expectAccessible(official, "home-empty");
  await go(official, "Share seats by population");
  await expectAccessible(official, "table");
  await field(official, "Spreadsheet").setInputFiles(fileOf("wards.xlsx", workbook({ Wards: WARDS })));
  await go(official, "Continue");
  await expectAccessible(official, "rules");
  await fill(official, { "Number of seats": "12", "Minimum for every unit": "1" });
  await go(official, "Continue");
  expect(await words(official)).toMatch(/Total\s+8,610.*1 row left out.*Row 9: Total/s);
  const north = await official.getByRole("row", { name: "North" }).getByRole("cell").allTextContents();
  expect(north).toEqual(["North", "3,100", "1", "4.3206", "4", expect.stringMatching(/^\d\d.*%$/)]);
  await expectAccessible(official, "odds");
  await go(official, "Yes, continue");
  await go(official, "Add contributors or a witness");

  // Each contributor has a browser context of their own. One card comes by the invitation, and the other in an email.
  await go(official, "Make an invitation link");
  const notary = await openPage(await official.locator("#invitation").textContent(), {
    viewport: { width: 390, height: 844 },
  });
  await notary.getByText("invites you to help keep a draw fair").waitFor();
  await picture(notary, "contributor-invited", false);
  await field(notary, "Your name").fill("Notary");
  await press(notary, "Make my card and send it");
  const code = (await status(notary, /Your card has reached/, "Delivery")).line.slice(-8);
  await picture(notary, "contributor-card", false);
  await notary.reload();
  expect((await status(notary, /Your card has reached/, "Delivery")).line).toContain(code);
  await notary.getByText("See or save the card").click();
  await go(official, "Look for new cards");
  await go(official, `Add Notary, code ${code}`);

  const observer = await openPage(`${url}verify.html#contribute`);
  await field(observer, "Your name").fill("Observer");
  await press(observer, "Make my card");
  const cards = [await downloaded(notary, "Download the card"), await downloaded(observer, "Download the card")];
  await unfold(official, "Add a card that came by e-mail");
  await fill(official, { "Or paste cards": `Here is my card:\n${cards[1].text}\nRegards` });
  await go(official, "Add these cards");
  await expectAccessible(official, "cards");
  await go(official, "Continue");

  await fill(official, { Title: "Council seats, 2027" });
  await withoutDrand(official);
  await expectAccessible(official, "time");
  await go(official, "Continue");
  expect(await words(official)).toMatch(/Minimum for every unit\s+1/);
  await expectAccessible(official, "review");
  await announce(official);
  expect(await words(official)).toMatch(/The draw is announced.*Waiting for (Notary, Observer|Observer, Notary)/s);
  await expectAccessible(official, "announced");
  await go(official, "Print the notice");
  await go(official, "This is a rehearsal: go on without it");
  expect(await words(official)).toContain(key);
  await official.goBack();
  await official.goBack();

  const invitation = await official.locator("pre").textContent();
  const hash = /hash: ([0-9a-f]{64})/.exec(invitation)[1];
  for (const page of [notary, observer]) {
    // The invitation's own link leads to the reveal, once the draw is announced.
    if (page === notary) await page.reload();
    else await page.goto(/http\S+#contribute/.exec(invitation)[0]);
    await press(page, "Reveal and send my secret");
    await status(page, /The office has your secret/, "Delivery");
    if (page !== notary) continue;
    await go(official, "Refresh this page");
    expect(await words(official)).toContain("Waiting for Observer");
  }

  await until(async () => (await official.reload()) && (await words(official)).includes("See the result"));
  await expectAccessible(official, "drawn");
  const [download] = await Promise.all([
    official.waitForEvent("download"),
    official.getByRole("link", { name: "Download the transcript" }).click(),
  ]);
  const transcript = readFileSync(await download.path(), "utf8");
  await go(official, "Print the certificate");
  await go(official, "This is a rehearsal: go on without it");
  await official.goBack();
  await official.goBack();
  await go(official, "See the result");
  expect(await heading(official)).toBe("Council seats, 2027");

  const checker = await openPage(FROM_DISK);
  await fill(checker, { "Ledger key": key, "Announcement's hash": hash });
  await field(checker, "Contributors' cards").setInputFiles(cards.map(({ name, text }) => fileOf(name, text)));
  await choose(checker, transcript);
  expect(await verdict(checker)).toEqual({ tone: "good", line: expect.stringMatching(/^VALID/) });
  const seats = await checker.getByRole("table", { name: "Result" }).locator("td:last-child").allTextContents();
  expect(seats.map(Number).reduce((a, b) => a + b)).toBe(12);
  const { outcome, seed } = await (await fetch(`${url}api/v1/draws/council-seats-2027`)).json();
  expect(seats.map(Number)).toEqual(outcome.units.map((unit) => unit.seats));
  expect(await official.content()).toContain(seed);

  const forged = transcript.replace(/("name":"North","seats":)(\d)/, (_, start, had) => start + (Number(had) + 1));
  await choose(checker, forged);
  const { tone, line } = await verdict(checker, /^INVALID/);
  expect([tone, line]).toEqual(["bad", expect.stringMatching(/outcome|North/)]);

  // The network was really off: the checker cannot reach the server, which is still running.
  checker.context().removeAllListeners("request");
  await expect(checker.goto(url)).rejects.toThrow("ERR_INTERNET_DISCONNECTED");

  for (const secret of [token, ...transcript.match(/(?<="secret":")\w+/g)]) expect(output.stderr).not.toContain(secret);
});
