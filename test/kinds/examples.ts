import { readProblem } from "../../server/kinds/read-problem.ts";

/**
 * One small draw of each kind, as an office would give it: its sheet, its options, and any further tables. Every test in
 * this folder runs on all of them. An example should use each of its kind's fields that holds a name.
 */

const sheet = (...rows: string[]) => `${rows.join("\n")}\n`;

export const EXAMPLES = {
  apportionment: {
    sheet: sheet("Ward,Population", "North,3100", "South,2400", "East,1700", "West,900"),
    options: { seats: 10 },
  },
  ranking: {
    sheet: sheet("Number,Tickets", "A-101,1", "A-102,2", "A-103,1", "A-104,3", "A-105,1"),
    options: { winners: 2, nameColumn: "Number", weightColumn: "Tickets" },
  },
  placement: {
    sheet: sheet(
      "Number,Grade,Sibling,Low income,Family",
      "A-101,K,yes,no,",
      "A-102,K,no,yes,F1",
      "A-103,K,no,no,F1",
      "A-104,First,no,yes,F1",
      "A-105,First,yes,no,",
      "A-106,K,no,yes,",
    ),
    options: {
      places: ["First=1", "K=3"],
      nameColumn: "Number",
      poolColumn: "Grade",
      priority: ["Sibling"],
      reserve: ["Low income:30%"],
      familyColumn: "Family",
      siblingPriority: 1,
    },
  },
  panel: {
    sheet: sheet(
      "Number,Area,Address",
      "V-101,Town,1 High Street",
      "V-102,Town,1 High Street",
      "V-103,Town,2 High Street",
      "V-104,Country,Hill Farm",
      "V-105,Country,Low Farm",
    ),
    options: { panel: 3, nameColumn: "Number", householdColumn: ["Address"] },
    tables: { quotas: sheet("category,value,min,max", "Area,Town,1,2", "Area,Country,1,2") },
  },
  shares: {
    sheet: sheet(
      "Town,Region,District,Population",
      "Ashby,North,Dales,3100",
      "Brook,North,Moors,2400",
      "Crewe,South,Downs,1700",
      "Dunn,South,Downs,900",
      "Esk,North,Dales,650",
    ),
    options: { seats: 10, minimum: 1, maximum: 3, nameColumn: "Town", groupColumn: ["Region", "District"] },
  },
};

export async function problemOfExample(kind: string) {
  const { sheet, options, tables = {} } = EXAMPLES[kind];
  const files = Object.entries(tables).map(([option, text]) => [
    option,
    { name: `${option}.csv`, bytes: Buffer.from(text) },
  ]);
  return (await readProblem(Buffer.from(sheet), options, { tables: Object.fromEntries(files) })).problem;
}
