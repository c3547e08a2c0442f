import { expect, test } from "vitest";
import { panelInput } from "../../../server/kinds/panel/input.ts";
import { sha256 } from "../../../shared/crypto/hash.ts";
import { panel } from "../../../shared/kinds/panel/rules.ts";
import { chances, read, sheet } from "./support.ts";

const ROWS = [
  "V-1,Made-up one,1 High St.,Town,Yes",
  "V-2,Made-up two,1  high st,Town,No",
  "V-3,Made-up three,2 High St,Town,No",
  "V-4,Made-up four,Hill Farm,Country,No",
  "V-5,Made-up five,,Country,No",
  "V-6,Made-up six,,Country,Yes",
];
const people = (...more: string[]) => sheet("id,Name,Address,Area,Disability", ...ROWS, ...more);
const QUOTAS = ["Area,Town,1,2", "Area,Country,1,2", "Disability,Yes,1,1", "Disability,No,2,2"];
const quotas = (...rows: string[]) => ({
  quotas: sheet("category,value,min,max", ...(rows.length > 0 ? rows : QUOTAS)),
});
const faultOf = (reading: Promise<unknown>) =>
  reading.then(
    () => expect.unreachable(),
    (error) => error,
  );
const notesOf = ({ reading }) => reading.notices.join("\n");

test.each([
  "feature,value,min,max",
  "category,feature,min,max",
  "category,name,min,max",
  "Category,Value,Minimum,Maximum",
])("quotas are read under the headings %s", async (headings) => {
  const { problem } = await read(people(), { panel: 3 }, { quotas: sheet(headings, ...QUOTAS) });
  expect(problem.categories.map(({ name, values }) => [name, ...values.map(Object.values)].join(" "))).toEqual([
    "Area 2,1,Town 2,1,Country",
    "Disability 1,1,Yes 2,2,No",
  ]);
  expect(problem.members.map(({ name }) => name)).toEqual(["V-1", "V-2", "V-3", "V-4", "V-5", "V-6"]);
  expect(JSON.stringify(problem)).not.toMatch(/Made-up|High/);
});

test.each([
  [
    people("V-7,x,,Twon,No", "V-8,x,,Twon,No"),
    quotas(),
    /Row 8, column D: "Twon" has no quota for "Area"\. The same goes for row 9\. Is it "Town"\?/,
  ],
  [people("V-7,x,,Islands,No"), quotas(), /"Islands" has no quota for "Area"\. The quotas have "Town" and "Country"/],
  [people("V-7,x,,,No"), quotas(), /Row 8, column D: there is no value for "Area"/],
  [people(), quotas("Aera,Town,1,2"), /There is no column "Aera"/],
  [
    people(),
    quotas(...QUOTAS, "area,TOWN,0,1"),
    /quotas\.csv.*Row 6, column B: "TOWN" already has a quota for "Area", in row 2/,
  ],
  [people(), quotas("Area,Town,3,2"), /Row 2, column C: the minimum of "Town", 3, is above its maximum, 2/],
  [people(), quotas("Area,Town,1.5,2"), /Row 2, column C: the minimum of "Town"/],
  [people(), quotas("Area,,1,2"), /Row 2, column B: the value is missing/],
  [people(), { quotas: sheet("category,value,min", "Area,Town,1") }, /No column is headed "max"/],
])("a fault is named with its place: %#", async (file, tables, message) => {
  expect((await faultOf(read(file, { panel: 3 }, tables))).message).toMatch(message);
});

test("a value in another case is the quota's, with a note", async () => {
  const result = await read(people("V-7,x,,TOWN,No"), { panel: 3 }, quotas());
  expect(result.problem.members[6].values).toEqual(["Town", "No"]);
  expect(notesOf(result)).toContain('"TOWN" is read as "Town"');
});

