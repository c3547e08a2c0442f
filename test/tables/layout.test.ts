import { describe, expect, test } from "vitest";
import { leftOut, read, refusal, rowsRead, workbook } from "./support.ts";

const UNITS = [
  ["North", 1200],
  ["South", 345],
  ["West", 67],
];
const BODY = "North,1200\nSouth,345\nWest,67\n";

describe("the same three units", () => {
  test.each(
    Object.entries({
      "no headings": BODY,
      "unusual headings": `Foo,Bar\n${BODY}`,
      "a year as a heading": `State,2020\n${BODY}`,
      "a date as the only heading": `Inhabitants\n,31.12.2020\n${BODY}`,
      "titles and blank rows": `Table 1\nPopulation by state, 2020\n\nname,population\n\n${BODY}`,
      "a title with a number": `Seats,435\nYear:,2020\nname,population\n${BODY}`,
      "a title and no headings": `Census of 2020\n${BODY}`,
      "a heading in two rows": `,Resident\nState,population\n,(April 1)\n${BODY}`,
      footnotes: `name,population\n${BODY}* provisional\nStatistics Office\n\n1,Includes those who live abroad.\n`,
      "a source with a year": `name,population\n${BODY}Source: census,2020\n`,
      "repeated headings": "name,population\nNorth,1200\nname,population\nSouth,345\n-----,-----\nWest,67",
      "blank columns": ",name,,population,\n,North,,1200,\n,,,,\n,South,,345,\n,West,,67,",
      "code columns": "FIPS,Abbr,State,Pop\n1,N,North,1200\n2,S,South,345\n4,W,West,67",
      "codes and no headings": "01,N,North,1200\n02,S,South,345\n04,W,West,67",
      "a count and no headings": "1,North,1200\n2,South,345\n3,West,67",
      "the population first": "population,name\n1200,North\n345,South\n67,West",
      "other numbers":
        "name,seats,population,population density,area\nNorth,7,1200,3,9\nSouth,2,345,4,8\nWest,1,67,5,7",
      "a grouping column": "Region,State,Population\nA,North,1200\nA,South,345\nB,West,67",
      "spaces after commas": 'name, population\n"North", "1,200"\nSouth, 345\nWest, 67',
      "a sep= line": `sep=:\nname:population\n${BODY.replaceAll(",", ":")}`,
      "commas in titles and numbers": "One, two\nThree, four\nname;population\nNorth;1,200\nSouth;345.0\nWest;67",
      "Ctrl-Z": `name,population\r\n${BODY}\u001a`,
    }),
  )("%s", async (_, file) => expect(await rowsRead(file)).toEqual(UNITS));

  test.each(["PROVINCIA,POBLACIÓN", "Município,população", "Département,Habitants", "Bundesland,Einwohnerzahl"])(
    "under %s, beside other columns",
    async (headings) => {
      const file = `Foo,Bar,${headings}\nx,5,North,1200\ny,6,South,345\nz,8,West,67`;
      expect(await rowsRead(file)).toEqual(UNITS);
    },
  );
});

test("each row that is left out is reported, with the columns and the total", async () => {
  const file = `Table 1\n\nname,population,seats\n${BODY}Away,5\nTotal,1617\nSource: census\n`;
  const { reading } = await read(file, { exclude: ["away"] });
  expect(leftOut(reading).sort()).toEqual([
    [1, "above the table"],
    [7, "by --exclude"],
    [8, "as a total"],
    [9, "below the table"],
  ]);
  expect(reading).toMatchObject({ format: "CSV", encoding: "utf-8", rows: 3, total: "1612" });
  expect(reading.used.map(({ role, letter }) => role + letter)).toEqual(["nameA", "populationB"]);
  expect(structuredClone(reading)).toEqual(reading);
});

describe("a row is never taken for a title or a note", () => {
  test.each([
    ["first, with no number", `name,population\nEast,\n${BODY}`, 2],
    ["first, with no headings", `East,\n${BODY}`, 1],
    ["first, with a bad number and no headings", `East,n/a\n${BODY}`, 1],
    ["first, under unusual headings", `Foo,Bar\nEast,12x\n${BODY}`, 2],
    ["last, with no number", `name,population\n${BODY}New South Wales\n`, 5],
    ["last, with a colon", `name,population\n${BODY}\nEast,:\n`, 6],
    ["last, in a table with gaps", "name,population\nNorth,12\n\nSouth,5\n\nEast,\n", 6],
    ["above the headings", `East,55\nname,population\n${BODY}`, 1],
    ["with a year for a number", `East,2020\n${BODY}`, 1],
    ["with no name", `name,population\n${BODY},88\n`, 5],
    ["with an unquoted comma in its number", `name,population\n${BODY}East,5,030\n`, 5],
    ["with such a comma before an empty cell", "name,population,seats\nNorth,12,\nEast,5,030,\n", 3],
    ["that a stray quotation mark has joined to the next", 'name,population\n"North,12\nSouth",5\nWest,4', 2],
  ])("%s", async (_, file, row) => {
    const { report } = await refusal(file);
    expect(report.faults.map((fault) => fault.row)).toEqual([row]);
    await expect(read(file, { exclude: [report.questions[0].choices[0].value] })).resolves.toBeDefined();
  });
});

