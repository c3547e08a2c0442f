import type { ProblemOptions } from "../kinds/registry.ts";

/** The examples that `allot demo` can run. Their files are in docs/examples. */

export interface Demo {
  /** For `--help`. */
  readonly about: string;
  readonly id: string;
  readonly title: string;
  readonly file: string;
  readonly options: ProblemOptions;
  /** The further files, by option. */
  readonly tables?: Readonly<Record<string, string>>;
  /** Finishes the sentence "The ledger logs …, and the cards." */
  readonly logged: string;
  /** Finishes the sentence "The seed gives …". */
  readonly drawn: string;
  /** How many of the result's rows to print, if not all. */
  readonly rowsShown?: number;
}

/** The first is the default. */
export const DEMOS: Readonly<Record<string, Demo>> = {
  house: {
    about: "the seats of the US House, on the 2020 census",
    id: "us-house-2020",
    title: "US House seats on the 2020 census (demonstration)",
    file: "us-house-2020.csv",
    options: { seats: 435, minimum: 1 },
    logged: "435 seats, 50 states, a minimum of 1",
    drawn: "the seats",
  },
  school: {
    about: "a school's six grades, with priorities and families, from made-up applications",
    id: "school",
    title: "School places (demonstration)",
    file: "placements/school.csv",
    options: {
      poolColumn: "Grade",
      priority: ["Sibling", "Staff child", "In district"],
      familyColumn: "Family",
      siblingPriority: 1,
    },
    tables: { places: "placements/school-places.csv" },
    logged: "150 applicants by number, 51 places in six grades, the priorities and families",
    drawn: "the lottery numbers, and so each grade's list and waiting list",
    rowsShown: 24,
  },
  assembly: {
    about: "a citizens' assembly of 30, from made-up volunteers",
    id: "assembly",
    title: "A citizens' assembly of 30 (demonstration)",
    file: "assembly/volunteers.csv",
    options: { panel: 30, personColumn: ["Name"], householdColumn: ["Address"], hideCategory: ["Disability"] },
    tables: { quotas: "assembly/quotas.csv" },
    logged: "240 volunteers by number, the quotas, the fairest list of panels",
    drawn: "one panel of the list",
    rowsShown: 30,
  },
};