test("an address is a household whatever its case and punctuation, and an empty one is none", async () => {
  const more = ["V-7,x,1/12 Low St,Town,No", "V-8,x,11/2 Low St,Town,No"];
  const result = await read(people(...more), { panel: 3, householdColumn: ["Address"] }, quotas());
  expect(result.problem.members.map(({ household }) => household)).toEqual([1, 1, ...Array(6).fill(null)]);
  expect(notesOf(result)).toContain("Rows 6 and 7 have no address");
});

test("a private column that has quotas is pointed out, as it is published", async () => {
  const result = await read(people(), { panel: 3, personColumn: ["Name", "Area"] }, quotas());
  expect(notesOf(result)).toMatch(/The column "Area" .* is published/);
});

test("quotas that conflict are named, with the least change", async () => {
  const error = await faultOf(
    read(
      people(),
      { panel: 3 },
      quotas("Area,Town,0,3", "Area,Country,0,3", "Disability,Yes,3,3", "Disability,No,0,3"),
    ),
  );
  expect(error.code).toBe("quotas-conflict");
  expect(error.message.split("\n").map((line) => line.trim())).toEqual([
    "The quotas cannot be met.",
    "No panel of 3 from these volunteers can have this:",
    '- at least 3 with "Yes" for "Disability" (2 volunteers)',
    "This is the least change that allows a panel:",
    '- lower the minimum of "Yes" for "Disability" from 3 to 2',
  ]);
});

test("the least change keeps within min_flex", async () => {
  const flexible = (town: number, country: number) =>
    sheet("feature,value,min,max,min_flex,max_flex", `Area,Town,2,3,${town},3`, `Area,Country,2,3,${country},3`);
  expect((await faultOf(read(people(), { panel: 3 }, { quotas: flexible(2, 0) }))).message).toContain(
    'lower the minimum of "Country"',
  );
  expect((await faultOf(read(people(), { panel: 3 }, { quotas: flexible(0, 2) }))).message).toContain(
    'lower the minimum of "Town"',
  );
});

test.each([
  [["Area,Town,2,3", "Area,Country,2,3"], 'The minimums for "Area" add up to 4, for 3 seats.'],
  [["Area,Town,0,1", "Area,Country,0,1"], 'The maximums for "Area" add up to 2, for 3 seats.'],
  [["Area,Town,7,9", "Area,Country,0,1"], 'lower the minimum of "Town" for "Area" from 7 to 3'],
])("the quotas %s do not add up", async (rows, message) => {
  expect((await faultOf(read(people(), { panel: 3 }, quotas(...rows)))).message).toContain(message);
});

test("too few addresses are refused", async () => {
  const { message } = await faultOf(read(people(), { panel: 6, householdColumn: ["Address"] }));
  expect(message).toContain("A panel of 6 cannot be drawn from 6 volunteers at 5 addresses.");
});

test("people who fit on no panel are named", async () => {
  const result = await read(people(), { panel: 3 }, quotas("Disability,Yes,0,0", "Disability,No,0,3"));
  expect(notesOf(result)).toContain(
    '2 volunteers fit on no panel that keeps the quotas, whatever the list: "V-1" and "V-6"',
  );
});

test("a hidden category is published under neutral names, and changes no panel", async () => {
  const [plain, hidden] = [
    await read(people(), { panel: 3 }, quotas()),
    await read(people(), { panel: 3, hideCategory: ["disability"] }, quotas()),
  ];
  expect(JSON.stringify(hidden.problem)).not.toMatch(/Disability|Yes|No/);
  expect(hidden.problem.members[0].values).toEqual(["Town", "Value 2"]);
  expect(hidden.problem.panels).toEqual(plain.problem.panels);
  expect(notesOf(hidden)).toContain(
    '"Disability" is published as Hidden category 1, with "No" as Value 1 and "Yes" as Value 2',
  );
  expect(notesOf(plain)).toMatch(/2 of the 6 rows are unlike any other.*--hide-category/);
  expect((await faultOf(read(people(), { panel: 3, hideCategory: ["Age"] }, quotas()))).code).toBe("no-such-category");
});

