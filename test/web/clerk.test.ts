import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { beforeEach, expect, test } from "vitest";
import { systemClock } from "../../server/context.ts";
import { verifyTranscript } from "../../server/index.ts";
import { changeSettings } from "../../server/ledger/settings.ts";
import { withOfficeTimes } from "../../server/web/console/office/office.ts";
import { MAX_INVITED_CARDS } from "../../server/web/limits.ts";
import { publish } from "../../server/web/publish/publish.ts";
import { cardOf } from "../../shared/beacon/contributor.ts";
import { EXAMPLES } from "../kinds/examples.ts";
import { isMarked, markedFiles, ROWS, rowsIn, sheet } from "../receipts/school.ts";
import { WARDS } from "../support/ceremony.ts";
import { contributor } from "../support/forge.ts";
import { allot, ROOT, scratch } from "../support/run.ts";
import { revealFor, testServer, until } from "../support/server.ts";
import { clerkOf, fileOf } from "./clerk.ts";

const site = await testServer();
const clerk = clerkOf(site);
const ADDRESS = "https://www.example.org/lottery/";
beforeEach(() => {
  changeSettings(site.ledger, { name: "Made-up School", url: ADDRESS, timeZone: "America/Chicago" });
});

/** What the rules step sends for the made-up school. */
const SCHOOL = {
  personColumn: ["Surname", "First name", "Born"],
  poolColumn: "Grade",
  places: ["K", "1"],
  "places-amount": ["2", "1"],
  "places-order": ["2", "1"],
  priority: ["Sibling", ""],
  familyColumn: "Family",
};

async function schoolDraft(rows = ROWS) {
  const { draft } = await clerk.start("placement", sheet(rows));
  return { draft, page: await clerk.post(`${draft}rules`, SCHOOL) };
}

const draftFile = (draft: string) => join(site.dir, `${draft.slice(0, -1)}.json`);

test("nothing goes out with this computer's address unasked, and a saved address counts at once", async () => {
  await site.announce("early");
  const settings = await clerk.post("settings", { name: "Renamed School", url: "", timeZone: "UTC" });
  expect(settings.text).toMatch(/Renamed School.*The settings are saved/);
  for (const path of ["notice", "certificate", "letters", "receipts.csv", "site.zip"]) {
    expect((await clerk.get(`draws/early/${path}`)).text).toContain(`would send people to ${site.url}`);
  }
  expect((await clerk.get("draws/early/notice?rehearsal")).text).toContain(site.url);
  expect((await clerk.post("address", { next: "draws/early", url: "a b" })).status).toBe(422);
  const saved = await clerk.post("address", { next: "draws/early", url: "www.example.org/lottery" });
  expect(saved.text).toContain("The public address is saved.");
  const { text } = await clerk.get("draws/early/notice");
  expect([text.includes(ADDRESS), text.includes(site.url)]).toEqual([true, false]);
});

test("a refusal's times are the office's", () => {
  expect(withOfficeTimes(site.ledger, "Reveals closed at 2099-03-04T01:00:00Z, not 2099-13-04T01:00:00Z.")).toBe(
    "Reveals closed on Tuesday 3 March 2099 at 19:00 Chicago time (Wednesday 01:00 UTC), not 2099-13-04T01:00:00Z.",
  );
});

test("a title's quotes stay quotes, times are the office's, and Back after announcing leads to the draw", async () => {
  const { draft } = await clerk.start("apportionment", WARDS, { seats: "10" });
  await clerk.post(`${draft}cards`, { pasted: JSON.stringify(cardOf(contributor("Notary", "quoted"))) });
  const terms = { id: "quoted", title: 'The "big" draw', drandAt: "2099-03-03T19:00", zone: "America/Chicago" };
  const review = await clerk.review(draft, terms);
  const size = site.ledger.size();
  const [page, second] = await Promise.all([clerk.confirm(draft, review), clerk.confirm(draft, review)]);
  expect([page.path, second.path, site.ledger.size()]).toEqual([
    ...Array(2).fill("draws/quoted?done=announced"),
    size + 1,
  ]);
  for (const { text } of [review, page]) {
    expect(text).toContain("Tuesday 3 March 2099 at 19:00 Chicago time (Wednesday 01:00 UTC)");
    expect([text.includes('The "big" draw'), text.includes('\\"')]).toEqual([true, false]);
  }
  for (const step of ["review", "time", "table?kind=apportionment"]) {
    expect((await clerk.get(draft + step)).text).toContain("That draft has been announced");
  }

  expect((await clerk.post("draws/quoted/tasks", { tick: "site-open" })).text).toMatch(
    /web site Done.*Post the notice Next/,
  );
  expect((await clerk.post("draws/quoted/tasks", { untick: "site-open" })).text).toContain("web site Next");
});

