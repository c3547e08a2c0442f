import fc from "fast-check";
import { expect, test } from "vitest";
import { offered, read, readAsAdvised, refusal, sample, warnings } from "./support.ts";

/** The units must add up to a total that the file has, even one that the user leaves out. */

const table = (rows) => `name,population\n${rows.map((row) => row.join(",")).join("\n")}`;
const TOWNS = [231_530, 188_211, 176_804, 245_377, 214_319, 201_113, 222_907, 198_450].map((size, at) => [
  `Town ${at}`,
  size,
]);
const TOTAL = 1_678_711;

test("a subtotal of two rows is named, by the gap that it leaves", async () => {
  const file = sample("two-member-subtotal.csv");
  const exclude = ["Nordland", "Südland", "Bundesgebiet"];
  expect(offered(await refusal(file), "exclude").sort()).toEqual([...exclude, "Hafenstadt"].sort());
  const error = await refusal(file, { exclude });
  expect(offered(error, "exclude")).toEqual(["Hafenstadt"]);
  expect(error.message).toContain('2,138,407, which is 459,696 more than the 1,678,711 in row 13, "Bundesgebiet"');
  const { reading } = await read(file, { exclude: [...exclude, "Hafenstadt"] });
  expect(reading).toMatchObject({ rows: 8, total: "1678711", notices: [] });
});

test("regions of any size, above or below their towns, are all left out by following the advice", async () => {
  const regions = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 4, maxLength: 12 });
  const label = fc.constantFrom("Total", "Whole country");
  await fc.assert(
    fc.asyncProperty(regions, fc.boolean(), label, fc.nat(1e6), async (counts, isAbove, name, seed) => {
      let state = seed + 1;
      const size = () => {
        state = (state * 48_271) % 2_147_483_647;
        return 100_000 + (state % 800_000);
      };
      const members = counts.map((count, region) =>
        Array.from({ length: count }, (_, at) => [`Town ${region}-${at}`, size()]),
      );
      const sum = (rows) => rows.reduce((total, [, each]) => total + each, 0);
      const rows = members.flatMap((towns, at) =>
        isAbove ? [[`Region ${at}`, sum(towns)], ...towns] : [...towns, [`Region ${at}`, sum(towns)]],
      );
      const towns = members.flat();
      const { reading } = await readAsAdvised(table([...rows, [name, sum(towns)]]));
      expect([reading.rows, reading.total, warnings(reading)]).toEqual([towns.length, `${sum(towns)}`, []]);
    }),
    { numRuns: 40, seed: 16 },
  );
});

test.each(["Total", "Whole country"])("a row that %s does not count is asked about, and may be kept", async (name) => {
  const file = table([...TOWNS, ["Overseas", 41_207], [name, TOTAL]]);
  expect(offered(await refusal(file, { exclude: [name] }), "keep")).toEqual(["Overseas"]);
  for (const answer of [{ keep: ["Overseas"] }, { expectTotal: TOTAL + 41_207 }]) {
    const { reading } = await read(file, { exclude: [name], ...answer });
    expect(reading.rows).toBe(9);
    expect(warnings(reading)).toEqual([expect.stringMatching(/41,207 more than .* without row 10, "Overseas"/)]);
  }
});

test.each([
  ["Total", 7, "7 less than the 1,678,718"],
  ["Total", -7, "7 more than the 1,678,704"],
  ["Whole country", 7, "7 less than the 1,678,718"],
])("%s with a slip of %i is a warning once it is left out", async (name, slip, words) => {
  const { reading } = await read(table([...TOWNS, [name, TOTAL + slip]]), { exclude: [name] });
  expect(warnings(reading)).toEqual([expect.stringContaining(words)]);
});

test("a wrong total says by how much, and which row would explain it", async () => {
  expect((await refusal("name,population\nA,5\nB,7\nC,11\nTotal,18")).message).toContain(
    'add up to 23, which is 5 more. They would add up without row 2, "A".',
  );
});

test.each([
  ["a town, and the total that counts it", [...TOWNS, ["Whole country", TOTAL]], ["Town 1", "Town 4", "Whole country"]],
  ["the same, with a label", [...TOWNS, ["Total", TOTAL]], ["Town 1", "Total"]],
  ["the largest unit, which is no total", [...TOWNS, ["Capital", 900_000]], ["Capital"]],
  ["a subtotal that is right", [...TOWNS.slice(0, 2), ["Total North", 419_741], ...TOWNS.slice(2)], ["Total North"]],
])("leaving out %s needs no word", async (_, rows, exclude) => {
  expect((await read(table(rows), { exclude })).reading.notices).toEqual([]);
});
