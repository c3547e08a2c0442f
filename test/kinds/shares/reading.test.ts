import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectedSeats } from "../../../server/index.ts";
import { readProblem } from "../../../server/kinds/read-problem.ts";
import { ROOT } from "../../support/run.ts";
import { workbook } from "../../tables/support.ts";
import { sharesOf } from "./problems.ts";

const read = (file, options) => readProblem(Buffer.from(file), options);
const example = (name: string) => readFileSync(join(ROOT, "docs/examples", name), "utf8");
const column = ({ problem }, field) => problem.units.map((unit) => unit[field]);
const chancesOf = ({ problem }) => expectedSeats(problem).map(({ expected }) => expected);
/** Without the note on rows that could be recognised, which nearly every small list gets. */
const notes = ({ reading }) => reading.notices.filter((note) => !note.includes("unlike any other")).join("\n");

const TOWNS =
  "town,region,population,maximum\nNew Haven,North,5100,3\nOldfield,North,3000,\nSt Ives,South,1900,4\nTotal,,10000,\n";

describe("seats", () => {
  test("a column of maximums is found by its heading, and --maximum fills its empty cells", async () => {
    const found = await read(TOWNS, { seats: 9, groupColumn: ["region"] });
    expect(found.problem).toMatchObject({ kind: "shares", measure: "Population", seats: 9 });
    expect(column(found, "groups")).toEqual([["North"], ["North"], ["South"]]);
    expect(column(found, "maximum")).toEqual([3, null, 4]);
    const filled = await read(TOWNS, { seats: 9, maximum: 5, minimum: 2 });
    expect(column(filled, "minimum")).toEqual([2, 2, 2]);
    expect(column(filled, "maximum")).toEqual([3, 5, 4]);
    expect(notes(filled)).toContain("overrides --maximum 5");
  });

  test("a plain apportionment stays one, and points out the maximums that it does not read", async () => {
    const plain = await read(TOWNS, { seats: 9 });
    expect(plain.problem.kind).toBe("apportionment");
    expect(notes(plain)).toContain("To use it, add --maximum-column D");
  });

  test("a group may be part of the name too", async () => {
    const file = "town,state,population\nSpringfield,Ohio,58\nSpringfield,Illinois,114\n";
    const joined = await read(file, { seats: 3, groupColumn: ["state"], nameColumn: ["town", "state"] });
    expect(column(joined, "name")).toEqual(["Springfield, Ohio", "Springfield, Illinois"]);
  });

  test("two spellings of a group, and groups in the wrong order, are pointed out", async () => {
    const file = "name,land,kreis,population\nA,North,n1,50\nB,North,n2,71\nC,South,s1,83\nD,south,s2,99\n";
    const notesWith = async (...groupColumn) =>
      notes(await read(file, { seats: 3, nameColumn: ["name"], groupColumn }));
    expect(await notesWith("land", "kreis")).toMatch(
      /^Row 5 has the group "south", and an earlier row has "South"[^\n]*$/,
    );
    expect(await notesWith("kreis", "land")).toMatch(
      /column C "kreis" lie inside those of column B "land".*widest first/,
    );
  });
});

