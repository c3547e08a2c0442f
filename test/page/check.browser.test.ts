import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectNoAxeViolations } from "../support/browser.ts";
import { checkpoint, drawLines, LEDGER, ownChain, transcript, WITNESSES } from "../support/forge.ts";
import { allotVerify } from "../support/run.ts";
import { vector, vectorPath } from "../support/vectors.ts";
import {
  choose,
  codesIn,
  downloaded,
  expectNoSidewaysScroll,
  FROM_DISK,
  field,
  fileOf,
  openPage,
  press,
  servePage,
  status,
  verdict,
} from "./drive.ts";

const HOUSE = vector("us-house-2020");
const HOUSE_PATH = vectorPath(HOUSE.file);
const drawn = (changes = {}) => transcript(drawLines("d", changes).drawn, { draw: "d" });
const printed = async (...args: string[]) => (await allotVerify([HOUSE_PATH, ...args])).stdout;

test("the result, a unit's case, the CSV and the steps are the command's", async () => {
  const page = await openPage(FROM_DISK, { viewport: { width: 360, height: 640 } });
  await field(page, "Transcript").setInputFiles(HOUSE_PATH);
  await verdict(page);
  expect(await codesIn(page, "Checklist")).toEqual([
    "key-unchecked",
    "announcement-unchecked",
    "contributors-unchecked",
  ]);
  expect(await status(page, /./)).toEqual({
    tone: "good",
    line: "The result is correct: this browser worked it out again.",
  });
  await page.getByText("The exact verdict and record").click();
  expect(await page.getByRole("list", { name: "Warnings" }).count()).toBe(0);
  expect(await page.getByRole("definition").allTextContents()).toContain(HOUSE.draws[0].seed);

  const csv = await downloaded(page, "Download CSV");
  expect(csv).toEqual({ name: "us-house-2020.csv", text: await printed("--csv") });
  const seats = await page.getByRole("table", { name: "Result" }).locator("td:last-child").allTextContents();
  expect(seats).toEqual(
    csv.text
      .trim()
      .split("\r\n")
      .slice(1)
      .map((row) => row.split(",").at(-1)),
  );

  const { found, explanation } = JSON.parse(await printed("--json", "--find", "Ohio", "--explain"));
  await field(page, "Name or application number").fill("ohio");
  await press(page, "Find");
  await page.getByText('Did you mean "Ohio"?').waitFor();
  await field(page, "Name or application number").fill("Ohio");
  await page.keyboard.press("Enter");
  await page.getByText(`Ohio has ${found.seats} seats`).waitFor();

  await page.getByText("Explain every step").click();
  expect(await page.locator("details details pre").textContent()).toBe(explanation.join("\n"));
  expect((await downloaded(page, "Download the steps")).text).toBe(`${explanation.join("\n")}\n`);

  await page.getByText("More options").click();
  await expectNoAxeViolations(page);
  await expectNoSidewaysScroll(page);
  const lastColumn = await page.getByRole("columnheader", { name: "seats" }).boundingBox();
  expect(lastColumn.x + lastColumn.width).toBeLessThanOrEqual(360 - 16);
  await page.emulateMedia({ media: "print" });
  expect(await field(page, "Ledger key").isVisible()).toBe(false);
  expect(await page.getByRole("status").isVisible()).toBe(true);
});

test("a change to any input takes the verdict and the result away", async () => {
  const page = await openPage();
  const lines = drawLines();
  await page.getByText("More options").click();
  await choose(page, drawn());
  const changes = [
    () => field(page, "Ledger key").fill(` ${LEDGER.key.text} `),
    () => field(page, "Announcement's hash").fill(lines.hash),
    () => field(page, "Contributors' cards").setInputFiles(fileOf("card", JSON.stringify(lines.cards[0]))),
    () => field(page, "Margin in seconds").fill("5"),
    () => field(page, "Draw id").fill("d"),
    () => page.getByLabel("Strict").check(),
  ];
  for (const change of changes) {
    await verdict(page, /^VALID/);
    await change();
    expect(await page.getByRole("status").textContent()).toMatch(/^No verdict yet/);
    expect(await page.getByRole("table").count()).toBe(0);
    await press(page, "Check");
  }
  expect((await verdict(page)).tone).toBe("good");
  await expectNoAxeViolations(page);

  await field(page, "Witness keys").fill(WITNESSES[0].key.text);
  await press(page, "Check");
  expect(await verdict(page)).toEqual({ tone: "bad", line: expect.stringContaining("you asked for a strict check") });
  expect(await page.getByRole("button", { name: "Download CSV" }).count()).toBe(0);
  await expectNoAxeViolations(page);
});