test("a draft that a crash left after its announcement is never announced again", async () => {
  const { draft } = await clerk.start("apportionment", WARDS, { seats: "11" });
  const review = await clerk.review(draft, { id: "crashed" });
  const stored = JSON.parse(readFileSync(draftFile(draft), "utf8"));
  await clerk.confirm(draft, review);
  const attempt = { draw: "crashed", problem: site.ledger.draw("crashed").announcement.problem };
  writeFileSync(draftFile(draft), JSON.stringify({ ...stored, attempt }));
  expect((await clerk.get(`${draft}review`)).path).toBe("draws/crashed?done=earlier");
  expect(readdirSync(join(site.dir, "drafts"))).toEqual([]);
});

test("drafts from one file are told apart, and one from the first release opens", async () => {
  for (const seats of ["20", "21"]) await clerk.start("apportionment", WARDS, { seats });
  const id = "a".repeat(32);
  const values = { seats: "22", minimum: "", rule: "keep-quota", nameColumn: "", allowPersonalData: "", pasted: "" };
  const released = { id, kind: "apportionment", step: "cards", values, fileName: "table.csv", cards: [] };
  writeFileSync(draftFile(`drafts/${id}/`), JSON.stringify(released));
  writeFileSync(join(site.dir, "drafts", `${id}.table`), WARDS);
  expect((await clerk.get(`drafts/${id}/check`)).text).toContain("22 seats among");
  const { text } = await clerk.get("");
  for (const seats of [20, 21])
    expect(text).toMatch(new RegExp(`table.csv ${seats} seats among [^.]*. Left at “Chances” on`));
});

test("a draft, an invitation and a checklist open as this release stores them", async () => {
  cpSync(join(ROOT, "test/fixtures/console"), site.dir, { recursive: true });
  await site.announce("stored");
  const draft = `drafts/${"b".repeat(32)}/`;
  expect((await clerk.get(`${draft}review`)).text).toMatch(/Stored draft.*3 places in 2 pools among 4 applicants/);
  expect((await clerk.get(`${draft}cards`)).text).toContain("Notary");
  expect((await clerk.get("draws/stored")).text).toContain("Post the notice Done");
  expect(await (await clerk.fetched("draws/stored/rules.json")).json()).toEqual({ seats: 10 });
});

test("the school's form is filled from its sheet, and asks again for places when the column changes", async () => {
  const { draft, page } = await clerk.start("placement", sheet());
  expect([...page.html.matchAll(/name="personColumn" value="([^"]+)" checked/g)].map(([, name]) => name)).toEqual(
    SCHOOL.personColumn,
  );
  expect(page.text).toMatch(/Applicants Places Order K 5 1 3 .*Who goes first\?.*Sibling: yes \(2 applicants\)/);
  expect(page.text, "A name must not become a public priority").not.toContain("Surname: ");
  const inWords = await clerk.post(`${draft}rules`, { ...SCHOOL, places: "ten", "places-amount": [] });
  expect(inWords.text).toContain("Give a whole number");
  const changed = await clerk.post(`${draft}rules`, { ...SCHOOL, poolColumn: "Sibling" });
  expect([changed.status, changed.text]).toEqual([200, expect.stringContaining("Order no 6 yes 2")]);
  await clerk.post(`${draft}rules`, SCHOOL);
  const incomplete = await clerk.post(`${draft}rules`, { ...SCHOOL, "places-amount": ["2", ""] });
  expect([incomplete.status, incomplete.text]).toEqual([422, expect.stringContaining('"1"')]);

  await clerk.post(`${draft}rules`, { ...SCHOOL, reserve: "Sibling", "reserve-amount": "50%", exclude: "row 9" });
  const { "places-amount": _, "places-order": __, ...same } = SCHOOL;
  const rules = await (await clerk.fetched(`${draft}rules.json`)).text();
  expect(JSON.parse(rules)).toEqual({
    ...same,
    places: ["1=1", "K=2"],
    priority: ["Sibling"],
    reserve: ["Sibling:50%"],
  });
  await clerk.post(`${draft}discard`);

  // The rules say which kind of draw they are for.
  const next = await clerk.start("ranking", sheet(), { "file-rules": fileOf(rules, "rules.json") });
  expect((await clerk.get(`${next.draft}check`)).text).toContain("3 places");
  for (const [content, error] of [
    ["a,b", "is not a rules file"],
    ['{"seets":3}', "seets"],
    ['{"seats":3,"panel":3}', "“Number of seats” is for"],
  ]) {
    expect((await clerk.post(`${next.draft}table`, { "file-rules": fileOf(content) })).text).toContain(error);
  }
  await clerk.post(`${next.draft}discard`);
});

