import {
  expectedShares,
  type SharesProblem,
  type SharesUnit,
  totalSize,
} from "../../../shared/kinds/shares/expected.ts";
import { isSample, seatLimits } from "../../../shared/kinds/shares/rules.ts";
import { shareAt } from "../../../shared/lottery/fraction.ts";
import { grouped } from "../../../shared/text.ts";
import { hasGivenChances } from "../../../verifier/kinds/shares/odds.ts";
import { percent } from "../../../verifier/wording/figures.ts";
import { phrase, setting } from "../../phrase.ts";
import { type KindInput, namesIn } from "../input.ts";
import { checkSharesOptions, SHARES_OPTIONS, type SharesOptions } from "./options.ts";
import { isPopulation } from "./places.ts";
import { readSample, readSeats } from "./read.ts";

export const sharesInput: KindInput<SharesProblem, SharesOptions> = {
  purpose: "samples or seats within limits",
  usage: phrase`${setting("sample", "N")} to select some of the rows`,
  labels: { rows: "Units", total: "Total" },
  options: SHARES_OPTIONS,
  chosenBy: [["sample"], ["seats", "maximum"], ["seats", "maximumColumn"], ["seats", "groupColumn"]],
  checkOptions: checkSharesOptions,

  read(input) {
    const { sample, seats } = input.options;
    return sample === undefined ? readSeats(input, seats as number) : readSample(input, sample);
  },

  publicNames: (problem) => [
    { field: "units", names: namesIn(problem.units), isOfPeople: isSample(problem) && !isPopulation(problem.measure) },
    { field: "groups", names: [...new Set(problem.units.flatMap(({ groups }) => groups))], isOfPeople: false },
    { field: "measure", names: [problem.measure], isOfPeople: false },
  ],

  total: ({ units }) => totalSize(units),

  stated: (problem) => ({
    seats: [problem.seats],
    sample: [isSample(problem) ? problem.seats : "none"],
    minimum: problem.units.map(({ minimum }) => minimum),
    maximum: problem.units.map(({ maximum }) => maximum ?? "none"),
  }),

  remark({ seats, units }, findings) {
    const { fewest, most } = seatLimits(units);
    if (fewest !== BigInt(seats) && most !== BigInt(seats)) return;
    findings.notice("nothing-to-draw", "The figures allow only one result, so the draw decides nothing.");
  },

  sealed: (problem, rows) => ({
    ...problem,
    units: rows.map(({ index, name, seal }) => ({ ...(problem.units[index] as SharesUnit), name, seal })),
  }),

  traits(problem) {
    const { measure, units } = problem;
    const expected = hasGivenChances(problem) ? expectedShares(problem) : null;
    const differs = (field: "size" | "minimum"): boolean => units.some((unit) => unit[field] !== units[0]?.[field]);
    const [hasSizes, hasMinimums] = [differs("size"), differs("minimum")];
    return units.map(({ groups, minimum, size }, index) =>
      [
        ...groups,
        ...(hasSizes
          ? [expected ? `a chance of ${percent(shareAt(expected, index))}` : `${measure}: ${grouped(size)}`]
          : []),
        ...(hasMinimums && !expected && minimum > 0 ? ["certain to be selected"] : []),
      ].join(", "),
    );
  },
};
