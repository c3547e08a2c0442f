import { describe, expect, test } from "vitest";
import { readProblem as readForPrograms } from "../../../server/index.ts";
import { placementInput } from "../../../server/kinds/placement/input.ts";
import { likelyColumns, poolsIn } from "../../../server/kinds/placement/likely.ts";
import { readProblem } from "../../../server/kinds/read-problem.ts";
import { peek } from "../../../server/tables/peek.ts";
import { workbook } from "../../tables/support.ts";
import { many } from "./problems.ts";

/** From an office's sheet to a placement. A sheet is written with | between its rows. */

const bytes = (sheet) => (typeof sheet === "string" ? Buffer.from(`${sheet.replaceAll("|", "\n")}\n`) : sheet);

function read(sheet, { placesFile, ...options }) {
  const tables = placesFile && { places: { name: "places.csv", bytes: bytes(placesFile) } };
  return readProblem(bytes(sheet), options, { tables });
}

const problemOf = async (sheet, options) => (await read(sheet, options)).problem;
const notesOf = async (sheet, options) => (await read(sheet, options)).reading.notices.join("\n");
const choicesOf = ({ applicants }) =>
  applicants.map(({ choices }) => choices.map(({ pool, tier }) => `${pool}/${tier}`).join(" > "));
const poolsOf = ({ pools }) => pools.map(({ name, places, drum, spill }) => [name, places, drum, spill]);

async function refusal(sheet, options) {
  const outcome = await read(sheet, options).catch((error) => error);
  expect(outcome).toBeInstanceOf(Error);
  return outcome;
}

const GRADES = { places: ["Grade 1=1", "K=2"] };
const SCHOOL =
  "Id,Grade,Sibling,Zone,Family|A-1,K,No,North,F1|A-2,grade1,yes,South,f1|A-3, k ,,North,|A-4,GRADE  1,Y,Nroth,F2";

describe("pools", () => {
  test("their names match whatever their case and spacing, and they are drawn in the order given", async () => {
    const problem = await problemOf(SCHOOL, GRADES);
    expect(poolsOf(problem)).toEqual([
      ["Grade 1", 1, 1, null],
      ["K", 2, 1, null],
    ]);
    expect(choicesOf(problem)).toEqual(["K/1", "Grade 1/1", "K/1", "Grade 1/1"]);
  });

  test.each([
    ["headings", "Grade,Places|2,1|1,0|K,2"],
    ["no headings", "2,1|1,0|K,2"],
    ["other columns and a total", "Notes,Grade,Enrolled,Seats|,2,30,1|full,1,31,0|,K,0,2|,Total,61,3"],
    [
      "a workbook",
      workbook({
        Places: [
          ["Year", "Vacancies"],
          [2, 1],
          [1, 0],
          ["K", 2],
        ],
      }),
    ],
  ])("a file of places is read, with %s", async (_, placesFile) => {
    const { pools } = await problemOf("Id,Grade|A-1,K|A-2,1|A-3,2", { placesFile });
    expect(pools.map(({ name, places }) => `${name}=${places}`)).toEqual(["2=1", "1=0", "K=2"]);
  });

  test("a pool with no places listed is one fault, with its first row, its count and the way out", async () => {
    const sheet = `Id,Grade|A-0,K|${many(300, (at) => `B-${at},Grade 6`).join("|")}`;
    const { report, message } = await refusal(sheet, { ...GRADES, poolColumn: "Grade" });
    expect(report.faults).toHaveLength(1);
    expect(message).toMatch(/Row 3, column B: "Grade 6" has no places listed.*299 other rows.*--places "Grade 6=N"/);
  });

  test("with one pool listed, applicants to another are not entered for it", async () => {
    expect((await refusal(SCHOOL, { places: ["K=2"] })).code).toBe("unknown-pool");
  });

  test("a column of grades is never offered as weights or tiers", async () => {
    const notes = await notesOf("Id,Grade|A-1,1|A-2,2|A-3,2", { places: ["1"] });
    expect(notes).toContain("--pool-column B");
    expect(notes).not.toMatch(/weight|tier/);
  });
});

