import { deflateRawSync } from "node:zlib";
import { utils } from "@e965/xlsx/dist/cpexcel.full.mjs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { UsageError } from "../../server/faults.ts";
import { readProblem } from "../../server/kinds/read-problem.ts";
import { readDelimited } from "../../server/tables/delimited.ts";
import { parseApportionment } from "../../shared/kinds/apportionment/rules.ts";
import { csvChunks } from "../../verifier/wording/csv.ts";
import { read, refusal, repacked, rowsRead, workbook } from "./support.ts";

const ENCODERS = {
  utf8: (text) => Buffer.from(text),
  utf8Marked: (text) => Buffer.from(`\ufeff${text}`),
  utf16: (text) => Buffer.from(text, "utf16le"),
  utf16Marked: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  utf16BigEndian: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  windows1252: (text) => Buffer.from(utils.encode(1252, text)),
};

test("a random table, written in a random form, is read back", async () => {
  const word = fc.constantFrom(
    "São",
    "Zürich",
    "L’Aquila",
    "Cœur",
    "O'Hare",
    'the "Old"',
    "Bay,",
    "Hill;",
    "Ávila",
    "7",
  );
  const unit = fc.record({ words: fc.array(word, { maxLength: 3 }), population: fc.integer({ min: 0, max: 2e9 }) });
  const form = fc.record({
    container: fc.constantFrom(",", ",", ";", ";", "\t", "\t", "xlsx", "xls", "ods"),
    encoder: fc.constantFrom(...Object.keys(ENCODERS)),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    marks: fc.constantFrom(
      ["", ""],
      ["", ".0"],
      [",", ""],
      [",", ".00"],
      [".", ""],
      [".", ",00"],
      ["\u00a0", ""],
      ["'", ""],
    ),
    headings: fc.constantFrom(
      ["State", "Population"],
      ["PROVINCIA", "POBLACIÓN"],
      ["Land", "Einwohner"],
      ["Foo", "Bar"],
      null,
    ),
    titles: fc.subarray([["Table 1. Population, by state"], ["Census 2020"], []]),
    notes: fc.subarray([[], ["Source: the office; 2021"], ["* provisional"]]),
    ...Object.fromEntries(
      ["isSwapped", "hasCodes", "hasMargin", "hasTotal", "hasGap", "isPadded", "quotesAll"].map((key) => [
        key,
        fc.boolean(),
      ]),
    ),
  });

  await fc.assert(
    fc.asyncProperty(fc.array(unit, { minLength: 2, maxLength: 12 }), form, async (random, form) => {
      // The first unit outweighs the rest, and is no sum of them.
      const units = random.map(({ words, population }, at) => [
        ["Port", ...words, "ABCDEFGHIJKL"[at]].join(" "),
        at === 0 ? 3e10 + population : population,
      ]);
      const isText = form.container.length === 1;
      const [group, end] = form.marks;
      const number = (value) => (isText || group ? String(value).replace(/\B(?=(\d{3})+$)/g, group) + end : value);
      const arranged = (code, name, value) => [
        ...(form.hasMargin ? [""] : []),
        ...(form.hasCodes ? [code] : []),
        ...(form.isSwapped ? [value, name] : [name, value]),
      ];
      const body = units.map(([name, population], at) => arranged(`0${at}`, name, number(population)));
      if (form.hasGap) body.splice(1, 0, []);
      if (form.hasTotal) body.push(arranged("", "Total", number(units.reduce((sum, [, each]) => sum + each, 0))));
      const rows = [
        ...form.titles,
        ...(form.headings ? [arranged("Code", ...form.headings)] : []),
        ...body,
        ...form.notes,
      ];

      const cell = (text = "") =>
        form.quotesAll || text.includes(form.container) || text.includes('"')
          ? `"${text.replaceAll('"', '""')}"`
          : text;
      const line = (row) => Array.from(form.isPadded ? body[0] : row, (_, at) => cell(row[at])).join(form.container);
      const file = isText
        ? ENCODERS[form.encoder](rows.map(line).join(form.lineEnd))
        : workbook({ Sheet: rows }, form.container);
      // Small random numbers may add up.
      expect(
        await rowsRead(file, {
          keep: units
            .slice(1)
            .filter(([, each]) => each < 1000 || each > 1.9e9)
            .map(([name]) => name),
        }),
      ).toEqual(units);
    }),
    { numRuns: 400 },
  );
});

