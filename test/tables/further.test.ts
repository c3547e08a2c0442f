import { describe, expect, test } from "vitest";
import { readProblem } from "../../server/index.ts";
import { sample, workbook } from "./support.ts";

/** The tables of placements, samples and panels, in the forms that people save them in. */

const csv = (rows, between = ",") => rows.map((row) => row.join(between)).join("\r\n");
const FORMS = {
  "semicolons, under a title": (rows) =>
    csv([["List for the 2027 lottery"], [], ...rows, [], ["Source: the office"]], ";"),
  "UTF-16 with tabs": (rows) => Buffer.from(`\ufeff${csv(rows, "\t")}`, "utf16le"),
  "Windows-1252, quoted": (rows) => Buffer.from(csv(rows.map((row) => row.map((cell) => `"${cell}" `))), "latin1"),
  "xlsx, away from the corner": (rows) => workbook({ Sheet1: [[], ...rows.map((row) => ["", ...row])] }),
  ods: (rows) => workbook({ Sheet1: rows }, "ods"),
  "a row of dashes below the headings": ([headings, ...rows]) =>
    csv([headings, headings.map((_, at) => (at ? "-" : "")), ...rows]),
};

const PLACES = [
  ["School", "Places"],
  ["Érable", 2],
  ["Birch", 1],
];
const CHOICES = [
  ["ID", "First", "Second"],
  ["A-1", "Érable", "Birch"],
  ["A-2", "Birch", ""],
  ["A-3", "Birch", "Érable"],
];
const QUOTAS = [
  ["category", "value", "min", "max"],
  ["Area", "Côte", 1, 1],
  ["Area", "Town", 1, 1],
];
const VOLUNTEERS = [
  ["ID", "Area"],
  ["V-1", "Côte"],
  ["V-2", "Town"],
  ["V-3", "Town"],
];
const CHANCES = [
  ["Proposal", "Chance"],
  ["P-1", 0.25],
  ["P-2", 0.75],
  ["P-3", 1],
];
const BY_CHOICE = { choiceColumn: ["First", "Second"] };

describe.each(Object.entries(FORMS))("saved as %s", (_, save) => {
  test.each([
    ["places and choices", (form) => readProblem(form(CHOICES), BY_CHOICE, { places: form(PLACES) })],
    ["chances", (form) => readProblem(form(CHANCES), { sample: 2, chanceColumn: "Chance" })],
    [
      "quotas and volunteers",
      (form) => readProblem(form(VOLUNTEERS), { panel: 2 }, { quotas: form(QUOTAS), panels: "V-1,V-2\nV-1,V-3" }),
    ],
  ])("%s give the same problem", async (_, read) => {
    expect((await read(save)).problem).toEqual((await read(csv)).problem);
  });
});

test("one workbook may hold both tables", async () => {
  const book = workbook({ Applicants: CHOICES, Places: PLACES });
  const { problem } = await readProblem(csv(CHOICES), BY_CHOICE, { places: csv(PLACES) });
  const rules = { ...BY_CHOICE, sheet: "Applicants" };
  expect((await readProblem(book, rules, { places: book })).problem).toEqual(problem);
  const twice = workbook({ 2026: [PLACES[0], ["Old", 9]], 2027: PLACES });
  await expect(readProblem(book, rules, { places: twice })).rejects.toThrow(/^In "places": .*--places-sheet "2027"/s);
  expect((await readProblem(book, { ...rules, placesSheet: 2027 }, { places: twice })).problem).toEqual(problem);
});

test("a total of places is checked", async () => {
  const read = (total) => readProblem(csv(CHOICES), BY_CHOICE, { places: csv([...PLACES, ["Total", total]]) });
  expect((await read(3)).reading.leftOut).toMatchObject([{ reason: 'as a total in "places"' }]);
  await expect(read(4)).rejects.toThrow("which is 1 less");
});

const weightsIn = async (file, rules = {}) =>
  (await readProblem(file, { places: 2, ...rules })).problem.applicants.map(({ weight }) => weight);

test("weights beyond a ranking's are read exactly", async () => {
  expect(await weightsIn(sample("tickets-1024.csv"))).toEqual([1, 2, 512, 1024]);
  expect(await weightsIn(sample("fractional-tickets.csv"))).toEqual([20, 28, 40, 226]);
  expect(await weightsIn("ID;Tickets\nR-1;1,5\nR-2;1,125\nR-3;50%\nR-4;1/4")).toEqual([1_500, 1_125, 500, 250]);
});

test("a decimal that could be thousands is asked about", async () => {
  const file = "ID;Tickets\nR-1;1.125\nR-2;2";
  await expect(weightsIn(file)).rejects.toThrow("--thousands dot");
  expect(await weightsIn(file, { thousands: "comma" })).toEqual([1_125, 2_000]);
  expect(await weightsIn(file, { thousands: "dot" })).toEqual([1_125, 2]);
});

test("where people have no identifiers, a row of totals is not taken for one of them", async () => {
  await expect(
    readProblem("Name,Tickets\nMade-up One,1\nMade-up Two,2\nTotal,3", { places: 1, personColumn: "Name" }),
  ).rejects.toThrow("Row 4 is labelled as a total");
});