describe("where two could be meant", () => {
  test.each([
    "name,Population 2010,Population 2020",
    "name,2010,2020",
    "name,Urban population,Total",
    "name,Foo,Bar",
    ",Population,\nname,2010,2020",
  ])("%s", async (headings) => {
    const file = `${headings}\nNorth,11000,1200\nSouth,33000,345\nWest,6000,67`;
    const { message, report } = await refusal(file);
    expect(message).toMatch(/--population-column B .*\n.*--population-column C /);
    expect(report.questions[0].choices.map(({ option, value }) => [option, value])).toEqual([
      ["populationColumn", "B"],
      ["populationColumn", "C"],
    ]);
    expect(await rowsRead(file, { populationColumn: "C" })).toEqual(UNITS);
  });

  test("names, which can also be joined", async () => {
    const file = "State,County,Population\nOhio,Adams,5\nUtah,Beaver,7";
    expect((await refusal(file)).message).toContain("--name-column B");
    expect(await rowsRead(file, { nameColumn: ["county", "A"] })).toEqual([
      ["Adams, Ohio", 5],
      ["Beaver, Utah", 7],
    ]);
  });

  test("sheets", async () => {
    const book = workbook({
      About: [["Read me"]],
      Old: [
        ["North", 1],
        ["South", 2],
      ],
      New: UNITS,
    });
    expect((await refusal(book)).report.questions[0].choices.map(({ value }) => value)).toEqual(["Old", "New"]);
    expect(await rowsRead(book, { sheet: "new" })).toEqual(UNITS);
    expect(await rowsRead(book, { sheet: "3" })).toEqual(UNITS);
    expect((await refusal(book, { sheet: "Newer" })).code).toBe("no-such-sheet");
    const { reading } = await read(workbook({ About: [["Read me"]], New: UNITS }));
    expect(reading).toMatchObject({ sheet: "New", sheets: ["About", "New"] });
  });

  test("the rows of several years", async () => {
    const file = "name,year,population\nA,2010,1\nB,2010,2\nC,2010,5\nA,2020,3\nB,2020,4\nC,2020,9";
    expect((await refusal(file)).report.questions[0].choices.map(({ value }) => value)).toEqual(["B=2010", "B=2020"]);
    const where = ["Year=2020", "name=A", "name=c"];
    expect(await rowsRead(file, { where })).toEqual([
      ["A", 3],
      ["C", 9],
    ]);
    expect((await read(file, { where })).reading.leftOut).toMatchObject([{ reason: "by --where", count: 4 }]);
  });
});

test.each([
  [{ where: ["name=Nort", "name=South"] }, "no-such-value"],
  [{ where: ["year=2020"] }, "no-such-column"],
  [{ exclude: ["Nort"] }, "no-such-row"],
  [{ keep: ["Nort"] }, "no-such-row"],
  [{ exclude: ["North"], keep: ["North"] }, "contradiction"],
  [{ populationColumn: "people" }, "no-such-column"],
  [{ populationColumn: "B", minimumColumn: "B" }, "which-column"],
  [{ expectTotal: 1613 }, "unexpected-total"],
  [{ sheet: "1" }, "no-such-sheet"],
])("a slip in an option is refused: %j", async (options, code) => {
  expect((await refusal(`name,population\n${BODY}`, options)).code).toBe(code);
});

test("numbered districts are names", async () => {
  expect(await rowsRead("district,population\n1,500\n2,700")).toEqual([
    ["1", 500],
    ["2", 700],
  ]);
});

test("a column of minimums is used, and --minimum fills its empty cells", async () => {
  const { problem, reading } = await read("name,population,minimum\nA,50,2\nB,40,\nC,11,0", { minimum: 1 });
  expect(problem.units.map(({ minimum }) => minimum)).toEqual([2, 1, 0]);
  expect(reading.notices.join()).toContain("overrides --minimum 1");
});

test("all faults come at once: the first twenty, and how many more", async () => {
  const rows = Array.from({ length: 25 }, (_, at) => `Unit ${at},${at}.5`);
  const { report, message } = await refusal(`name,population\n${rows.join("\n")}`);
  expect([report.faults.length, report.more]).toEqual([20, 5]);
  expect(message).toMatch(/^The file has 25 faults:.*5 more faults\.$/s);
  expect(structuredClone(report)).toEqual(report);
  const mixed = await refusal("name,population\nA,1.5\nB,2\nb,3\n,4");
  expect(mixed.report.faults.map(({ code }) => code)).toEqual(["bad-number", "duplicate-name", "no-name"]);
});

test("a row may be as wide as a spreadsheet, and no wider", async () => {
  const withWidth = (columns) => `name,population\n${BODY.replace("345", "345".padEnd(columns + 1, ","))}`;
  expect(await rowsRead(withWidth(16_384))).toEqual(UNITS);
  expect((await refusal(withWidth(16_385))).message).toContain("Row 3 has more than 16,384 columns");
});