test("a dropped forgery is red, with the reason and no result", async () => {
  const page = await openPage();
  const forged = drawn({ outcome: ({ units }) => units[0].seats++ });
  const dataTransfer = await page.evaluateHandle((text) => {
    const dropped = new DataTransfer();
    dropped.items.add(new File([text], "forged.jsonl"));
    return dropped;
  }, forged);
  await page.getByRole("heading", { level: 1 }).dispatchEvent("drop", { dataTransfer });
  expect(await verdict(page)).toEqual({ tone: "bad", line: expect.stringMatching(/unit 1.*the seed gives/) });
  expect(await page.getByRole("table").count()).toBe(0);
});

test("the margin and a trusted chain reach the verifier", async () => {
  const chain = ownChain();
  const lines = drawLines("d", { drand: chain.round(1200), drandSignature: chain.sign(1200) });
  const [witness] = WITNESSES;
  const signed = [...lines.open, checkpoint([witness, 100]), ...lines.ending, checkpoint([witness, 950])];
  const page = await openPage();
  await page.getByText("More options").click();
  await choose(page, transcript(signed, { draw: "d" }));
  await field(page, "Witness keys").fill(witness.key.text);
  const codes = async () => {
    await press(page, "Check");
    await verdict(page, /^VALID/);
    return codesIn(page, "Warnings");
  };
  expect(await codes()).toEqual(["untrusted-chain"]);
  await field(page, "Trusted drand chains").setInputFiles(fileOf("info.json", JSON.stringify(chain.info)));
  expect(await codes()).toEqual([]);
  const other = `witness b ${WITNESSES[1].key.text}`;
  await field(page, "Policy file").setInputFiles(fileOf("policy", `${other}\nquorum b\n`));
  expect(await codes()).toEqual(["timing-unproven"]);
  await field(page, "Witness keys").fill("");
  const either = `witness a ${witness.key.text}\n${other}\ngroup g any a b\nquorum g\n`;
  await field(page, "Policy file").setInputFiles(fileOf("policy", either));
  expect(await codes()).toEqual(["small-quorum"]);
  await field(page, "Policy file").setInputFiles(fileOf("policy", `witness a ${witness.key.text}\nquorum a\n`));
  await field(page, "Margin in seconds").fill("3600");
  expect(await codes()).toEqual(["timing-unproven"]);
});

test("a mistake of the reader's is named, and does not count against the file", async () => {
  const page = await openPage();
  await page.getByText("More options").click();
  await choose(page, drawn());
  const card = JSON.stringify(drawLines().cards[0], null, 1).replaceAll("\n", "\r\n");
  const cases = [
    [fileOf("notes.txt", "my secret"), "CANNOT CHECK: notes.txt is not JSON."],
    [fileOf("a.json", "{}"), "CANNOT CHECK: a.json: In the card, commitment is missing."],
    [fileOf("big", " ".repeat(2 ** 20 + 1)), "CANNOT CHECK: big is larger than 1 MiB"],
    [fileOf("utf16.json", Buffer.from(`\ufeff${card}`, "utf16le")), "VALID:"],
  ];
  for (const [file, start] of cases) {
    await field(page, "Contributors' cards").setInputFiles(file);
    await press(page, "Check");
    const { line, tone } = await verdict(page);
    expect([line.slice(0, start.length), tone]).toEqual([start, start === "VALID:" ? "good" : "plain"]);
  }
  await field(page, "Margin in seconds").fill("1e3");
  await press(page, "Check");
  expect((await verdict(page)).line).toBe("CANNOT CHECK: The margin must be a whole number of seconds.");
});

test("a hash that is a slip away from the file's is called a typing mistake, and another hash is not", async () => {
  const page = await openPage();
  const { hash } = drawLines();
  await choose(page, drawn());
  await press(page, "Enter the hash");
  const typing = async (typed: string) => {
    await field(page, "Announcement's hash").fill(typed);
    await press(page, "Check");
    const { tone } = await verdict(page);
    return [tone, /typing mistake/.test(await page.locator("#answer").innerText())];
  };
  expect(await typing(`${hash[0] === "0" ? "1" : "0"}${hash.slice(1)}`)).toEqual(["plain", true]);
  expect(await typing(hash.slice(1))).toEqual(["plain", true]);
  expect(await typing(`O${hash.slice(1)}`)).toEqual(["plain", true]);
  expect(await typing(drawLines("other").hash)).toEqual(["bad", false]);
});