// biome-ignore format: a table
test.each([
  [/room for 10 seats, but there are 11 to share\. Raise the maximums, or share at most 10/, TOWNS, { seats: 11, maximum: 3 }],
  [/add up to 6 seats, but there are only 5\. Lower the minimums/, TOWNS, { seats: 5, maximum: 3, minimum: 2 }],
  [/Row 2, column D: the maximum of "New Haven", 3, is below its minimum of 4/, TOWNS, { seats: 14, maximum: 9, minimum: 4 }],
  [/--maximum 2 is below --minimum 3/, TOWNS, { seats: 9, maximum: 2, minimum: 3 }],
  [/--maximum is for .* and --rule for/, TOWNS, { seats: 9, maximum: 5, rule: "scaled" }],
  [/at most 4 levels/, TOWNS, { seats: 9, groupColumn: [..."BBBBB"] }],
  [/no column "county" for the groups/, TOWNS, { seats: 9, groupColumn: ["county"] }],
  [/Row 3, column B: the group of "Oldfield" is missing/, TOWNS.replace("Oldfield,North", "Oldfield,"), { seats: 9, groupColumn: ["region"] }],
  [/"ann@example.org".*e-mail address/, TOWNS.replace("South", "ann@example.org"), { seats: 9, groupColumn: ["region"] }],
  [/--person-column cannot go with --seats.*--sample N/, TOWNS, { seats: 9, maximum: 5, personColumn: ["town"] }],
  [/Only 3 candidates have any chance.*sample is of 4.*at most 3/, TOWNS, { sample: 4, populationColumn: "population" }],
  [/--seats is for .* and --sample for/, TOWNS, { sample: 2, seats: 2 }],
  [/--maximum cannot go with --sample/, TOWNS, { sample: 2, maximum: 2 }],
  [/--population-column cannot go with --chance-column/, TOWNS, { sample: 2, chanceColumn: "D", populationColumn: "C" }],
  [/--threshold cannot go with --sample/, TOWNS, { sample: 2, threshold: "5%" }],
  [/2 candidates are certain.*sample is of 1/, "id,sure\nA-1,1\nA-2,1\nA-3,\n", { sample: 1, minimumColumn: "sure" }],
  [/Row 2, column B: .* must be from 0 to 1/, "id,sure\nA-1,2\nA-2,0\nA-3,\n", { sample: 2, minimumColumn: "sure" }],
  [/"Ann Lee", in row 2, looks like a person's name/, "name\nAnn Lee\nBo Chen\n", { sample: 1 }],
  [/looks like a person's name/, "name,tickets\nAnn Lee,2\nBo Chen,1\n", { sample: 1, populationColumn: "tickets" }],
  [/--maximum 2 contradicts the document, which has maximum none/, JSON.stringify(sharesOf(3, [[5, 0, 2], [4]])), { maximum: 2 }],
])("a refusal says %s", async (message, file, options) => {
  await expect(read(file, options)).rejects.toThrow(message);
});

describe("a sample", () => {
  test.each([
    ["invoices with no heading", "INV-001\nINV-002\nINV-003\nINV-004\n"],
    ["towns", "Town\nNew Haven\nOldfield\nSt Ives\nUpper Slaughter\n"],
    ["towns whose populations are not asked for", "name,population\nNew Haven,50\nOldfield,30\nSt Ives,20\nEly,7\n"],
    ["numbered precincts", "Precinct\n101\n102\n103\n104\n"],
  ])("of %s gives all the same chance", async (_name, file) => {
    expect(chancesOf(await read(file, { sample: 1 }))).toEqual(["1/4", "1/4", "1/4", "1/4"]);
  });

  test("points out a column of sizes or chances that it does not read", async () => {
    const found = await read("id,size,chance\nA-1,50,0.7\nA-2,30,0.3\n", { sample: 1 });
    expect(notes(found)).toMatch(/add --population-column B\.\n.*add --chance-column C\./);
  });

  test("by size makes the largest certain, and a row can be made certain by hand", async () => {
    const file = "invoice,amount,sure\nI-1,900,\nI-2,60,0\nI-3,30,\nI-4,10,1\n";
    const options = { sample: 3, populationColumn: "amount" };
    expect(chancesOf(await read(file, options))).toEqual(["1/1", "1/1", "3/4", "1/4"]);
    const found = await read(file, { ...options, minimumColumn: "sure" });
    expect([found.problem.measure, ...chancesOf(found)]).toEqual(["Amount", "1/1", "2/3", "1/3", "1/1"]);
  });

  test("by population can add up the rows of each name", async () => {
    const file = "town,ward,population\nAsh,1,50\nAsh,2,25\nElm,1,20\nOak,1,7\n";
    const found = await read(file, { sample: 1, populationColumn: "population", nameColumn: ["town"], addUp: true });
    expect(column(found, "size")).toEqual([75, 20, 7]);
  });

  test("of every row is noted as no draw at all", async () => {
    expect(notes(await read("id\nA-1\nA-2\n", { sample: 2 }))).toContain("the draw decides nothing");
  });

  test.each([
    ["by population", { populationColumn: "population" }],
    ["as given", { chanceColumn: "chance" }],
  ])("of 200 Belgian towns %s has the chances of R's sampling package, to nine places", async (_name, options) => {
    const file = example("belgian-municipalities-2004.csv");
    const chances = chancesOf(
      await read(file, { sample: 200, groupColumn: ["province", "arrondissement"], ...options }),
    );
    const known = file
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => Number(line.split(",")[4]));
    const gaps = chances.map((chance, at) => Math.abs(chance.split("/").reduce((n, d) => n / d) - known[at]));
    expect([gaps.length, chances.filter((chance) => chance === "1/1").length]).toEqual([589, 31]);
    expect(Math.max(...gaps)).toBeLessThan(5e-10);
  });
});

describe("given chances", () => {
  const rowsOf = (chances: string) => chances.split(" ").map((chance, at) => `P-${at + 1};${chance}\n`);
  const fileOf = (chances: string, heading = "chance") => `id;${heading}\n${rowsOf(chances).join("")}`;
  const given = (chances: string, sample: number) => read(fileOf(chances), { sample, chanceColumn: "B" });

  // biome-ignore format: a table
  test.each([
    ["0.25 75% 1/3 2/3 1 0", 3, "1/4 3/4 1/3 2/3 1/1 0/1", /^$/],
    ["0,125 0,875", 1, "1/8 7/8", /^$/],
    ["12.5% 8.75e-1", 1, "1/8 7/8", /^$/],
    ["0.33 0.33 0.33", 1, "1/3 1/3 1/3", /add up to 0.99, which rounding explains/],
    ["1.00 0.67 0.67 0.67 0.00", 3, "1/1 2/3 2/3 2/3 0/1", /add up to 3.01, which rounding explains/],
    ["0.50 0.51", 1, "50/101 51/101", /rounding explains/],
    ["0.33333333333333333333 0.66666666666666666667", 1, "333333333333333/1000000000000000 666666666666667/1000000000000000", /rounded to 15/],
  ])("%s for a sample of %i", async (chances, sample, expected, note) => {
    const found = await given(chances, sample);
    expect(chancesOf(found).join(" ")).toBe(expected);
    expect(notes(found)).toMatch(note);
  });

  // biome-ignore format: a table
  test.each([
    ["0.50 0.52", 1, /add up to 1.02, but 1 must be selected\. They are 0.02 too high, and rounding explains at most 0.01\..*--population-column/],
    ["1/3 1/3 1/4", 1, /add up to 11\/12 \(0.917\).* too low\. /],
    ["0.5 0.5 0.75 0.25", 3, /add up to 2, but 3 must be selected.*with --sample 2/],
    ["1.0 1.0 0.1", 2, /0.1 too high, and rounding explains at most 0.05/],
    ["25 75", 1, /Row 2, column B: the chance of "P-1", "25", is more than 1.*25%/],
    ["0.5 -0.5 1", 1, /Row 3, column B: .* is negative/],
    ["0.5  0.5", 1, /Row 3, column B: the chance of "P-2" is missing/],
    ["0.5 high", 1, /Row 3, column B: .*"high", is not a number/],
  ])("%s for a sample of %i is refused", async (chances, sample, message) => {
    await expect(given(chances, sample)).rejects.toThrow(message);
  });

  test("a heading with a per cent sign makes percentages, and a row of totals is left out", async () => {
    const found = await read(`${fileOf("25 75", "Chance (%)")}Total;100\n`, { sample: 1, chanceColumn: "B" });
    expect(chancesOf(found)).toEqual(["1/4", "3/4"]);
    expect(found.reading.leftOut).toMatchObject([{ reason: "as a total", count: 1 }]);
  });

  test("a workbook's percentages and formulas are read as the spreadsheet counts them", async () => {
    const rows = [
      ["id", "chance"],
      ["P-1", { t: "n", v: 0.4, z: "0%" }],
      ["P-2", 0.1 + 0.2],
      ["P-3", 0.3],
    ];
    expect(chancesOf(await read(workbook({ Round: rows }), { sample: 1, chanceColumn: "chance" }))).toEqual([
      "2/5",
      "3/10",
      "3/10",
    ]);
  });
});
