import { truncateSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { tableLines } from "../../server/cli/table.ts";
import { rowsFrom } from "../../verifier/kinds/view.ts";
import { desk } from "../support/ceremony.ts";

test("a terminal's table lines up with wide characters and accents, and shows controls as text", () => {
  const rows = [
    ["東京都", 14_047_594],
    ["Que\u0301bec", 8_501_833],
    ["🌍", 7],
    ["\u001b[2J", 0],
  ];
  expect(tableLines(rowsFrom(["name", "population"], rows))).toEqual([
    "name       population",
    "東京都     14,047,594",
    "Que\u0301bec      8,501,833",
    "🌍                  7",
    "\\u001b[2J           0",
  ]);
});

test("a list of over a hundred rows is shortened to its two ends, and says so", () => {
  const lines = (length) => tableLines({ columns: ["id"], nameColumn: 0, length, row: (at) => [`${at + 1}`] });
  expect(lines(100)).toHaveLength(101);
  const long = lines(2_000_000);
  expect(long.slice(40, 43)).toEqual(["40", "… 1,999,950 more rows; --json has them all …", "1999991"]);
  expect([long.length, long.at(-1)]).toEqual([52, "2000000"]);
});

test("preview and announce say alike what was read and left out, and the export suits a spreadsheet", async () => {
  const { ok, commit, path } = desk();
  const text =
    "Tabelle 1\nCode;Land;Einwohner\n01;Thüringen;3.000\n02;=1+1;1.000.000\n03;@Saar;7\n;Insgesamt;1.003.007\nQuelle: Amt";
  writeFileSync(path("laender.txt"), Buffer.from(text, "latin1"));
  await Promise.all([commit("N"), ok("init", "--origin", "a.example")]);
  const problem = ["laender.txt", "--seats", "1003007"];
  const reading = [
    "Format    CSV with semicolons",
    "Encoding  windows-1252",
    'Columns   name from B "Land"; population from C "Einwohner"',
    'Not used  A "Code"',
    "Units     3",
    "Total     1,003,007",
    "Left out, above the table:",
    '  row 1: "Tabelle 1"',
    "Left out, below the table:",
    '  row 7: "Quelle: Amt"',
    "Left out, as a total:",
    '  row 6: "Insgesamt | 1,003,007"',
  ].join("\n");
  expect((await ok("preview", ...problem)).stdout).toContain(reading);
  expect((await ok("announce", ...problem, "--id", "d", "--title", "T", "--contributor", "N.card")).stderr).toContain(
    reading,
  );

  await ok("export", "d", "--out", "d.jsonl");
  await ok("reveal", "N.secret", "d.jsonl", "--out", "N.reveal");
  await ok("accept", "N.reveal");
  await ok("draw", "d");
  const lines = (await ok("export", "d", "--format", "csv")).stdout.split("\r\n");
  expect(lines.map((line) => line.split(",")[0])).toEqual(["\ufeffname", "Thüringen", `"'=1+1"`, `"'@Saar"`, ""]);
});

test("a file past the limit on bytes is refused", async () => {
  const { attempt, path } = desk();
  truncateSync(path("wards.csv"), 2 ** 28 + 1);
  expect(await attempt("preview", "wards.csv", "--seats", "5")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("larger than 256 MiB"),
  });
});
