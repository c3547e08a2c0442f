import { writeFileSync } from "node:fs";
import { grouped } from "../../shared/text.ts";
import { workbook } from "../tables/support.ts";
import { csvOf, manyEntrants } from "./inputs.ts";
import { ALLOT, heading, input, measure, row, shown, textInput } from "./measure.ts";
import { entrantsTable, unitsTable } from "./official.ts";

/** The whole of `allot preview`, on large tables. */

const quoted = (count: number) =>
  textInput(`quoted-${count}.csv`, () => [
    csvOf(manyEntrants(count).entrants, "identifier").replace(/[^,\n]+/g, '"$&"'),
  ]);

function xlsx(count: number): string {
  return input(`entrants-${count}.xlsx`, (path) => {
    const rows = manyEntrants(count).entrants.map(({ name, tier, weight }) => [name, tier, weight]);
    writeFileSync(path, workbook({ List: [["identifier", "tier", "weight"], ...rows] }));
  });
}

export function reading(): void {
  heading("Reading a table", "file", "rows", "`allot preview`", "rows", "`allot preview`");
  const forms = [
    ["CSV of units", unitsTable, "--seats", 2_000_000],
    ["CSV of entrants, with tiers and weights", entrantsTable, "--winners", 2_000_000],
    ["the same, every cell quoted", quoted, "--winners", 2_000_000],
    ["the same, as xlsx", xlsx, "--winners", 1_000_000],
  ] as const;
  for (const [form, file, option, most] of forms) {
    const preview = (count: number) => shown(measure(ALLOT, "preview", file(count), option, `${9 * count}`));
    row(form, ...[most / 10, most].flatMap((count) => [grouped(count), preview(count)]));
  }
}
