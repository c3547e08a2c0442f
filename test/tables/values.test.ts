import { describe, expect, test } from "vitest";
import { leftOut, read, refusal, repacked, rowsRead, workbook } from "./support.ts";

const column = (...cells) => `name\tpopulation\n${cells.map((cell, at) => `Unit ${at}\t${cell}`).join("\n")}`;
const numbers = async (file, options) => (await rowsRead(file, options)).map(([, population]) => population);
const named = (...names) => `name\tpopulation\n${names.map((name, at) => `${name}\t${10 ** at}`).join("\n")}`;

describe("numbers", () => {
  test.each([
    ...["1,234,567", "1.234.567", "1 234 567", "1\u00a0234\u00a0567", "1\u202f234\u202f567", "1'234'567", "1’234’567"],
    ...["12,34,567", "1234567.0", "1234567,00", "1.234.567,00", "1,234,567.000", "001234567", "1.234567E+06"],
    ...["１２３４５６７", "１，２３４，５６７"],
    ...["1234567*", "1234567 ep", "1234567p", "1,234,567 (1)", "1234567[a]", "1 234 567²", "1234567 1)", '="1234567"'],
  ])("%s", async (cell) => expect(await numbers(column(cell, 0))).toEqual([1234567, 0]));

  test.each([
    ...["12.5", "0,5", "1e-3", "1.234.567,5"].map((cell) => [cell, "is not a whole number"]),
    ...["-5", "−5", "(5)"].map((cell) => [cell, "is negative"]),
    ...[":", "n/a", "#N/A"].map((cell) => [cell, "is missing"]),
    ...["1.23E+07", "1e6"].map((cell) => [cell, "has an exponent"]),
    ...["9007199254740992", "9,007,199,254,740,993"].map((cell) => [cell, "is larger than 2^53 − 1"]),
    ...["12 k", "3m", "2 bn", "5%", "12 34", "1,23,4", "1,234 567", "0x10", "1-2", "$5"].map((cell) => [
      cell,
      "is not a number",
    ]),
  ])("%s %s", async (cell, fault) => {
    expect((await refusal(column(7, cell))).message).toContain(
      `Row 3, column B: the population of "Unit 1", "${cell}", ${fault}`,
    );
  });

  test("the largest number is read, and the total may pass it", async () => {
    const { reading } = await read(column("9007199254740991", "9,007,199,254,740,990"));
    expect(reading.total).toBe("18014398509481981");
  });

  test("a separator is judged by the whole column", async () => {
    expect(await numbers(column("2.000", "1.234.567"))).toEqual([2000, 1234567]);
    expect(await numbers(column("2.000", "15.0"))).toEqual([2, 15]);
    expect((await refusal(column("2.500", "15.0"))).message).toContain('uses "." for decimals');
    expect((await refusal(column("2.500", "150000"))).message).toContain("does not settle");
    expect((await refusal(column("2,500", "1.000.000", "1,000,000"))).message).toContain("does not settle");
    const { problem, reading } = await read(column("2.500", "150"));
    expect(problem.units[0].population).toBe(2500);
    expect(reading.notices).toEqual([expect.stringContaining('"2.500" is read as 2500')]);
  });

  test("a workbook's cell counts for what it holds, not for what it shows", async () => {
    const book = (cell) =>
      workbook({
        S: [
          ["name", "population"],
          ["A", cell],
          ["B", 5],
        ],
      });
    expect(await numbers(book({ t: "n", v: 123456789012, z: "0.0E+00" }))).toEqual([123456789012, 5]);
    expect(await numbers(book(3.0000000000000004))).toEqual([3, 5]);
    expect((await refusal(book({ t: "n", v: 1.234, z: "0" }))).message).toContain('"1.234", is not a whole number');
    expect((await refusal(book({ t: "n", v: 44000, z: "yyyy-mm-dd" }))).message).toContain("is not a number");
    expect((await refusal(book({ t: "e", v: 0x2a }))).message).toContain("is missing");
    const raised = '<r><t>700</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>1</t></r>';
    const marked = repacked(book("7001"), "/xl/sharedStrings.xml", (xml) => xml.replace("<t>7001</t>", raised));
    expect(await numbers(marked)).toEqual([700, 5]);
  });
});