test("a grade is never offered as a weight", async () => {
  const { page } = await clerk.start("ranking", "Application,Grade,Points\nA-1,1,4\nA-2,2,5\nA-3,2,4\n", {
    winners: "1",
  });
  expect(page.text).toContain('"Points" is not read');
  expect(page.text).not.toContain('"Grade" is not read');
  const used = await clerk.post(
    page.path,
    Object.fromEntries([page.buttons.find(([, value]) => value.startsWith("weight"))]),
  );
  expect(used.text).toMatch(/Tickets 13 .*Weight from column C/);
});

test("rules that name a second file are not run without it, unless the official says so", async () => {
  const { sheet, options, tables } = EXAMPLES.panel;
  const rules = fileOf(JSON.stringify({ ...options, quotas: "quotas.csv" }));
  const { draft } = await clerk.start("panel", sheet, { "file-rules": rules });
  expect((await clerk.review(draft)).text).toContain('The rules use the file "quotas.csv"');
  const misspelt = fileOf(tables.quotas.replace("Country", "Countrie"), "new.csv");
  expect((await clerk.post(`${draft}rules`, { ...options, "file-quotas": misspelt })).text).toContain("Countrie");
  await clerk.post(`${draft}rules`, { ...options, "drop-quotas": "yes", go: "later" });
  expect(await (await clerk.fetched(`${draft}rules.json`)).json()).not.toHaveProperty("quotas");
  expect(JSON.parse(readFileSync(draftFile(draft), "utf8")).wanted).toEqual({});
});

test("the solver's progress is shown while it works, and discarding the draft leaves nothing of it", async () => {
  const sizes = [2, 3, 5, 7, 11, 13, 17];
  const rows = Array.from({ length: 4_000 }, (_, at) => [
    `V-${at}`,
    ...sizes.map((size) => `v${Math.floor(at ** 1.5) % size}`),
  ]);
  const quotas = sizes.flatMap((size) =>
    Array.from({ length: size }, (_, at) => `c${size},v${at},${Math.floor(200 / size)},${Math.ceil(200 / size)}`),
  );
  const { draft, page } = await clerk.start(
    "panel",
    [["Number", ...sizes.map((size) => `c${size}`)], ...rows].join("\n"),
    {
      panel: "200",
      "file-quotas": fileOf(["category,value,min,max", ...quotas].join("\n")),
    },
  );
  expect(page.html).toMatch(/id="progress"[^>]*>\w/);
  await clerk.post(`${draft}discard`);
  expect(readdirSync(join(site.dir, "drafts")).filter((name) => draft.includes(name.slice(0, 32)))).toEqual([]);
});

test("a warning is at the top of the chances and of the review, and one press acts on it", async () => {
  const rows = "Application,Withdrawn\nA-1,no\nA-2,yes\nA-3,no\nA-4,no\n";
  const { draft, page } = await clerk.start("ranking", rows, { winners: "1" });
  expect(page.text).toMatch(/mean\? Check this before you announce .*Withdrawn/);
  expect((await clerk.review(draft)).text).toMatch(/Review and announce Check this before.*the warnings at the top/);
  const mended = await clerk.post(`${draft}review`, Object.fromEntries([page.buttons[0]]));
  expect(mended.text).toMatch(/mean\? 1 place among 3 /);
});

test("a remedy that a refusal names is a button, and returns are added up under a threshold", async () => {
  const units = "Unit,Population\nA,1000\nB,1\nC,1\nD,1\n";
  const { draft, page } = await clerk.start("apportionment", units, { seats: "10", minimum: "1" });
  expect(page.text).toContain("Use “Rule for minimums” (equal)");
  const rules = { seats: "10", minimum: "1", ...Object.fromEntries([page.buttons[0]]) };
  expect((await clerk.post(`${draft}rules`, rules)).text).toContain("rule equal");

  const returns = "Party,Votes\nRed,500\nBlue,300\nRed,120\nGreen,10\nBlue,70\n";
  const added = await clerk.start("apportionment", returns, { seats: "9", addUp: "true", threshold: "5%" });
  expect(added.page.text).toMatch(/9 seats among 2 units.*Green.*Red 620/);
});