describe("priorities", () => {
  test("the first that matches gives the tier, which is named after it", async () => {
    const options = { ...GRADES, priority: ["Sibling", "zone=north"] };
    const problem = await problemOf(SCHOOL, options);
    expect(problem.tiers).toEqual(["Sibling", "Zone: north", "Everyone else"]);
    expect(choicesOf(problem)).toEqual(["K/2", "Grade 1/1", "K/2", "Grade 1/1"]);
    expect(await notesOf(SCHOOL, options)).toContain('give no priority: "South" (row 3) and "Nroth" (row 5)');
    expect((await problemOf(SCHOOL, { ...options, priorityName: ["Brother or sister"] })).tiers[0]).toBe(
      "Brother or sister",
    );
  });

  test("rows that say No, or Priority, are not taken for more headings", async () => {
    for (const cell of ["No", "Priority", "Sibling", "a@example.org"]) {
      const sheet = `Id,Sibling|A-1,${cell}|A-2,${cell}|A-3,Yes|A-4,${cell}|A-5,${cell}`;
      expect((await problemOf(sheet, { places: ["1"], priority: ["Sibling=Yes"] })).applicants).toHaveLength(5);
      expect((await problemOf(sheet, { winners: 1 })).entrants).toHaveLength(5);
    }
    const named = await read("Surname,Sibling|Aa,No|Bb,No|Cc,Yes|Dd,No", { winners: 1, personColumn: ["Surname"] });
    expect(named.people.list.map(({ details }) => details)).toEqual(["Aa", "Bb", "Cc", "Dd"]);
  });

  test("=Yes takes every spelling of yes, and a cell may hold several values", async () => {
    const sheet = "Id,Sibling,Priority|A-1,Y,|A-2,Half,Zone; Staff|A-3,no,Zone";
    const problem = await problemOf(sheet, { winners: 1, priority: ["Sibling=Yes", "Priority=Staff"] });
    expect([problem.tiers, choicesOf(problem)]).toEqual([
      ["Sibling", "Staff", "Everyone else"],
      ["All places/1", "All places/2", "All places/3"],
    ]);
  });

  test("a column of yes and no that is headed Priority gets one question, not a fault for each row", async () => {
    const { report } = await refusal(`Id,Priority|${many(300, (at) => `A-${at},${at % 9 ? "No" : "Yes"}`).join("|")}`, {
      places: ["5"],
    });
    expect(report.faults).toHaveLength(1);
    expect(report.questions[0].choices[0]).toMatchObject({ option: "priority", value: "Priority" });
  });

  test("with no priorities, siblings still have one to be lifted to", async () => {
    const problem = await problemOf(SCHOOL, { ...GRADES, familyColumn: "Family", siblingPriority: 1 });
    expect([problem.tiers, choicesOf(problem)[0]]).toEqual([["Sibling", "Everyone else"], "K/2"]);
  });
});

describe("reserved places", () => {
  const sheet = "Id,Low income|A-1,yes|A-2,no";
  const reserving = (places, amount, more = {}) => ({
    places: [`K=${places}`],
    reserve: [`Low income:${amount}`],
    ...more,
  });

  test("they are drawn first and spill into the open part, unless they are drawn last", async () => {
    const first = await problemOf(sheet, reserving(40, "20%"));
    expect(poolsOf(first)).toEqual([
      ["K, Low income", 8, 1, "K"],
      ["K", 32, 1, null],
    ]);
    expect(choicesOf(first)).toEqual(["K, Low income/1 > K/1", "K/1"]);
    expect(poolsOf(await problemOf(sheet, reserving(40, 8, { reserveLast: true, freshNumbers: true })))).toEqual([
      ["K", 32, 1, null],
      ["K, Low income", 8, 2, null],
    ]);
  });

  test.each([
    [10, "25%", undefined, 3],
    [10, "24.9%", "nearest", 2],
    [10, "21%", "up", 3],
    [100, "7%", "up", 7],
    [100, "29%", "down", 29],
    [10, "29%", "down", 2],
    [8, "12,5%", "down", 1],
    [10, "100%", "up", 10],
  ])("%i places, %s, rounded %s: %i are reserved", async (places, amount, reserveRounding, reserved) => {
    const { pools } = await problemOf(sheet, reserving(places, amount, { reserveRounding }));
    expect(pools.map((pool) => pool.places)).toEqual([reserved, places - reserved]);
  });

  test("under by-choice everybody lists them, and those outside the group come behind every priority", async () => {
    const choosing = "Id,First,Second,Sibling at,Low income|A-1,Oak,Elm,Elm,no|A-2,Elm,,,yes";
    const problem = await problemOf(choosing, {
      places: ["Oak=4", "Elm=1"],
      choiceColumn: ["First", "Second"],
      priority: ["Sibling at=@pool"],
      reserve: ["Low income:25%"],
    });
    expect(choicesOf(problem)).toEqual(["Oak, Low income/4 > Oak/2 > Elm/1", "Elm/2"]);
    expect(problem.tiers[3]).toBe("Everyone else, outside the reserved group");
    expect(problem.pools.map(({ spill }) => spill)).toEqual([null, null, null]);
  });
});