test("sealing keeps the previewed panels, of the same people", async () => {
  const { problem, people: holders } = await read(
    people(),
    { panel: 3, personColumn: ["Name"], householdColumn: ["Address"] },
    quotas(),
  );
  expect(holders.list[0].details).toBe("Made-up one");
  const order = [4, 1, 5, 3, 0, 2];
  const sealed = panel.parse(
    panelInput.sealed(
      problem,
      order.map((index, at) => ({ index, name: `N-${at}`, seal: sha256(`${at}`) })),
    ),
  );
  const spelled = ({ panels }, original = (index) => index) =>
    panels.map(({ members, tickets }) => `${members.map(original).sort()} ${tickets}`).sort();
  expect(spelled(sealed, (index) => order[index])).toEqual(spelled(problem));
  expect(sealed.members.map(({ household }) => household)).toEqual([null, 1, null, null, 1, null]);
});

test.each([
  [sheet("V-1,V-3,V-4", "V-6,V-2,V-5", "v-4,V-1,V-3"), [2, 1]],
  [sheet("Panels for 2027", "", "panel,tickets,a,b,c", "1,7,V-1,V-3,V-4", "2,3,V-6,V-2,V-5"), [7, 3]],
  [sheet("a,b,c,probability", "V-1,V-3,V-4,0.25", "V-6,V-2,V-5,75%", "V-6,V-2,V-4,0"), [250_000_000, 750_000_000]],
])("a list from another tool is taken as it is: %#", async (panels, tickets) => {
  const { problem } = await read(people(), { panel: 3 }, { ...quotas(), panels });
  expect(problem.panels).toEqual([
    { members: [0, 2, 3], tickets: tickets[0] },
    { members: [1, 4, 5], tickets: tickets[1] },
  ]);
});

test.each([
  ["V-1,V-3,V-9", 'Row 2, column C: "V-9" is not among the volunteers'],
  ["V-1,V-3,V-3", '"V-3" is on that panel twice'],
  ["V-1,V-3", "Row 2 has 2 members; the size is 3"],
  ["V-1,V-3,V-6", 'Row 2 has 2 members with "Yes" for "Disability"; the quota is 1 to 1'],
  ["V-1,V-2,V-4", '"V-1" and "V-2", who are of one household'],
])("another tool's panel %s is refused", async (row, message) => {
  const reading = read(
    people(),
    { panel: 3, householdColumn: ["Address"] },
    { ...quotas(), panels: sheet("V-1,V-3,V-4", row) },
  );
  expect((await faultOf(reading)).message).toContain(message);
});

test("replacements are drawn for what is left of the quotas, without the seated and their households", async () => {
  const results = ["selected", "no", "no", "selected", "no", "no"];
  const file = sheet("id,Name,Address,Area,Disability,result", ...ROWS.map((row, at) => `${row},${results[at]}`));
  const options = { panel: 3, householdColumn: ["Address"], seated: "result=Selected" };
  const { problem } = await read(file, { ...options, exclude: ["V-4"] }, quotas());
  expect([problem.size, ...problem.members.map(({ name }) => name)]).toEqual([2, "V-3", "V-5", "V-6"]);
  expect(
    problem.categories.flatMap(({ values }) => values.map(({ minimum, maximum }) => `${minimum}-${maximum}`)),
  ).toEqual(["0-1", "1-2", "0-0", "2-2"]);
  expect(chances(problem)).toEqual([1, 1, 0]);
  expect((await faultOf(read(file, { ...options, panel: 2 }, quotas()))).code).toBe("no-seat-left");
  expect((await faultOf(read(file, { ...options, seated: "result=yes" }, quotas()))).code).toBe("nobody-seated");
  expect((await faultOf(read(file, { ...options, seated: "result" }, quotas()))).message).toContain(
    "a column and a value",
  );
});