describe("totals", () => {
  const table = (rows) => `name,population\n${rows.replaceAll(";", "\n")}`;

  test.each(["Total", "TOTAL1", "Grand total", "Insgesamt", "Total général", "Suma", "All states", "Ensemble"])(
    "%s is left out, above or below",
    async (label) => {
      for (const [rows, row] of [
        [`A,5;B,7;C,11;${label},23`, 5],
        [`${label},23;A,5;B,7;C,11`, 2],
      ]) {
        const { reading } = await read(table(rows));
        expect([reading.total, leftOut(reading)]).toEqual(["23", [[row, "as a total"]]]);
      }
    },
  );

  test("subtotals are left out too", async () => {
    expect(await numbers(table("A,5;B,7;Subtotal,12;C,11;D,2;Subtotal,13;Total,25"))).toEqual([5, 7, 11, 2]);
  });

  test("rows that no total counts are pointed out", async () => {
    const { reading } = await read(table("A,5;B,7;Total,12;Abroad,3"));
    expect(reading.notices).toEqual([expect.stringContaining("No total in the file counts 1 of the rows")]);
  });

  test.each([
    ["wrong-total", "A,5;B,7;C,11;Total,24", ["Total"]],
    ["wrong-total", "A,5;B,7;C,11;Total,18", ["Total"]],
    ["unlabelled-total", "A,5;Nation,23;B,7;C,11", ["Nation"]],
    ["unlabelled-total", "North,60;A,10;B,20;C,30;D,41;E,50;F,62;South,153", ["North", "South"]],
    ["unlabelled-total", "A,120011;B,7000003;Coast,1420047;D,400007;E,9100013;F,900029", ["Coast"]],
    ["unlabelled-total", "AT,8;BE,11;EU27_2020,446;FR,67", ["EU27_2020"]],
  ])("%s in %s", async (code, rows, names) => {
    const { report, message } = await refusal(table(rows));
    expect(report.faults.map((fault) => fault.code)).toEqual(names.map(() => code));
    expect(message).toContain(`--exclude "${names[0]}", or keep it with --keep "${names[0]}"`);
    const count = rows.split(";").length;
    expect(await numbers(table(rows), { keep: names })).toHaveLength(count);
    expect(await numbers(table(rows), { exclude: names })).toHaveLength(count - names.length);
  });

  const sizes = (length) => Array.from({ length }, (_, at) => 1000 + ((at * at * 7919 + at * 104729) % 99991));
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  const suspects = async (file) => (await refusal(file)).report.questions.map(({ choices }) => choices[0].value);

  test("regions that are listed apart from their states are found", async () => {
    const states = sizes(60);
    const regions = [0, 1, 2].map((region) => total(states.filter((_, at) => at % 3 === region)));
    expect(await suspects(column(...states, ...regions))).toEqual(["Unit 60", "Unit 61", "Unit 62"]);
  });

  test("so is one region that its states name", async () => {
    const states = sizes(60);
    const rows = states.map((size, at) => `S${at},${size},${at % 3 ? "inland" : "coast"}`);
    const coast = total(states.filter((_, at) => at % 3 === 0));
    expect(await suspects(`name,population,zone\n${rows.join("\n")}\nCoast,${coast},`)).toEqual(["Coast"]);
  });

  test("in a long list, a chance sum is only noted, and a state above its counties is not", async () => {
    const counties = sizes(3000);
    counties.splice(100, 0, total(counties.slice(100, 103)));
    expect((await read(column(...counties))).reading.notices.join()).toContain('"Unit 100"');
    counties.splice(500, 0, total(counties.slice(500, 567)));
    expect(await suspects(column(...counties))).toEqual(["Unit 500"]);
  });

  test.each([
    [1, 1, 7],
    [1, 1, 1, 9, 9, 9],
    [3, 3, 4],
    [5, 5, 5, 5, 5],
    [1, 2, 3],
    [0, 0, 4, 4],
    [50, 30, 20],
    [2000, 3000, 5000],
  ])("%i, %i, %i… has none", async (...values) => expect(await numbers(column(...values))).toEqual(values));

  test("Somme and Totana are places", async () => {
    expect(await numbers(named("Somme", "Totana", "Allier", "Sumter"))).toHaveLength(4);
  });
});

describe("names", () => {
  test("are trimmed, composed and given single spaces, and the user is told", async () => {
    const { problem, reading } = await read(named(" New \u00a0York ", "Que\u0301bec"));
    expect(problem.units.map(({ name }) => name)).toEqual(["New York", "Québec"]);
    expect(reading.notices).toEqual([expect.stringContaining("standard form")]);
  });

  test.each([
    ["Ohio", "Ohio"],
    ["Ohio", "OHIO"],
    ["New York", "NewYork"],
    ["Québec", "Que\u0301bec"],
    ["Ohio", "Oh\u200bio"],
    ["Ohio", "Ohio\u00ad"],
    ["Gießen", "GIESSEN"],
  ])("%s and %s are one name", async (a, b) => {
    expect((await refusal(named(a, "Utah", b))).message).toContain("row 2 and row 4");
  });

  test.each([
    ["Ohio*", "footnote"],
    ["Ohio1", "footnote"],
    ["Ohio (2)", "footnote"],
    ["QuÃ©bec", "garbled"],
    ["Qu?bec", "garbled"],
    ["Oh\u200bio", "does not show"],
  ])("%s is kept, and pointed out", async (name, topic) => {
    const { problem, reading } = await read(named("Utah", name, "Iowa"));
    expect(problem.units[1].name).toBe(name);
    expect(reading.notices).toEqual([expect.stringContaining(topic)]);
  });

  test.each(["é".repeat(101), "A\u001b[2J", "A\u202eB", "\u200b", "#REF!"])("%j is refused", async (name) => {
    expect((await refusal(named("Utah", name, "Iowa"))).report.faults).toMatchObject([{ code: "bad-name", row: 3 }]);
  });
});
