import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { drawFromSeed, verifyTranscript } from "../../../server/index.ts";
import { allPaths } from "../../../server/web/site/resources.ts";
import { rowsIn } from "../../receipts/school.ts";
import { workplace } from "../../reliability/workplace.ts";
import { siteOf, textAt, wordsAt } from "../../site/support.ts";
import { testLedger } from "../../support/ledger.ts";
import { ROOT } from "../../support/run.ts";
import { announcing, revealFor, testServer } from "../../support/server.ts";
import { sharesOf } from "./problems.ts";

// biome-ignore format: a table
const TOWNS = [[90, "North", "Dales"], [20, "North", "Dales"], [15, "North", "<Moors>"], [12, "South", "Dales"], [13, "South", "Downs"], [0, "South", "Downs"]];
const sample = sharesOf(
  3,
  TOWNS.map(([size, ...groups]) => [size, 0, 1, ...groups]),
);

async function drawnOn(problem) {
  const desk = testLedger();
  await desk.announce("open", { problem });
  await desk.wholeDraw("d", { problem });
  return { ...desk, outcome: desk.ledger.outcome(desk.ledger.draw("d")) };
}

test("a sample's pages speak of being selected and of chances, and never of seats", async () => {
  const desk = await drawnOn(sample);
  expect(wordsAt(desk, "/draws/open/")).toMatch(
    /select 3 of 6 candidates.*North 2 or 3 2.167.* B 66.67% 20 North \/ Dales/,
  );
  const selected = desk.outcome.units.filter(({ seats }) => seats === 1).map(({ name }) => name);
  expect(wordsAt(desk, "/draws/d/")).toMatch(
    new RegExp(`1 settled by the announced figures, and 2 by lot.* Selected ${selected.join(" ")} `),
  );
  expect(textAt(desk, "/draws/d/outcome.csv")).toMatch(
    /name,group 1,group 2,size,chance,selected\r\nA,North,Dales,90,1.0{12},yes\r\n.*F,South,Downs,0,0.0{12},no\r\n$/s,
  );
  expect(JSON.parse(textAt(desk, "/draws/d/find/index.json")).cases.join("\n")).toMatch(
    /^A was selected, and was certain to be.*^F was not selected. It had no chance/ms,
  );
  for (const path of [...allPaths(siteOf(desk))].filter((each) => /^\/draws\/.*(\/|\.svg|index\.json)$/.test(each))) {
    expect(wordsAt(desk, path), path).not.toMatch(/\bseats?\b|\+1\b/i);
    expect(textAt(desk, path).includes("<Moors>") && !path.endsWith(".json"), path).toBe(false);
  }
});

test("on the ruler, each group's bracket opens once and closes once, and is as long as its members' fractions", async () => {
  const desk = await drawnOn(sample);
  const brackets = textAt(desk, "/draws/d/chart.svg").matchAll(
    /class="bracket"><title>(.*?)<\/title><path d="M([\d.]+) (-?\d+V)?(-?\d+)H([\d.]+)(v6)?"/g,
  );
  // The whole ruler is 2 long, so it fits on one line, at 240 pixels for a whole number. Each end is set in a little.
  const found = [...brackets].map(([, name, left, opens, y, right, closes]) =>
    [name, y, Math.round(right - left + 3), Boolean(opens && closes)].join(),
  );
  expect(found.sort()).toEqual([
    "&lt;Moors>,-6,120,true",
    "Dales,-6,160,true",
    "Dales,-6,96,true",
    "Downs,-6,104,true",
    "North,-30,280,true",
    "South,-30,200,true",
  ]);
});

test("a page of seats says who is held at a bound, and what each group was promised and got", async () => {
  const desk = await drawnOn(
    sharesOf(10, [
      [70, 1, 4, "x"],
      [20, 1, 4, "y"],
      [15, 1, 4, "y"],
      [1, 1, 4, "z"],
    ]),
  );
  const words = wordsAt(desk, "/draws/d/");
  expect(words).toMatch(
    /Group Seats Promised Share Units Population x 4 4 4.000 1 70 y 5 5 5.000 2 35 z 1 1 1.000 1 1/,
  );
  expect(words).toContain("1 unit is held at its minimum: D. 1 unit is held at its maximum: A.");
  expect(JSON.parse(textAt(desk, "/draws/d/find/index.json")).cases).toContain("A has 4 seats, which is its maximum.");
});

test("the API announces and draws one, and the library gives the same outcome", async () => {
  const server = await testServer();
  const tooMany = await server.official("api/v1/draws", announcing("d", { problem: { ...sample, seats: 6 } }));
  expect((await tooMany.json()).code).toBe("seats-exceed-maximums");
  expect((await server.official("api/v1/draws", announcing("d", { problem: sample }))).status).toBe(201);
  for (const name of ["Notary", "Observer"]) await server.post("api/v1/draws/d/reveals", revealFor(server, "d", name));
  await server.official("api/v1/draws/d/result");
  const [{ seed, outcome }] = (await verifyTranscript(server.transcript("d"))).draws;
  expect(drawFromSeed(sample, seed)).toEqual(outcome);
});

test.each([
  [
    "proposals",
    readFileSync(join(ROOT, "docs/examples/funding-round.csv"), "utf8"),
    "title",
    "--sample 5 --chance-column chance --group-column field",
  ],
  [
    "people",
    "Name,field\nMade Up One,East\nMade Up Two,West\nMade Up Three,East\n",
    "Name",
    "--sample 2 --group-column field",
  ],
])(
  "%s are sealed, keep their own figures, and each get a receipt that verifies",
  async (_what, sheet, who, options) => {
    const place = workplace();
    await place.init();
    const card = place.step.announce("d").slice(4);
    await place.ok("announce", place.file("list.csv", sheet), "--person-column", who, ...options.split(" "), ...card);
    await place.ok(...place.step.accept("d"));
    await place.ok(...place.step.draw("d"));
    const transcript = (await place.ok("export", "d")).stdout;
    expect(transcript).not.toMatch(/made.up|P-10/i);

    const results = rowsIn((await place.ok("export", "d", "--format", "csv")).stdout);
    const receipts = rowsIn((await place.ok("receipts", "d")).stdout);
    expect(receipts).toHaveLength(results.length);
    for (const row of receipts) {
      const own = results.find(({ name }) => name === row.number);
      expect([own["group 1"], row.result]).toEqual([row.field, own.selected === "yes" ? "selected" : "not selected"]);
      expect(`${own.size}%`).toBe(row.chance ?? "1%");
      expect(await verifyTranscript(transcript, { notice: row.link })).toMatchObject({
        valid: true,
        receipt: { name: row.number, details: row[who] },
      });
    }
  },
);
