import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { outsideFile } from "../support/run.ts";
import { offered, read, readAsAdvised, refusal, warnings } from "../tables/support.ts";

const file = (path) => readFileSync(outsideFile(path));
const MEMBERS = "AT BE BG CY CZ DE DK EE EL ES FI FR HR HU IE IT LT LU LV MT NL PL PT RO SE SI SK".split(" ");

test.each([
  ["apportionment-2020-table01.xlsx", {}, 50, 331_108_434],
  ["apportionment-2010-table1.xls", {}, 50, 309_183_463],
  ["destatis-12411-0010.csv", {}, 16, 83_155_031],
  ["census-apportionment.csv", { where: ["Year=2020", "Geography Type=State"] }, 52, 334_735_155],
  ["ine-2852bsc.csv", { where: ["Sexo=Total", "Periodo=2021"] }, 52, 47_385_107],
  [
    "eurostat-tps00001.tsv",
    { populationColumn: "2019", where: MEMBERS.map((code) => `A=JAN,${code}`) },
    27,
    446_824_564,
  ],
])("%s", async (name, options, rows, total) => {
  expect((await read(file(`raw/${name}`), options)).reading).toMatchObject({ rows, total: String(total) });
});

test.each([
  ["apportionment-2020-table01.xlsx", "2020.csv"],
  ["apportionment-2010-table1.xls", "2010.csv"],
])("%s gives the problem of %s", async (raw, clean) => {
  expect((await read(file(`raw/${raw}`))).problem).toEqual((await read(file(`us/${clean}`))).problem);
});

test.each([
  ["census-apportionment.csv", {}, ["C=2020"]],
  ["census-apportionment.csv", { where: ["Year=2020"] }, ["United States"]],
  ["census-apportionment.csv", { where: ["Year=2020"], exclude: ["United States", "Puerto Rico"] }, ["West Region"]],
  ["census-apportionment.csv", { where: ["Year=2020"], exclude: ["United States"] }, ["West Region"]],
  ["ine-2852bsc.csv", {}, ["B=Total", "C=2021"]],
  ["eurostat-tps00001.tsv", {}, ["M"]],
  ["eurostat-tps00001.tsv", { populationColumn: "2019" }, ["JAN,EU28", "JAN,EA19", "JAN,RU"]],
])("%s with %j stops and asks", async (name, options, answers) => {
  const { questions } = (await refusal(file(`raw/${name}`), options)).report;
  expect(questions.flatMap(({ choices }) => choices.map(({ value }) => value))).toEqual(
    expect.arrayContaining(answers),
  );
});

test.each([
  ["bundestag-2021-kerg.csv", { populationColumn: "F" }, 299, 61_181_072],
  ["norway-2021-parties.csv", { nameColumn: ["H"], populationColumn: "M", addUp: true }, 25, 2_984_217],
])("%s is read rightly by following the advice", async (name, options, rows, total) => {
  const { reading } = await readAsAdvised(file(`raw/${name}`), options);
  expect([reading.rows, reading.total, warnings(reading)]).toEqual([rows, String(total), []]);
});

const BELGIUM = "other/belgian-municipalities-2004.csv";

test("where every column holds numbers, the column of names is asked for", async () => {
  expect(offered(await refusal(file(BELGIUM)), "nameColumn")).toEqual(["A", "B"]);
  expect((await read(file(BELGIUM), { nameColumn: ["A"] })).reading).toMatchObject({ rows: 589, total: "10417122" });
});

const CLEAN = ["us", "other"]
  .flatMap((folder) => readdirSync(outsideFile(folder)).map((name) => `${folder}/${name}`))
  .filter((path) => path.endsWith(".csv") && path !== BELGIUM);

test.each(CLEAN)("%s is read whole, with no option and nothing to point out", async (path) => {
  const lines = file(path).toString().trimEnd().split(/\r?\n/).slice(1);
  const { problem, reading } = await read(file(path));
  expect(problem.units.map(({ population }) => population)).toEqual(
    lines.map((line) => Number(line.split(",").at(-2))),
  );
  expect([reading.leftOut, reading.notices]).toEqual([[], []]);
});
