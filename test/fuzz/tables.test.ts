import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { UsageError } from "../../server/faults.ts";
import { TableError } from "../../server/tables/table-error.ts";
import { Violation } from "../../shared/faults.ts";
import { parseProblem } from "../../shared/kinds/registry.ts";
import { problemOf } from "../support/forge.ts";
import { read, workbook } from "../tables/support.ts";
import { byteEdits, damaged, fuzz, UNHURRIED, unlessRefused } from "./fuzz.ts";

/** Null if the file is refused. Whatever is read must be a problem that the ledger would take. */
async function attempt(file, options) {
  const result = await unlessRefused(() => read(file, options), TableError, UsageError, Violation);
  if (result) expect(parseProblem(result.problem)).toEqual(result.problem);
  return result;
}

// biome-ignore format: a table
const CELLS = [
  "", "", "", "", " ", "name", "State", "id", "Population", "population 2020", "minimum", "tier", "weight", "code", "(April 1)", "(1)",
  "Total", "Subtotal", "of which", "Source: census", "Table 1", "* provisional", "-----", "Hill", "hill", "Dale", "A-7", "a@example.org",
  "0", "1", "2", "007", "2020", "2010", "1,200", "1.200", "1 200", "1'200", "12.5", "-3", "1e3", "45%", "12*", "٣٤", "9007199254740992",
  "n/a", "…", "#N/A", "=A1", "31.12.2020", "__proto__", "constructor", "a\nb", '"', "\u200b", "\u202e", "x".repeat(201),
];
const column = fc.constantFrom("A", "B", "C", "Z", "name", "Population", "2020", "");
const some = (values: fc.Arbitrary<string>) => fc.array(values, { minLength: 1, maxLength: 2 });
const cell = fc.constantFrom(...CELLS);
const row = fc.array(cell, { maxLength: 4 });

const forEither = [
  fc.constant({}),
  fc.constant({}),
  fc.record({ nameColumn: some(column) }),
  fc.record({ where: some(fc.tuple(column, cell).map((parts) => parts.join("="))) }),
  fc.record({ exclude: some(cell) }),
  fc.record({ keep: some(cell) }),
  fc.record({ thousands: fc.constantFrom("dot", "comma") }),
];
const returns = fc.record(
  { addUp: fc.boolean(), threshold: fc.constant("5%"), exclude: some(cell) },
  { requiredKeys: [] },
);
const options = fc.oneof(
  fc.oneof(...forEither, fc.record({ populationColumn: column }), fc.record({ minimumColumn: column }), returns),
  fc
    .oneof(...forEither, fc.record({ tierColumn: column }), fc.record({ weightColumn: column }))
    .map((chosen) => ({ winners: 2, ...chosen })),
);

const delimiter = fc.constantFrom(",", ";", "\t");
const csv = (rows: string[][], between = ",") =>
  rows
    .map((cells) => cells.map((text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)).join(between))
    .join("\n");

test("any layout of cells is read or refused in words", UNHURRIED, async () => {
  // Rows that look like data lead the reader past its first questions.
  const mostly = (usual: fc.Arbitrary<string>) => fc.oneof({ weight: 7, arbitrary: usual }, cell);
  const name = fc.nat(999).map((n) => `Ward ${n}`);
  const data = fc.tuple(mostly(name), mostly(fc.nat(999).map(String)));
  const rows = fc.tuple(fc.array(row, { maxLength: 3 }), fc.array(fc.oneof(data, data, data, row), { maxLength: 5 }));
  await fuzz(fc.record({ rows, delimiter, options }), async (input) => {
    return (await attempt(csv(input.rows.flat(), input.delimiter), input.options)) !== null;
  });
});

const UNITS = [
  ["North", "1207"],
  ["South", "345"],
  ["West", "67"],
  ["East", "40119"],
];

test("whatever rows surround and divide a table, no unit is lost in silence or misread", UNHURRIED, async () => {
  const clutter = fc.array(fc.tuple(fc.nat(9), row), { maxLength: 4 });
  await fuzz(fc.record({ hasHeadings: fc.boolean(), clutter, delimiter }), async (input) => {
    const rows = [...(input.hasHeadings ? [["name", "population"]] : []), ...UNITS];
    for (const [at, cells] of input.clutter) rows.splice(at, 0, cells);
    const file = csv(rows, input.delimiter);
    const result = await attempt(file, {});
    if (!result) return false;

    const { problem, reading } = result;
    const leftOut = reading.leftOut.flatMap((group) => group.rows.map((each) => each.row));
    for (const unit of UNITS) {
      if (leftOut.includes(rows.indexOf(unit) + 1)) continue;
      expect(problem.units, file).toContainEqual({ minimum: 0, name: unit[0], population: Number(unit[1]) });
    }
    return true;
  });
});

test("a damaged file is read or refused in words", UNHURRIED, async () => {
  vi.spyOn(console, "error").mockImplementation(() => {}); // SheetJS names each xls record that it does not know.
  const table = [["Table 1"], [], ["name", "population"], ...UNITS, ["Total", "41,738"], ["Source: census"]];
  const files = [
    csv(table),
    `sep=;\r\n${csv(table, ";")}`,
    Buffer.from(`\ufeff${csv(table, "\t")}`, "utf16le"),
    "id,tier,weight\nA-1,1,2\nA-2,2,1\nA-3,1,1\n",
    JSON.stringify(problemOf([31, 24, 17], 10)),
    ...["xlsx", "xls", "ods"].map((type) => workbook({ Sheet: table }, type)),
  ];
  const inputs = fc.record({ index: fc.nat(files.length - 1), edits: byteEdits });
  await fuzz(inputs, async ({ index, edits }) => {
    const result = await attempt(damaged(files[index], edits), index === 3 ? { winners: 2 } : {});
    return result !== null;
  });
});
