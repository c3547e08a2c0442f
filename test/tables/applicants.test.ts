import { expect, test } from "vitest";
import { read, sample, warnings } from "./support.ts";

/** Applicants who should perhaps not be in the draw. */

const ONE = { winners: 1 };
const list = (heading, cells) => [`ID;${heading}`, ...cells.map((cell, at) => `A-${at + 1};${cell}`)].join("\n");

/** The identifiers that are read once the first warning's choice is taken. */
async function afterAdvice(file, options = ONE) {
  const [{ option, list: values }] = (await read(file, options)).reading.notes.find(
    ({ isWarning }) => isWarning,
  ).choices;
  const { problem, reading } = await read(file, { ...options, [option]: values });
  expect(warnings(reading)).toEqual([]);
  return problem.entrants.map(({ name }) => name).join(" ");
}

test("a column that flags a duplicate is named, with the option to type", async () => {
  const file = sample("flagged-duplicates.csv");
  expect(warnings((await read(file, ONE)).reading)).toEqual([
    'Column B "Marked As Duplicate" has "true" in row 3, but that applicant is in the draw. To leave them out, add --where "B=false".',
  ]);
  expect(await afterAdvice(file)).toBe("C-1001 C-1003 C-1004");
});

test.each([
  ["Withdrawn?", ["", "x", ""]],
  ["Withdrawal date", ["", "3/1/27", ""]],
  ["Duplicate of", ["", "A-1", "-"]],
  ["Eligible", ["Yes", "No", "yes"]],
  ["Not eligible", ["FALSE", "TRUE", "FALSE"]],
  ["is_ineligible", ["0", "1", "0"]],
  ["Status", ["Submitted", "Withdrawn by parent", "Verified"]],
  ["Status", ["Eligible", "Not eligible", "Not a duplicate"]],
  ["Estado", ["Admitida", "Excluida", "Admitida"]],
  ["Zurückgezogen", ["nein", "ja", "nein"]],
  ["Doublon", ["non", "oui", "non"]],
])("%s with %j flags the second", async (heading, cells) => {
  expect(await afterAdvice(list(heading, cells))).toBe("A-1 A-3");
});

test("a choice of rows that lets a flagged one through is replaced", async () => {
  const options = { ...ONE, where: ["Status=Open", "Status=Withdrawn"] };
  expect(await afterAdvice(list("Status", ["Open", "Withdrawn", "Late"]), options)).toBe("A-1");
});

test("an e-mail address that occurs twice is pointed out, and not shown", async () => {
  const file = sample("multi-entry.csv");
  expect(warnings((await read(file, ONE)).reading)).toEqual([
    'Rows 2 and 4 have the same e-mail address in column D "Email", so one person may have applied more than once. To keep only the first, add --exclude "3".',
  ]);
  expect(await afterAdvice(file)).toBe("1 2 4");
});

test.each([
  ["Contact", ["p1@example.org", "p2@example.org", "P1+again@Example.org"], "e-mail address"],
  ["Telefon", ["+49 30 5550 1234", "030 5550 9999", "030/55501234"], "phone number"],
  ["Reach me on", ["(202) 555-0101", "(202) 555-0102", "202-555-0101"], "phone number"],
  ["Passport no", ["X 1234567", "X 7654321", "x1234567"], "identity number"],
])("%s with %j", async (heading, cells, what) => {
  const { reading } = await read(list(heading, cells), ONE);
  expect(warnings(reading)).toEqual([expect.stringContaining(`Rows 2 and 4 have the same ${what}`)]);
});

test.each([
  ["Duplicate", ["no", "no", ""]],
  ["Sibling", ["yes", "no", "yes"]],
  ["Eligible for free lunch", ["yes", "no", "no"]],
  ["Remarks", ["Asked whether a duplicate key can be cut", "", ""]],
  ["Email", ["n/a", "n/a", "p1@example.org"]],
  ["Phone", ["000 000 0000", "000 000 0000", ""]],
  ["SSN last 4", ["1234", "1234", "9876"]],
])("%s with %j needs no warning", async (heading, cells) => {
  expect(warnings((await read(list(heading, cells), ONE)).reading)).toEqual([]);
});

test("many repeats make a few notes", async () => {
  const cells = Array.from({ length: 60 }, (_, at) => `p${at % 30}@example.org`);
  const found = warnings((await read(list("Email", cells), ONE)).reading);
  expect([found.length, found.at(-1)]).toEqual([10, expect.stringContaining("The same goes for 20 more.")]);
});