test("a card comes by the invitation, counts only when picked, and the link then leads to the draw", async () => {
  const { draft } = await clerk.start("apportionment", WARDS, { seats: "12" });
  const invite = async () =>
    /verify.html#invite=(\w{64})&office=Made-up%20School&key=/.exec(
      (await clerk.post(`${draft}cards`, { invite: "yes" })).text,
    )[1];
  const [withdrawn, token] = [await invite(), await invite()];
  const path = `api/v1/invitations/${token}`;
  const [card, stranger] = ["Notary", "Stranger"].map((name) => cardOf(contributor(name, "invited")));
  expect(await site.json(path)).toEqual({ office: "Made-up School", key: site.key, title: null, draw: null });
  for (const wrong of [withdrawn, "..%2Fledger"])
    expect((await site.post(`api/v1/invitations/${wrong}/cards`, card)).status).toBe(404);
  const secret = contributor("Careless");
  const refused = await site.post(`${path}/cards`, secret);
  expect([refused.status, (await refused.text()).includes(secret.secret)]).toEqual([400, false]);

  const replies = [];
  for (const each of [card, card, stranger]) replies.push(await site.post(`${path}/cards`, each));
  expect(replies.map(({ status }) => status)).toEqual([201, 200, 201]);
  const { code } = await replies[0].json();
  const { text, buttons } = await clerk.get(`${draft}cards`);
  expect(text).toContain(`Notary ${code} Add`);
  await clerk.post(`${draft}cards`, Object.fromEntries([buttons.find(([name]) => name === "pick")]));

  const file = join(site.dir, "invitations", `${token}.json`);
  writeFileSync(
    file,
    JSON.stringify({ ...JSON.parse(readFileSync(file, "utf8")), cards: Array(MAX_INVITED_CARDS).fill(stranger) }),
  );
  expect((await (await site.post(`${path}/cards`, card)).json()).code).toBe("invitation-full");

  await clerk.announce(draft, { title: "Invited" });
  expect(site.ledger.draw("invited").announcement.contributors).toEqual([card]);
  expect(await site.json(path)).toMatchObject({ title: "Invited", draw: "invited" });
  expect((await (await site.post(`${path}/cards`, stranger)).json()).code).toBe("invitation-closed");
  expect(site.log.join("")).not.toContain(token);
});

