import type { Rule } from "../../../shared/kinds/apportionment/expected.ts";
import type { OptionChoice, OptionSpecs } from "../../tables/options.ts";

/** The options of any table of units with populations. */
export interface UnitOptions {
  readonly minimum?: number;
  readonly populationColumn?: string;
  readonly minimumColumn?: string;
  readonly addUp?: boolean;
  /** Such as "5%". */
  readonly threshold?: string;
  readonly exempt?: readonly string[];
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
  addUp: {
    type: "switch",
    help: "sum the rows of each name, as in returns with a row for each district and party",
    label: "Add up the rows of each name",
    hint: "For election returns with a row for each district and party.",
  },
  threshold: {
    type: "text",
    placeholder: "share",
    help: 'leave out those with less than this share of the votes, such as 5%, or than "20000 votes"',
    label: "Threshold",
    hint: "Such as 5%. Those with less than this share of the votes are left out.",
  },
  exempt: {
    type: "text",
    isRepeated: true,
    placeholder: "name",
    help: "a name that the threshold does not apply to; may be repeated",
    label: "Exempt from the threshold",
    hint: "Such as a national minority's party. One name to a line.",
  },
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