test("markup in names stays text, and a long ranking is paged", async () => {
  const markup = '<img src=x onerror="alert(1)"></script>';
  const entrants = Array.from({ length: 250 }, (_, index) => ({ name: `${markup}${index}`, tier: 1, weight: 1 }));
  const base = { entrants, kind: "ranking", winners: 5 };
  const page = await openPage(FROM_DISK, { viewport: { width: 360, height: 640 } });
  await choose(page, drawn({ base, names: [markup], announce: (entry) => Object.assign(entry, { title: markup }) }));
  expect((await verdict(page)).line).toContain(markup.replaceAll('"', "”"));
  await field(page, "Name or application number").fill(`${markup}7`);
  await press(page, "Find");
  await page.getByText("with 5 places").waitFor();
  await page.getByText("Explain every step").click();
  await page.getByText("Only the first steps are shown here").waitFor();
  expect((await downloaded(page, "Download the steps")).text).toContain("\n250. <img");

  const names = [];
  for (const rows of ["1 to 100", "101 to 200", "201 to 250"]) {
    await page.getByText(`Rows ${rows} of 250`).waitFor();
    names.push(...(await page.getByRole("rowheader").allTextContents()));
    await page.getByRole("button", { name: "Next rows" }).press("Enter");
  }
  expect(names.sort()).toEqual(entrants.map(({ name }) => name).sort());
  expect(await page.locator("img").count()).toBe(0);
  await expectNoSidewaysScroll(page);
  await expectNoAxeViolations(page);
});

test("a whole ledger lists its draws, and opens one, all by keyboard", async () => {
  const page = await openPage();
  await choose(page, transcript([...drawLines("first").cancelled, ...drawLines("second").drawn]));
  expect((await verdict(page)).line).toContain("this ledger of 8 entries and 2 draws");
  expect(await page.getByRole("row", { name: /first/ }).textContent()).toContain("cancelled");
  await expectNoAxeViolations(page);
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  for (let tabs = 0; tabs < 30 && (await focused()) !== "second"; tabs++) await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await verdict(page, /the result of "Draw second"/);
  expect(await focused()).toBe((await status(page, /./)).line);
});

test("a link may name a transcript on the page's own site, and nothing else", async () => {
  const url = await servePage((request, response) => {
    if (request.url === "/lottery/draws/t.jsonl") response.end(readFileSync(HOUSE_PATH));
    else response.writeHead(404).end();
  });
  const told = new URLSearchParams({ transcript: "draws/t.jsonl", key: HOUSE.key, announcement: HOUSE.announcement });
  const page = await openPage(`${url}?${told}`);
  expect((await verdict(page)).line).toBe((await printed()).split("\n")[0]);

  await page.goto(`${url}?transcript=gone.jsonl`);
  expect((await verdict(page)).line).toMatch(/^CANNOT CHECK: Cannot load .*gone.jsonl: .* status 404/);

  const otherSite = new URL("draws/t.jsonl", await servePage(() => {})).href;
  for (const elsewhere of [otherSite, otherSite.replace("http:", ""), "data:,x", "http://"]) {
    await page.goto(`${url}?transcript=${encodeURIComponent(elsewhere)}`);
    await page.getByText("not on this page's own site").waitFor();
    await status(page, /^No verdict yet/);
  }
});

test("a check shows its progress, and one that is overtaken by a change gives no verdict", async () => {
  const bytes = readFileSync(HOUSE_PATH);
  const half = bytes.length >> 1;
  let isAbandoned = false;
  const url = await servePage((_request, response) => {
    response.on("close", () => {
      isAbandoned = true;
    });
    response.writeHead(200, { "content-length": bytes.length, "content-type": "application/jsonl" });
    response.write(bytes.subarray(0, half));
  });
  const page = await openPage(`${url}?transcript=slow.jsonl`);
  await expect
    .poll(() => page.getByRole("progressbar").evaluate((bar) => bar.value), { timeout: 60_000 })
    .toBeCloseTo(0.5);
  await field(page, "Ledger key").fill(HOUSE.key);
  await expect.poll(() => isAbandoned, { timeout: 60_000 }).toBe(true);
  await status(page, /^No verdict yet/);
  expect(await page.getByRole("progressbar").count()).toBe(0);
});
