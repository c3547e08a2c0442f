import type { ApportionmentProblem } from "../../../shared/kinds/apportionment/expected.ts";
import { phrase, setting } from "../../phrase.ts";
import { type KindInput, namesIn } from "../input.ts";
import { APPORTIONMENT_OPTIONS, type ApportionmentOptions } from "./options.ts";
import { MAXIMUM_COLUMN, readMinimums, readUnits, unitsForm } from "./units.ts";

export const apportionmentInput: KindInput<ApportionmentProblem, ApportionmentOptions> = {
  purpose: "sharing seats",
  usage: phrase`${setting("seats", "N")} to share seats by population`,
  labels: { rows: "Units", total: "Total" },
  options: APPORTIONMENT_OPTIONS,
  chosenBy: [["seats"]],

  async read(input) {
    const { options } = input;
    const table = await input.table(unitsForm(options, [MAXIMUM_COLUMN]));
    const rows = readUnits(table, options);
    const minimums = readMinimums(table, rows, options);
    const units = rows.map(({ name, size }, at) => ({ minimum: minimums[at] as number, name, population: size ?? 0 }));
    const rule = options.rule ?? "keep-quota";
    return { problem: { kind: "apportionment", rule, seats: options.seats as number, units }, rows };
  },

  publicNames: ({ units }) => [{ field: "units", names: namesIn(units), isOfPeople: false, mayBeCodes: true }],

  total: ({ units }) => units.reduce((sum, { population }) => sum + BigInt(population), 0n),

  stated: ({ seats, rule, units }) => ({ seats: [seats], rule: [rule], minimum: units.map(({ minimum }) => minimum) }),

  remedies: {
    infeasible: phrase`Use ${setting("rule", "equal")}, which keeps the minimums and lets a large unit fall below its lower quota.`,
  },
};
