import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { cancel } from "../../server/draws/cancel.ts";
import { pathsIn } from "../../server/ledger/paths.ts";
import { changeSettings } from "../../server/ledger/settings.ts";
import { allPaths, resourceAt } from "../../server/web/site/resources.ts";
import { openLink } from "../../shared/record/link.ts";
import { listedWitness } from "../remote/servers.ts";
import { problemOf } from "../support/forge.ts";
import { testLedger } from "../support/ledger.ts";
import { announceWithDrand, applicants, completeWithDrand, siteOf, textAt, wards, wordsAt } from "./support.ts";

test("an open draw gives the odds, who has revealed and its time, and then that it is overdue", async () => {
  const desk = testLedger();
  await desk.announce("d", { deadline: desk.clock.time + 3600 });
  await desk.reveal("d", "Notary");
  const open = wordsAt(desk, "/draws/d/");
  expect(open).toContain(
    "Reveals due Friday 15 January 2027 at 09:00 UTC Contributors Revealed Notary Awaited Observer",
  );
  expect(open).toContain("unit 1 3 82.7% 3.827 31 0");
  expect(open).not.toContain("Overdue");
  expect(["certificate/", "outcome.csv"].map((rest) => textAt(desk, `/draws/d/${rest}`))).toEqual([null, null]);

  desk.clock.time += 3601;
  expect(wordsAt(desk, "/draws/d/")).toContain(
    "This draw is overdue. It was due on Friday 15 January 2027 at 09:00 UTC.",
  );
  expect(wordsAt(desk, "/")).toContain(
    "Overdue It was due on Friday 15 January 2027 at 09:00 UTC. Waiting for Observer.",
  );
});

test("a cancellation, its reruns and a repeat of the same figures are told wherever the draw is shown", async () => {
  const desk = testLedger();
  const problem = wards(501);
  await desk.announce("a", { problem });
  await cancel(desk.context, "a", "A figure was mistyped.");
  await desk.wholeDraw("b", { problem, replaces: "a" });
  await desk.wholeDraw("c", { problem, replaces: "a" });
  expect(wordsAt(desk, "/")).not.toContain("Same figures");
  await desk.announce("twin", { problem });

  expect(wordsAt(desk, "/")).toMatch(/Cancelled Replaced Same figures twice Cancelled on .*: A figure was mistyped\./);
  for (const rest of ["", "names/", "names/2/"]) {
    expect(wordsAt(desk, `/draws/a/${rest}`)).toMatch(/cancelled, and has no result.*mistyped.*replaced by b, c\./);
  }
  for (const rest of ["", "order/1/", "certificate/"]) {
    expect(wordsAt(desk, `/draws/b/${rest}`)).toMatch(/It replaces a\..*not the only rerun .*see c\..*see twin\./);
  }
  expect(wordsAt(desk, "/draws/a/notice/")).toContain("This draw has since been cancelled.");
  expect(textAt(desk, "/draws/a/certificate/")).toBeNull();
  expect(textAt(desk, "/feed.xml").match(/(?<=<title>)\w+: [^<]+/g)).toEqual([
    "Announced: Draw twin",
    "Drawn: Draw c",
    "Announced: Draw c",
    "Drawn: Draw b",
    "Announced: Draw b",
    "Cancelled: Draw a",
    "Announced: Draw a",
  ]);
});

test("a drand draw's page and certificate claim only the timing that a witness vouched for in time", async () => {
  const desk = testLedger();
  await announceWithDrand(desk, "alone");
  await desk.reveal("alone", "Notary");
  desk.clock.time += 3590;
  await listedWitness(desk);
  await completeWithDrand(desk, "alone");
  await announceWithDrand(desk, "seen");
  await completeWithDrand(desk, "seen");
  for (const rest of ["", "certificate/"]) {
    const [alone, seen] = ["alone", "seen"].map((id) => wordsAt(desk, `/draws/${id}/${rest}`));
    expect(alone).toContain("No witness vouches for the timing. It is only the official’s word.");
    expect(alone).toContain("It was drawn without the secret of Observer.");
    expect(alone).toContain("It does not use drand’s public chain");
    expect(seen).toContain("dated in time, from witness.example.net. They count only if you trust the witness");
    expect(alone + seen).not.toMatch(/\b(verified|valid|proven|fair)\b/i);
  }
  expect(wordsAt(desk, "/draws/seen/")).toContain("witness.example.net cosigned the ledger up to entry 4.");
});

