import type { Rule } from "../../../shared/kinds/apportionment/expected.ts";
import type { OptionChoice, OptionSpecs } from "../../tables/options.ts";

/** The options of any table of units with populations. */
export interface UnitOptions {
  readonly minimum?: number;
  readonly populationColumn?: string;
  readonly minimumColumn?: string;
}

export interface ApportionmentOptions extends UnitOptions {
  readonly seats?: number;
  readonly rule?: Rule;
}

export const UNIT_OPTIONS: OptionSpecs<UnitOptions> = {
  minimum: {
    type: "whole",
    isProminent: true,
    help: "the seats that every unit is sure of (default: 0)",
    label: "Minimum for every unit",
    hint: "Optional. Seats that a unit gets however small it is.",
  },
  populationColumn: { type: "column", help: "the column of populations", label: "Column of populations" },
  minimumColumn: { type: "column", help: "the column of each unit's own minimum", label: "Column of minimums" },
};

const RULE_CHOICES: readonly (OptionChoice & { value: Rule })[] = [
  {
    value: "keep-quota",
    label: "keep-quota: nobody gets less than its share rounded down",
    hint: "The usual choice. The minimums are paid for out of the other units' chances of an extra seat.",
  },
  {
    value: "equal",
    label: "equal: all other units give up the same proportion",
    hint: "A large unit may then get less than its share rounded down. The next step shows who, and how likely.",
  },
  {
    value: "scaled",
    label: "scaled: every chance of an extra seat shrinks by the same proportion",
    hint: "Nobody gets less than its share rounded down.",
  },
];

export const APPORTIONMENT_OPTIONS: OptionSpecs<ApportionmentOptions> = {
  seats: {
    type: "whole",
    least: 1,
    isProminent: true,
    help: "share this many seats by population",
    label: "Number of seats",
  },
  ...UNIT_OPTIONS,
  rule: {
    type: "text",
    placeholder: "rule",
    choices: RULE_CHOICES,
    help: "who pays for the minimums (default: keep-quota)",
    label: "Rule for minimums",
    hint: "It matters only if a unit's exact share is below its minimum.",
  },
};
