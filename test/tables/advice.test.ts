import { expect, test } from "vitest";
import { leftOut, offered, read, refusal, rowsRead, sample, workbook } from "./support.ts";

/** Files that are read as they stand, or whose refusal leads to the right answer. */

test.each([
  ["numbered-footnote.csv", {}, 3, 764_188],
  ["footnoted-thousands.xlsx", {}, 5, 732_512],
  ["three-heading-rows.csv", { populationColumn: "E" }, 3, 596_545],
  ["three-heading-rows.csv", { populationColumn: "Wahlberechtigte Zweitstimmen Endgültig" }, 3, 596_545],
  ["uid-heading.csv", { winners: 2 }, 5, 5],
])("%s with %j", async (name, options, rows, total) => {
  expect((await read(sample(name), options)).reading).toMatchObject({ rows, total: `${total}` });
});

test("a name that repeats across regions gets its region", async () => {
  const file = sample("same-name-two-states.csv");
  const { message, report } = await refusal(file, { nameColumn: ["B"] });
  expect(message).toContain(
    'Column A "State" tells them apart: make it part of each name with --name-column B --name-column A.',
  );
  const { problem, reading } = await read(file, { nameColumn: report.questions[0].choices[0].list });
  expect([problem.units[0].name, reading.rows, reading.total]).toEqual(["Riverton, North", 5, "3064087"]);
});

test("an applicant's other columns are never offered as part of a public name", async () => {
  expect((await refusal("ID,Surname\nA-1,Aa\nA-2,Bb\nA-3,Cc\nA-1,Dd", { winners: 1 })).message).not.toContain(
    "Surname",
  );
});

test("--thousands settles a column that does not, and is held against every cell", async () => {
  const file = "name;population\nA;548.911\nB;111148";
  expect(offered(await refusal(file), "thousands")).toEqual(["dot", "comma"]);
  expect(await rowsRead(file, { thousands: "dot" })).toEqual([
    ["A", 548_911],
    ["B", 111_148],
  ]);
  expect((await refusal(file, { thousands: "comma" })).message).toContain("is not a whole number");
  expect((await refusal("name;population\nA;1,234,567\nB;5", { thousands: "dot" })).message).toContain(
    "if a dot stands between thousands",
  );
  expect(await rowsRead("ID,Tickets\nA-1,2.000\nA-2,1.000", { winners: 1, thousands: "comma" })).toEqual([
    ["A-1", 1, 2],
    ["A-2", 1, 1],
  ]);
});

test.each(["548.911(1)", "548.911 (1, 2)", "548911[note 3]", "548 911 (**)", "*548911", "(2) 548911", "548.911 1)"])(
  "%s is read without its mark, and pointed out",
  async (cell) => {
    const { problem, reading } = await read(`name;population\nA;${cell}\nB;111148`);
    expect([problem.units[0].population, reading.notices]).toEqual([
      548_911,
      [expect.stringContaining("read as 548911")],
    ]);
  },
);

test.each(['\n1,"Rounded"', "Notes:\n(1),Census day\n(2),Revised", "a),Estimated.", "\n¹,Provisional"])(
  "footnotes such as %j are left out",
  async (notes) => {
    const { reading } = await read(`name,population\nNorth,50\nSouth,70\n${notes}`);
    expect([reading.rows, new Set(leftOut(reading).map(([, why]) => why))]).toEqual([2, new Set(["below the table"])]);
  },
);

test.each(["3,pending", "3,n/a", "3,see clerk"])("a numbered district such as %j is no footnote", async (row) => {
  expect((await refusal(`district,population\n1,50\n2,70\n${row}`)).code).toBe("bad-number");
});

test("a space after a closing quotation mark is no part of a name", async () => {
  expect(await rowsRead(sample("space-after-quote.csv"))).toEqual([
    ["Harbour, North", 300],
    ["Farm", 200],
    ["Green", 150],
  ]);
  expect(await rowsRead('name;votes\n"A ""B"""\t;"1 200" \n"The Hill" ward;7')).toEqual([
    ['A "B"', 1_200],
    ['"The Hill" ward', 7],
  ]);
});

test.each([
  ["(text)", "(1 = first)", "(count)"],
  ["text", "number", "number"],
  ["", "1 is served first", "per person"],
  ["", "-", "-"],
  ["[-]", "", "[tickets]"],
])("a row of units under a list's headings is left out: %s, %s, %s", async (...units) => {
  const rows = [["ID", "Tier", "Tickets"], units, ["A-1", 2, 3], ["A-2", 1, 1]];
  for (const file of [rows.join("\n"), workbook({ List: rows })]) {
    expect(await rowsRead(file, { winners: 1 })).toEqual([
      ["A-1", 2, 3],
      ["A-2", 1, 1],
    ]);
    expect(leftOut((await read(file, { winners: 1 })).reading)).toEqual([[2, "as it describes the columns"]]);
  }
});

test("a long list of columns shows its end, and says what it skips", async () => {
  const error = await refusal(sample("many-periods.csv"));
  expect(error.message).toMatch(/Q1 2008.*any of 14 more columns, from AA "Q2 2014" to AN "Q3 2017".*Q4 2023/s);
  expect(offered(error, "populationColumn")).toHaveLength(64);
});

test.each(["tickets-1024.csv", "fractional-tickets.csv"])("--winners points %s to --places", async (name) => {
  expect((await refusal(sample(name), { winners: 2 })).message).toContain("give --places in place of --winners");
});

test("the fence round a pasted table is no applicant", async () => {
  expect(await rowsRead("```csv\nID,Tier\nA-1,1\nA-2,2\n```", { winners: 1 })).toHaveLength(2);
});

test("usual headings are known as such, though another looks like the cells below it", async () => {
  const rows = Array.from({ length: 9 }, (_, at) => `p${at},given${at},family${at},line1${at}`);
  expect(await rowsRead(["id,first_name,last_name,line1", ...rows].join("\n"), { winners: 1 })).toHaveLength(9);
});