test("a tie in a fixed method is shown as a tie", async () => {
  const desk = testLedger();
  await desk.wholeDraw("tie", { problem: problemOf([10, 10], 3) });
  const rows = wordsAt(desk, "/draws/tie/").match(/unit \d \d 1\.500 [+−]0\.500 10( 1 or 2){6}/g);
  expect(rows).toHaveLength(2);
});

test.each([
  ["one unit", problemOf([5], 3), "there is nothing to lay out"],
  ["whole quotas", problemOf([10, 20], 3), "3 settled by the announced figures, and 0 by lot"],
  ["fewer seats than units", problemOf([5, 4, 3, 2], 1), "0 settled by the announced figures, and 1 by lot"],
  ["a quota just short of whole", problemOf([99_999, 1], 1), " 0.99999 "],
  ["a rule that breaks quota", problemOf([98, 1, 1], 10, 1, "equal"), "fewer seats than the whole part of its quota"],
  ["more places than entrants", applicants(2, 5), "Every entrant won a place"],
])("%s", async (_, problem, words) => {
  const desk = testLedger();
  await desk.wholeDraw("d", { problem });
  expect(wordsAt(desk, "/draws/d/")).toContain(words);
  expect(textAt(desk, "/draws/d/") + textAt(desk, "/draws/d/certificate/")).not.toMatch(/NaN|undefined|Infinity/);
});

test("a long draw's pages hold every entrant once, by name and in drawn order", async () => {
  const desk = testLedger();
  await desk.wholeDraw("d", { problem: applicants(1001, 600) });
  const namesOn = (path: string) => textAt(desk, `/draws/d/${path}`).match(/(?<=<th scope="row">)[^<]+/g);
  const { order } = desk.ledger.outcome(desk.ledger.draw("d"));
  expect(namesOn("")).toEqual(order.slice(0, 50));
  expect([1, 2, 3].flatMap((page) => namesOn(`order/${page}/`))).toEqual(order);
  expect([1, 2, 3].flatMap((page) => namesOn(`names/${page}/`))).toEqual(order.map((_, at) => `A-${at + 1}`));
  expect(wordsAt(desk, "/draws/d/order/2/")).toMatch(
    new RegExp(`${order[599]} Won a place 600 .* ${order[600]} 1st on the waiting list 601 `),
  );
  for (const path of ["names/4/", "order/0/", "names/01/", "find/2.json", "other"]) {
    expect(textAt(desk, `/draws/d/${path}`), path).toBeNull();
  }
});

test("every link is relative, and leads to a published file and to an id in it", async () => {
  const desk = testLedger();
  await desk.wholeDraw("long", { problem: wards(501) });
  await desk.wholeDraw("ranking", { problem: applicants(501, 3), replaces: "long" });
  await desk.wholeDraw("short");
  await desk.announce("open");
  const texts = new Map([...allPaths(siteOf(desk))].map((path) => [path, textAt(desk, path)]));
  const broken = [];
  for (const [path, text] of texts) {
    for (const [, link] of path.endsWith("/") ? text.matchAll(/(?:href|src)="(?!data:)([^"]*)"/g) : []) {
      const { href, pathname, hash } = new URL(link, `https://example.org/prefix${path}`);
      const target = href.startsWith("https://example.org/prefix/") && texts.get(pathname.slice("/prefix".length));
      // The verifier's script reads its fragment, and its own links name those that it knows.
      const anchor = pathname.endsWith("/verify.html")
        ? hash.startsWith("#draw=")
          ? "<script"
          : `href="${hash}"`
        : `id="${hash.slice(1)}"`;
      if (!target || (hash && !target.includes(anchor))) broken.push(`${path} ${link}`);
    }
  }
  expect(broken).toEqual([]);
  expect(texts.get("/draws/long/names/2/")).toMatch(/href="\.\.\/\.\.\/order\/\d\/#step-\d+"/);
});

