import { MAX_LEVELS } from "../../../shared/kinds/shares/rules.ts";
import { UsageError } from "../../faults.ts";
import { type Phrase, phrase, setting } from "../../phrase.ts";
import { given, type OptionSpecs } from "../../tables/options.ts";
import { APPORTIONMENT_OPTIONS, UNIT_OPTIONS, type UnitOptions } from "../apportionment/options.ts";
import { PERSON_OPTIONS, type PersonOptions } from "../people.ts";

export interface SharesOptions extends UnitOptions, PersonOptions {
  readonly seats?: number;
  readonly maximum?: number;
  readonly maximumColumn?: string;
  readonly groupColumn?: readonly string[];
  readonly sample?: number;
  readonly chanceColumn?: string;
}

export const SHARES_OPTIONS: OptionSpecs<SharesOptions> = {
  seats: APPORTIONMENT_OPTIONS.seats,
  sample: {
    type: "whole",
    least: 1,
    isProminent: true,
    help: "select this many different rows: with equal chances, by --population-column or by --chance-column",
    label: "Number to select",
    hint: "Every row has the same chance, unless you name a column of populations or a column of chances.",
  },
  ...UNIT_OPTIONS,
  maximum: {
    type: "whole",
    least: 1,
    isProminent: true,
    help: "the most seats that any unit may get",
    label: "Maximum for every unit",
    hint: "Optional. Seats that a unit cannot exceed however large it is.",
  },
  maximumColumn: { type: "column", help: "the column of each unit's own maximum", label: "Column of maximums" },
  groupColumn: {
    type: "column",
    isRepeated: true,
    isProminent: true,
    help: `a column of groups, such as regions, which each keep their share; up to ${MAX_LEVELS}, widest first`,
    label: "Columns of groups",
    hint: "Optional. Such as province and then district, one to a line, widest first. Every group gets its own share, rounded down or up.",
  },
  chanceColumn: {
    type: "column",
    isProminent: true,
    help: "the column of each row's chance of being selected, such as 0.25, 25% or 1/4",
    label: "Column of chances",
    hint: "Optional. Chances such as 0.25, 25% or 1/4, which add up to the number to select.",
  },
  ...PERSON_OPTIONS,
};

/** Refuses any of the `others` beside `option`. */
function refuseBeside(options: SharesOptions, option: string, others: readonly string[], why: string | Phrase): void {
  const [other] = given(options, [option]).length > 0 ? given(options, others) : [];
  if (other) throw new UsageError(phrase`${setting(other)} cannot go with ${setting(option)}.`, why);
}

export function checkSharesOptions(options: SharesOptions): void {
  const { groupColumn = [], maximum, minimum = 0 } = options;
  const once = "In a sample, each row is selected once or not at all.";
  refuseBeside(options, "sample", ["seats", "minimum", "maximum", "maximumColumn"], once);
  const forSample = phrase`It is for selecting rows, with ${setting("sample", "N")}.`;
  refuseBeside(options, "seats", ["chanceColumn", "personColumn"], forSample);
  const stated = "The chances are taken as they are given. A chance of 1 is certain.";
  refuseBeside(options, "chanceColumn", ["populationColumn", "minimumColumn"], stated);
  if (options.populationColumn === undefined || options.personColumn?.length) {
    const needs = phrase`In a sample, it is for rows that are named in public and have a ${setting("populationColumn")}.`;
    refuseBeside(options, "sample", ["addUp", "threshold", "exempt"], needs);
  }
  if (groupColumn.length > MAX_LEVELS) {
    throw new UsageError(
      phrase`${setting("groupColumn")} names ${groupColumn.length} columns, but there can be at most ${MAX_LEVELS} levels of groups.`,
    );
  }
  if (maximum !== undefined && maximum < minimum) {
    throw new UsageError(phrase`${setting("maximum", maximum)} is below ${setting("minimum", minimum)}.`);
  }
}
