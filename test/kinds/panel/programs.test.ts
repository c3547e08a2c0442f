import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fairestPanels as fairestInThread } from "../../../dist/index.js";
import { compareReplacements } from "../../../server/analysis/replacements.ts";
import { analyzePanel, fairestPanels, panelChances } from "../../../server/index.ts";
import { drawLines, transcript } from "../../support/forge.ts";
import { allot, scratch } from "../../support/run.ts";
import { announcing, revealFor, testServer } from "../../support/server.ts";
import { EXAMPLES } from "../examples.ts";
import { listing, question } from "./support.ts";

/** Panels through the library, the API and `allot analyze panel`. */

const ASKED = question(2, "a a b b b c", { a: [1, 1], b: [1, 1], c: [0, 1] });
const UNFAIR = listing(ASKED, [[0, 2], 8], [[1, 3], 1], [[1, 4], 1]);

test("the library makes the fairest list, and names who fits on no panel", async () => {
  const { problem, ...rest } = await fairestPanels(ASKED);
  const found = panelChances(problem).map(({ chance }) => chance.split("/").reduce((top, bottom) => top / bottom));
  expect(found).toEqual([1 / 2, 1 / 2, 1 / 3, 1 / 3, 1 / 3, 0]);
  expect(rest).toMatchObject({ unfit: ["V-5"], lowest: 1 / 3, proved: "all", outOfTime: false });
  expect((await analyzePanel(problem)).verdict).toBe("fairest");
  await expect(fairestPanels({ ...ASKED, size: 5 })).rejects.toMatchObject({ code: "quotas-conflict" });
  await expect(fairestPanels({ ...ASKED, size: "2" })).rejects.toMatchObject({ code: "bad-shape" });
  await expect(fairestPanels(ASKED, { timeLimit: 0 })).rejects.toMatchObject({ code: "bad-shape" });
});

test("the solver's thread can be stopped", async () => {
  const stop = new AbortController();
  const work = fairestInThread(ASKED, { signal: stop.signal });
  stop.abort(new Error("Enough."));
  await expect(work).rejects.toThrow("Enough.");
});

test("a list whose lowest chance is the best, but not its others, is told from the fairest", async () => {
  const list = listing(ASKED, [[0, 2], 1], [[0, 3], 1], [[1, 4], 1]);
  expect(await analyzePanel(list)).toMatchObject({
    verdict: "lowest-is-best",
    largestShortfall: expect.closeTo(1 / 6),
  });
});

test("an auditor finds from the transcript that a list could have been fairer", async () => {
  const file = join(scratch(), "d.jsonl");
  const text = transcript(drawLines("d", { base: UNFAIR }).drawn, { draw: "d" });
  writeFileSync(file, text);
  const { status, stdout } = await allot(["analyze", "panel", file]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /could have been fairer.*as announced: +10\.000%.*found: +33\.333%.*"V-5".*V-1 +20\.000% +50\.000%/s,
  );
  writeFileSync(file, text.replace('"tickets":8', '"tickets":1'));
  expect((await allot(["analyze", "panel", file])).stderr).toContain("does not verify");
});

test.each([
  [(second) => second, [], []],
  [(second) => second.members.pop(), [], ["V-5"]],
  [(second) => second.members.push(ASKED.members[0]), ['Already selected in the first draw: "V-0".'], []],
  [(second) => second.members.push({ ...ASKED.members[0], name: "V-9" }), ['Not in the first draw: "V-9".'], []],
  [(second) => (second.members[0].values = ["b"]), ['With other values than in the first draw: "V-1".'], []],
  [(second) => (second.categories[0].values[1].minimum = 0), [expect.stringContaining('The quota on "b"')], []],
  [(second) => (second.size = 2), [expect.stringContaining("0 seats are kept")], []],
  [
    (second) => second.categories[0].values.pop() && second.members.pop(),
    ['The quota on "c" for "c0" is gone.'],
    ["V-5"],
  ],
])("a draw of replacements is compared with the first: %#", (change, differences, missing) => {
  const second = listing(question(1, "a a b b b c", { a: [0, 0], b: [1, 1], c: [0, 1] }));
  second.members = second.members.filter((_, row) => row !== 0 && row !== 2);
  change(second);
  const outcome = { kind: "panel", members: ["V-0", "V-2"], panel: 0 };
  expect(compareReplacements(UNFAIR, outcome, second)).toEqual({ differences, missing });
});

test("over HTTP, the previewed chances are the announced ones, and no address is published", async () => {
  const site = await testServer();
  const { sheet, tables } = EXAMPLES.panel;
  const rules = { panel: 3, personColumn: ["Number"], householdColumn: ["Address"] };
  const request = { file: { text: sheet }, rules, tables: { quotas: { text: tables.quotas } } };
  const { problem, people, renumber } = await (await site.official("api/v1/previews", request)).json();
  expect((await site.official("api/v1/draws", { ...announcing("d"), problem, people, renumber })).status).toBe(201);
  for (const name of ["Notary", "Observer"]) await site.post("api/v1/draws/d/reveals", revealFor(site, "d", name));
  expect((await site.official("api/v1/draws/d/result")).status).toBe(200);

  const text = await (await fetch(`${site.url}draws/d/transcript.jsonl`)).text();
  expect(text).not.toMatch(/High Street|V-10/);
  const announced = JSON.parse(text.split("\n")[1]).document;
  const spread = (each) =>
    panelChances(each)
      .map(({ chance }, row) => `${each.members[row].values} ${chance}`)
      .sort();
  expect(spread(announced)).toEqual(spread(problem));
});