test("a list is sealed, corrected, drawn, sent out, backed up and erased, and no name is ever public", async () => {
  const { draft, page } = await schoolDraft();
  expect(page.text).toContain("Each person gets a random public number");
  await clerk.announce(draft, { title: "School" });
  const receipts = async (id: string) => rowsIn(await (await clerk.fetched(`draws/${id}/receipts.csv`)).text());
  const before = await receipts("school");
  expect(before.map(({ link }) => link.startsWith(`${ADDRESS}verify.html#`))).toEqual(ROWS.map(() => true));

  const letter = { contact: "the office", text: "Dear {First name}, you are {number}. Tell {contact}." };
  const letters = await clerk.post("draws/school/letters", { ...letter, numbers: before[0].number });
  expect(letters.html.replace(/<[^>]*>/g, "").match(/Dear [^.]*\. Tell the office/g)).toEqual([
    `Dear QzxjvkAda, you are ${before[0].number}. Tell the office`,
  ]);
  expect((await clerk.get("draws/school/letters")).text).toContain(letter.text);
  for (const [field, wrong] of Object.entries({ text: "{nothing}", numbers: "X", by: "2199-01-01T00:00" })) {
    expect((await clerk.post("draws/school/letters", { ...letter, [field]: wrong })).html).toContain(
      `id="${field}-error"`,
    );
  }

  const correction = (await clerk.get("draws/school/correct")).path.replace(/table$/, "");
  const terms = { title: "School", drandAt: "" };
  await clerk.post(`${correction}table`, { file: fileOf(sheet()) });
  expect((await clerk.review(correction, terms)).text).toContain("the very list");
  await clerk.post(`${correction}table`, {
    file: fileOf(sheet([...ROWS.slice(0, -1), "QzxjvkLate,QzxjvkLi,2020-04-05,1,no,,"])),
  });
  const review = await clerk.review(correction, terms);
  expect(review.text).toMatch(/Added QzxjvkLate.*Dropped QzxjvkImrie.*Unchanged 7/);
  expect((await clerk.confirm(correction, review)).path).toBe("draws/school-2?done=corrected");
  expect((await clerk.get("draws/school")).text).toContain("Go to that draw");
  expect((await clerk.get("draws/school/correct")).text).toContain("cannot be corrected");
  const numbersIn = (rows) => rows.slice(0, -1).map(({ number }) => number);
  expect(numbersIn(await receipts("school-2"))).toEqual(numbersIn(before));
  expect(site.ledger.draw("school-2").announcement.drand).toEqual(site.ledger.draw("school").announcement.drand);

  // A test cannot wait for drand, so the draw that is made has a contributor.
  const third = (await schoolDraft()).draft;
  await clerk.post(`${third}cards`, { pasted: JSON.stringify(cardOf(contributor("Notary", "now"))) });
  await clerk.announce(third, { title: "Now", drand: "no" });
  await site.post("api/v1/draws/now/reveals", revealFor(site, "now", "Notary"));
  await until(() => site.ledger.draw("now").end);
  expect((await clerk.get("draws/now")).text).toMatch(
    /Read the result Next.*Send the results.*Back up.*Erase the names/,
  );
  const results = await receipts("now");
  expect(results.filter(({ result }) => result === "placed")).toHaveLength(3);
  const register = await (await clerk.fetched("draws/now/register.csv")).text();
  const transcript = await (await site.get("draws/now/transcript.jsonl")).text();
  expect(await verifyTranscript(transcript, { notice: results[0].link, register })).toMatchObject({ valid: true });

  const zipped = unzipSync(new Uint8Array(await (await clerk.fetched("site.zip")).arrayBuffer()));
  const folder = join(scratch(), "site");
  mkdirSync(folder);
  publish({ ledger: site.ledger, now: systemClock(), baseUrl: ADDRESS }, folder);
  const published = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  expect(Object.keys(zipped).sort()).toEqual(published.sort());
  expect(published.filter((name) => !readFileSync(join(folder, name)).equals(zipped[name]))).toEqual([]);
  expect([markedFiles(folder), isMarked(site.log.join(""))]).toEqual([[], false]);

  const [backup, restored] = ["backup", "restored"].map((name) => join(scratch(), name));
  writeFileSync(backup, Buffer.from(await (await clerk.fetched("backup")).arrayBuffer()));
  expect((await allot(["restore", backup, "--dir", restored, "--yes"])).status).toBe(0);
  expect(markedFiles(restored)).not.toEqual([]);

  // Neither a correction that was begun nor a download that a crash left may keep a name.
  await clerk.post((await clerk.get("draws/school-2/correct")).path, { file: fileOf(sheet()) });
  writeFileSync(join(site.dir, "drafts", "left.incoming"), sheet());
  expect((await clerk.post("draws/now/erase")).status).toBe(422);
  for (const id of ["now", "school-2"]) await clerk.post(`draws/${id}/erase`, { confirm: "yes" });
  expect(markedFiles(site.dir)).toEqual([]);
  expect((await clerk.get("draws/now")).text).not.toContain("Send the results");
  expect((await clerk.get("draws/now/correct")).text).toContain("“Draw that this one replaces”");
});

test("every private download needs the official", async () => {
  const own = ["backup", "site.zip", "settings", `drafts/${"a".repeat(32)}/rules.json`];
  const ofDraw = ["receipts.csv", "register.csv", "letters", "rules.json", "correct", "erase"].map(
    (path) => `draws/now/${path}`,
  );
  for (const path of [...own, ...ofDraw])
    expect((await site.get(`console/${path}`)).headers.get("location")).toContain("sign-in");
});

test("the review says the places and the filters in words, and a priority is not named as a question", async () => {
  const rows = ["Surname,Grade,Sibling?,Status", "Ash,K,yes,", "Elm,K,no,Withdrawn", "Oak,K,no,", "Yew,1,no,"];
  const { draft } = await clerk.start("placement", rows.join("\n"));
  const rules = { ...SCHOOL, personColumn: "Surname", priority: "Sibling?", familyColumn: "", where: "D=" };
  const forgotten = await clerk.post(`${draft}rules`, { ...rules, priority: "" });
  expect(forgotten.text).toMatch(/mean\? Check this before you announce Column C "Sibling\?" is not read/);
  const chances = await clerk.post(`${draft}rules`, rules);
  expect(chances.text).toMatch(/1 row left out, by “Read only rows where” Row 3 Compare/);
  const { text } = await clerk.review(draft, { title: "In words" });
  expect(text).toContain("1 for “1” and 2 for “K”");
  expect(text).toContain("Read only rows where Status is empty");
  expect(text).toContain("order of priority: Sibling; then Everyone else.");
});