test("old draws move to pages of their own, but an open one stays on the front page", async () => {
  const desk = testLedger();
  await desk.announce("stuck", {}, ["Notary"]);
  await desk.wholeDraw("old");
  for (let count = 3; count <= 400; count++) await desk.announce(`d${count}`, { problem: wards(1) }, ["Notary"]);
  const idsOn = (path: string) => textAt(desk, path).match(/(?<=<li><a href="[./]+draws\/)[^/]+/g);
  expect(idsOn("/older/1/")).toHaveLength(200);
  expect(idsOn("/older/1/").slice(-2)).toEqual(["old", "stuck"]);
  expect(idsOn("/")).toHaveLength(399);
  expect(idsOn("/")).not.toContain("old");
  expect(textAt(desk, "/")).toContain('href="older/1/"');
  expect(textAt(desk, "/older/2/")).toBeNull();
});

test("times are in the office's zone with UTC beside them, and the site has the office's name", async () => {
  const desk = testLedger();
  await desk.announce("d", { deadline: Date.parse("2027-03-03T01:00:00Z") / 1000 });
  const before = resourceAt(siteOf(desk), "/draws/d/").version;
  changeSettings(desk.ledger, { name: "Riverside School", timeZone: "America/Chicago" });
  expect(resourceAt(siteOf(desk), "/draws/d/").version).not.toBe(before);
  for (const path of ["/", "/draws/d/", "/draws/d/notice/"]) {
    expect(wordsAt(desk, path)).toContain("Tuesday 2 March 2027 at 19:00 Chicago time (Wednesday 01:00 UTC)");
    expect(wordsAt(desk, path)).toContain("Riverside School");
  }
  expect(JSON.parse(textAt(desk, "/office.json"))).toEqual({ name: "Riverside School", timeZone: "America/Chicago" });
});

test("a chart, a link's preview and a found case each say if the draw does not stand", async () => {
  const desk = testLedger();
  await desk.announce("a", { problem: applicants(3, 1), title: 'The "<b>" draw' });
  const firstCase = () => JSON.parse(textAt(desk, "/draws/a/find/index.json")).cases[0];
  expect(firstCase()).toBe(
    "A-1 is entered in tier 2, with 1 ticket. The chance of a place is 0%. The draw has not been made yet.",
  );
  expect(textAt(desk, "/draws/a/chart.svg")).toContain("Not drawn yet.");
  await cancel(desk.context, "a", "A row was missing.");
  await desk.wholeDraw("b", { problem: applicants(4, 1), replaces: "a" });
  expect(firstCase()).toBe(
    "A-1 was entered, but the draw was cancelled and has no result. Another draw has replaced this one.",
  );
  const chart = textAt(desk, "/draws/a/chart.svg");
  expect(chart).toMatch(/Cancelled on .*Another draw has replaced it\./);
  expect(chart).toContain("https://example.org/record/draws/a/");
  expect(chart).not.toContain("<b>");
  expect(textAt(desk, "/draws/a/")).toMatch(
    /<meta property="og:description" content="A draw of 1 place among 3 entrants\. Cancelled on /,
  );
});

test("the notice's link is signed, and marked once nobody can have held it in time", async () => {
  const desk = testLedger();
  await desk.announce("d", {}, ["Notary"]);
  const linkOn = () => /https:\S+verify\.html#\S+/.exec(wordsAt(desk, "/draws/d/notice/"))[0].replaceAll("&amp;", "&");
  const early = linkOn();
  expect(openLink(early)).toMatchObject({ announcement: desk.ledger.draw("d").hash, key: { text: desk.key } });
  await cancel(desk.context, "d", "A row was missing.");
  expect(linkOn()).toBe(`${early}&offered=after`);
  rmSync(pathsIn(desk.ledger.dir).key);
  expect(wordsAt(desk, "/draws/d/notice/")).toContain("Enter them under “Check a draw”");
});