test("text is cut into the same cells whether or not a quotation mark follows it", async () => {
  const piece = fc.constantFrom("a", "é7", ",", ";", "\t", " ", "\u00a0", "\n", "\r", "\r\n");
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(",", ";", "\t"), fc.array(piece, { maxLength: 30 }), async (delimiter, pieces) => {
      const cut = async (last) => (await readDelimited(`sep=${delimiter}\n${pieces.join("")}${last}`, () => {})).rows;
      expect(await cut("\nend")).toEqual(await cut('\n"end"'));
    }),
    { numRuns: 300 },
  );
});

test("the project's own CSV is read back", async () => {
  const units = [
    ['Zürich, "Stadt"', 5],
    ["東京", 9],
  ];
  expect(await rowsRead([...csvChunks(["name", "population"], units)].join(""))).toEqual(units);
});

describe("encodings", () => {
  const saved = (page, name) => Buffer.from(utils.encode(page, `name,population\n${name},5\nOther,7`));

  test.each([
    [1250, "windows-1250", "Łódź"],
    [1250, "cp1250", "Středočeský"],
    [1251, "windows-1251", "Москва"],
    [1254, "windows-1254", "Eskişehir"],
    [932, "Shift_JIS", "東京都"],
    [10000, "mac-roman", "Thüringen"],
    [10000, "macintosh", "Québec"],
    [850, "cp850", "Thüringen"],
    [850, "cp850", "Québec"],
    [850, "cp850", "Almería"],
  ])("page %i is asked about, and read with %s", async (page, encoding, name) => {
    expect((await refusal(saved(page, name))).report.questions[0].choices[0].option).toBe("encoding");
    expect((await rowsRead(saved(page, name), { encoding }))[0]).toEqual([name, 5]);
  });

  test("Windows-1252 is a guess, and is shown as one", async () => {
    const { reading } = await read(saved(1252, "Côte-d’Or"));
    expect(reading.notices).toEqual([expect.stringContaining('If "Côte-d’Or" is wrong, give --encoding')]);
  });

  test.each([
    [
      "UTF-8 with a stray byte",
      Buffer.concat([Buffer.from("name,population\nQuébec,5\nB"), Buffer.from([0xe9]), Buffer.from(",7")]),
      {},
    ],
    ["not what the option says", saved(1252, "Québec"), { encoding: "utf-8" }],
    ["marked as another", ENCODERS.utf8Marked("A,1\nB,2"), { encoding: "latin1" }],
    ["unknown", "A,1\nB,2", { encoding: "klingon" }],
  ])("%s is refused", async (_, file, options) => expect((await refusal(file, options)).code).toBe("encoding"));
});

describe("workbooks", () => {
  const ROWS = [
    ["zone", "name", "population"],
    ["East", "A", 5],
    [null, "B", 7],
    ["West", "C", 9],
  ];

  test.each(["xlsx", "xls", "ods"])("%s is named, and refused when cut short", async (format) => {
    const book = workbook({ S: ROWS }, format);
    expect((await read(book)).reading).toMatchObject({ format, sheet: "S", encoding: null, total: "21" });
    expect((await refusal(book.subarray(0, book.length >> 1))).code).toBe("bad-workbook");
  });

  test("a merged cell belongs to each of its rows, and a hidden row is pointed out", async () => {
    const book = workbook({ S: ROWS }, "xlsx", ({ Sheets }) => {
      Sheets.S["!merges"] = [{ s: { r: 1, c: 0 }, e: { r: 2, c: 0 } }];
      Sheets.S["!rows"] = [{}, {}, { hidden: true }];
    });
    const { reading } = await read(book, { where: ["zone=East"] });
    expect([reading.total, reading.notices]).toEqual(["12", ['Row 3, "B", is hidden in the workbook, but is read.']]);
  });
});

describe("what is no table", () => {
  test.each([
    ["", "empty"],
    ["\ufeff \n", "empty"],
    ["name,population\n", "empty"],
    ["%PDF-1.7", "not-a-table"],
    ["<html><table>", "not-a-table"],
    [Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13]), "not-a-table"],
    ["Dear clerk\nPlease find the figures attached", "no-such-column"],
    ['[{"name":"A"}]', "bad-document"],
  ])("%j", async (file, code) => expect((await refusal(file)).code).toBe(code));

  test("an open quotation mark is refused with its row", async () => {
    expect((await refusal('name,population\nA,1\n"B,2\nC,3')).message).toContain("Row 3 opens a quotation mark");
  });
});