describe("ranked choices", () => {
  const places = ["Oak=1", "Elm=1", "Ash=1"];

  test("a column for each choice and a row for each choice give the same problem", async () => {
    const wide = await problemOf('Id,1st,2nd,Sibling|A-1,elm,Oak,"Oak, Ash"|A-2,Ash,,', {
      places,
      choiceColumn: ["1st", "2nd"],
      priority: ["Sibling=@pool"],
    });
    const long = await problemOf("Id,School,Rank,Sibling|A-1,Oak,5,yes|A-2,Ash,1,no|A-1,Elm,2,no", {
      places,
      rankColumn: "Rank",
      priority: ["Sibling"],
    });
    expect(choicesOf(wide)).toEqual(["Elm/2 > Oak/1", "Ash/2"]);
    expect(long).toEqual(wide);
    expect(wide.rule).toBe("by-choice");
  });

  test("a gap or a repeat among the choices is closed, with a note", async () => {
    const { problem, reading } = await read("Id,A1,B2,C3|A-1,Oak,,Elm|A-2,Oak,oak,Ash", {
      places,
      choiceColumn: ["B", "C", "D"],
    });
    expect(choicesOf(problem)).toEqual(["Oak/1 > Elm/1", "Oak/1 > Ash/1"]);
    expect(reading.notices.join()).toMatch(/Row 2: "A-1" left a choice empty.*Row 3: "A-2" chose one pool twice/);
  });
});

describe("weights", () => {
  test.each([
    ["1|1024|1000000000", [1, 1024, 1e9]],
    ["1|1.5|0.25", [100, 150, 25]],
    ["1/3|1/2|2", [2, 3, 12]],
    ["0.5|400000000|1", [1, 800_000_000, 2]],
    ["1.0|2.0|3.0", [1, 2, 3]],
  ])("%s are read exactly", async (cells, weights) => {
    const sheet = `Id,Weight|${cells
      .split("|")
      .map((cell, at) => `A-${at},${cell}`)
      .join("|")}`;
    expect((await problemOf(sheet, { places: ["1"] })).applicants.map(({ weight }) => weight)).toEqual(weights);
  });

  test("scaling is noted, and a row of totals is checked and is not an applicant", async () => {
    const { problem, reading } = await read("Id,Weight|A-1,1.5|A-2,2|Total,3.5", { places: ["1"] });
    expect(problem.applicants).toHaveLength(2);
    expect(reading.notices.join()).toMatch(/multiplied by 10 .* 1.5 becomes 15/);
  });
});

describe("families", () => {
  test("only a number is published, and a family of one or a word for none gets none", async () => {
    const sheet = "Id,Family|A-1,solo|A-2,b@example.org|A-3,N/A|A-4,B@example.org|A-5,n/a|A-6,";
    const { problem, reading } = await read(sheet, { winners: 2, familyColumn: "Family" });
    expect(problem.applicants.map(({ family }) => family)).toEqual([null, 1, null, 1, null, null]);
    expect(problem.families).toEqual({ lastPlace: "split", tickets: "each", tier: null });
    expect(reading.notices.join()).toContain('mean no family: "N/A" (row 4)');
  });

  test("sealing numbers them again in the new order, so that the sheet's order tells nothing", async () => {
    const problem = await problemOf("Id,Family|A-1,a|A-2,a|A-3,b|A-4,b", { winners: 2, familyColumn: "Family" });
    const rows = [3, 0, 2, 1].map((index, at) => ({ index, name: `N${at}`, seal: `${at}`.repeat(64) }));
    const { applicants } = placementInput.sealed(problem, rows);
    expect(applicants.map(({ name, family, seal }) => `${name} ${family} ${seal[0]}`)).toEqual([
      "N0 1 0",
      "N1 2 1",
      "N2 1 2",
      "N3 2 3",
    ]);
  });
});

test("a program that changes one applicant's priority changes nobody else's", async () => {
  const { problem } = await readForPrograms("Id\nA-1\nA-2\n", { places: 1 });
  problem.applicants[0].choices[0].tier = 2;
  expect(choicesOf(problem)).toEqual(["All places/2", "All places/1"]);
});

const RANKED = { places: ["Oak=1", "Elm=1"], rankColumn: "Rank" };

test.each([
  [
    SCHOOL,
    { ...GRADES, priority: ["Zone=East"] },
    /"Zone=East" matches nobody.*"North" \(2 rows\).*leave that priority out/,
  ],
  [SCHOOL, { ...GRADES, reserve: ["Zone=East:1"] }, /"Zone=East:1" matches nobody/],
  [SCHOOL, { ...GRADES, priority: ["Zone=@pool"] }, /matches nobody/],
  [
    SCHOOL.replace("yes", "yess"),
    { ...GRADES, priority: ["Sibling"] },
    /Row 3, column C: "yess" is neither a yes nor a no. Change it/,
  ],
  [SCHOOL, { ...GRADES, priority: ["Sibling", "Sibling=Yes"] }, /"Sibling" would be used twice.*--priority-name/],
  [SCHOOL, { ...GRADES, priority: ["Twin"] }, /no column "Twin"/],
  [SCHOOL, { ...GRADES, priority: ["Sibling"], priorityName: ["a@example.org"] }, /e-mail address/],
  [SCHOOL, { ...GRADES, reserve: ["Sibling:2"] }, /2 places are reserved in "Grade 1", out of 1/],
  [SCHOOL, { ...GRADES, reserve: ["Sibling:101%"] }, /is not understood/],
  [SCHOOL, { ...GRADES, reserve: ["Sibling"] }, /is not understood/],
  [SCHOOL, { places: ["5"], poolColumn: "Grade" }, /Give each its own number of places/],
  [SCHOOL, { poolColumn: "Grade" }, /Say how many places there are/],
  [SCHOOL, { places: ["K=1", "k=2"] }, /given twice/],
  [SCHOOL, { places: ["K=1", "2"] }, /needs a name/],
  [SCHOOL, { places: ["K=1.5"] }, /is not understood/],
  [SCHOOL, { places: ["-3"] }, /is not understood/],
  [SCHOOL, { placesFile: "Grade,Places|K,2|Grade 1,two" }, /In "places.csv": Row 3/],
  [SCHOOL, { ...GRADES, familyColumn: "Sibling" }, /say yes or no/],
  ["Id,Priority|A-1,Yes|A-2,No|A-3,No", { winners: 1 }, /^Column B "Priority" holds .* --priority "Priority"\.$/],
  ["Id,Tickets|A-1,512|A-2,1024", { winners: 1 }, /give --places in place of --winners/],
  ["Id,Tickets|A-1,1|A-2,1.5", { winners: 1 }, /give --places in place of --winners/],
  [SCHOOL, { ...GRADES, lastPlace: "skip" }, /--last-place needs --family-column/],
  [SCHOOL, { ...GRADES, familyColumn: "Family", priority: ["Sibling"], siblingPriority: 2 }, /would lift nobody/],
  [SCHOOL, { ...GRADES, familyColumn: "Family", siblingPriority: 2 }, /would lift nobody/],
  [SCHOOL, { ...GRADES, familyColumn: "Family", choiceColumn: ["Grade"] }, /Families cannot be kept together/],
  [SCHOOL, { ...GRADES, priority: ["Sibling"], tierColumn: "Zone" }, /Both say who goes first/],
  [`${SCHOOL}|A-5,,No,North,`, GRADES, /Row 6, column B: the pool of "A-5" is missing.*--exclude "A-5"/],
  [`${SCHOOL}|A-1,K,No,North,`, GRADES, /"A-1" is in both row 2 and row 6/],
  ["Id,First|A-1,K|A-2,", { ...GRADES, choiceColumn: ["First"] }, /Row 3, column B: "A-2" has made no choice/],
  ["Id,School,Rank|A-1,Oak,1|A-1,Elm,1", RANKED, /Row 3, column C: "A-1" has the same rank in row 2/],
  ["Id,School,Rank|A-1,Oak,1|A-1,oak,2", RANKED, /Row 3, column B: "A-1" has the same pool in row 2/],
  ["Id,School,Rank,Weight|A-1,Oak,1,1|A-1,Elm,2,2", RANKED, /another weight in row 2/],
  ["Id,Weight|A-1,0.5|A-2,0", { places: ["1"] }, /Row 3, column B: the weight of "A-2" must be above 0/],
  ["Id,Weight|A-1,1|A-2,1000000001", { places: ["1"] }, /from 1 to 1,000,000,000/],
  ["Id,Weight|A-1,0.3333333333333|A-2,1", { places: ["1"] }, /too many digits/],
])("refusal %#: %j", async (sheet, options, words) => {
  expect((await refusal(sheet, options)).message).toMatch(words);
});

test("a first look suggests the grade as the pool and never as a weight, and lists the grades in order", async () => {
  const rows = ["10", "2", "K", "k", "K", "Pre-K"].map(
    (grade, at) => `A-${at},x${at % 2},5,${grade},F${at},${at ? "No" : "Yes"}`,
  );
  const likely = likelyColumns(
    await peek(bytes(`Id,Family name,Current grade,Grade,Family id,Sibling|${rows.join("|")}`), "applicants"),
  );
  expect(likely).toMatchObject({
    pool: { heading: "Grade" },
    family: { heading: "Family id" },
    priorities: [{ column: { heading: "Sibling" }, applicants: 1 }],
    choices: [],
    weight: null,
  });
  expect(poolsIn([likely.pool]).map(({ name, applicants }) => `${name}: ${applicants}`)).toEqual([
    "Pre-K: 1",
    "K: 3",
    "2: 1",
    "10: 1",
  ]);
});