describe("limits", () => {
  test("bytes, rows and cells", async () => {
    expect((await refusal(new Uint8Array(2 ** 28 + 1))).message).toContain("256 MiB");
    for (const line of ["A,1\n", "A\r"])
      expect((await refusal(line.repeat(2_001_001))).message).toContain("2,000,000 rows");
    expect((await refusal(`${",".repeat(99)}1\n`.repeat(201_000))).message).toContain("20,000,000 cells");
  });

  test("a workbook's unpacked size, whatever it declares", async () => {
    const data = deflateRawSync(Buffer.alloc(2 ** 24), { level: 1 });
    const header = Buffer.alloc(30).fill("PK\u0003\u0004", 0, 4).fill(8, 8, 9);
    const entries = Buffer.alloc(17 * 46, Buffer.alloc(46).fill("PK\u0001\u0002", 0, 4));
    const end = Buffer.alloc(22).fill("PK\u0005\u0006", 0, 4).fill(17, 8, 9);
    end.writeUInt32LE(header.length + data.length, 16);
    expect((await refusal(Buffer.concat([header, data, entries, end]))).message).toContain("Unpacked");
  });

  test("the cells that an ods file says to repeat", async () => {
    const book = repacked(workbook({ S: [["A", 1]] }, "ods"), "/content.xml", (xml) =>
      xml
        .replace("<table:table-row", '$& table:number-rows-repeated="1000000"')
        .replace("<table:table-cell", '$& table:number-columns-repeated="16000"'),
    );
    expect((await refusal(book)).code).toBe("too-large");
  });

  test.each(["A-", '"A"-'])("progress rises to the whole, in rows such as %s1", async (start) => {
    const shares = [];
    const file = Array.from({ length: 20_000 }, (_, at) => `${start}${at}\n`).join("");
    await readProblem(Buffer.from(file), { winners: 1 }, { onProgress: (done, total) => shares.push(done / total) });
    expect(new Set(shares).size).toBeGreaterThan(7);
    expect([shares, shares.at(-1)]).toEqual([shares.toSorted((a, b) => a - b), 1]);
  });
});

describe("a problem document", () => {
  const unit = (name, population = 1) => ({ minimum: 1, name, population });
  const PROBLEM = { kind: "apportionment", rule: "equal", seats: 3, units: [unit("A"), unit("B"), unit("C", 7)] };
  const readText = (text, options = {}) => readProblem(Buffer.from(text), options);

  test("needs no option, however it was saved", async () => {
    const { units, ...rest } = PROBLEM;
    const resaved = ENCODERS.utf16Marked(JSON.stringify({ units, ...rest }, null, 2).replaceAll("\n", "\r\n"));
    for (const file of [JSON.stringify(PROBLEM), resaved]) {
      const { problem, reading } = await readText(file);
      expect([JSON.stringify(problem), reading.total]).toEqual([JSON.stringify(PROBLEM), "9"]);
    }
    await expect(readText(resaved, { seats: 3, minimum: 1, rule: "equal", expectTotal: 9 })).resolves.toBeDefined();
  });

  test.each([{ seats: 4 }, { minimum: 0 }, { rule: "scaled" }, { winners: 3 }, { exclude: ["A"] }])(
    "is not changed by %j",
    (options) => expect(readText(JSON.stringify(PROBLEM), options)).rejects.toThrow(UsageError),
  );

  test.each([
    [{ ...PROBLEM, units: [unit("A "), unit("B")] }, "bad-name"],
    [{ ...PROBLEM, units: [unit("e\u0301"), unit("B")] }, "bad-name"],
    [{ ...PROBLEM, units: [unit("b"), unit("B")] }, "duplicate-name"],
    [{ ...PROBLEM, rule: "keep-quota" }, "infeasible"],
    [{ ...PROBLEM, seats: 1.5 }, "bad-shape"],
    [{ entrants: [{ name: "a@example.org", tier: 1, weight: 1 }], kind: "ranking", winners: 1 }, "personal-data"],
    [JSON.stringify(PROBLEM).replace("{", '{"seats":9,'), "bad-document"],
    [JSON.stringify(PROBLEM).slice(0, -1), "bad-document"],
  ])("%j is refused", async (document, code) => {
    await expect(readText(typeof document === "string" ? document : JSON.stringify(document))).rejects.toMatchObject({
      code,
    });
  });

  test("analysis may skip the feasibility test, and no other", async () => {
    const text = (changes) => JSON.stringify({ ...PROBLEM, rule: "keep-quota", ...changes });
    expect((await readProblem(Buffer.from(text({})), {}, { parse: parseApportionment })).problem.seats).toBe(3);
    await expect(readProblem(Buffer.from(text({ seats: 2 })), {}, { parse: parseApportionment })).rejects.toThrow(
      "minimums add up",
    );
  });
});
