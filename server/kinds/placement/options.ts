import type { Families } from "../../../shared/kinds/placement/problem.ts";
import { quote } from "../../../shared/text.ts";
import { UsageError } from "../../faults.ts";
import { phrase, setting } from "../../phrase.ts";
import { given, type OptionSpecs } from "../../tables/options.ts";
import { PERSON_OPTIONS, type PersonOptions } from "../people.ts";
import { RANKING_OPTIONS, type RankingOptions } from "../ranking/options.ts";
import {
  isPlacesFile,
  parseCondition,
  parsePlaces,
  parseReserve,
  type Rounding,
  splitReserve,
} from "./option-values.ts";

export interface PlacementOptions extends RankingOptions, PersonOptions {
  /** Each is N, POOL=N or the name of a file. */
  readonly places?: readonly string[];
  readonly poolColumn?: string;
  readonly choiceColumn?: readonly string[];
  readonly rankColumn?: string;
  /** Each is COLUMN or COLUMN=VALUE, the best first. */
  readonly priority?: readonly string[];
  readonly priorityName?: readonly string[];
  /** Each is a condition as for a priority, then :N or :N%. */
  readonly reserve?: readonly string[];
  readonly reserveName?: readonly string[];
  readonly hidePriorities?: boolean;
  readonly reserveRounding?: Rounding;
  readonly reserveLast?: boolean;
  readonly freshNumbers?: boolean;
  readonly familyColumn?: string;
  readonly familyTickets?: Families["tickets"];
  readonly lastPlace?: Families["lastPlace"];
  readonly siblingPriority?: number;
}

export const PLACEMENT_OPTIONS: OptionSpecs<PlacementOptions> = {
  places: {
    type: "table",
    isRepeated: true,
    isProminent: true,
    isFile: isPlacesFile,
    placeholder: "places",
    help: "place applicants: a number; POOL=N, repeated in drawing order; or a file of pools and places",
    label: "Places",
    hint: "A number, or a line such as Kindergarten=20 for each grade or school, in the order in which they are drawn.",
  },
  poolColumn: {
    type: "column",
    isProminent: true,
    help: "the column of the pool, such as a grade, that each row applies to",
    label: "Column of the grade, school or other pool",
    hint: "What each applicant is applying for.",
  },
  choiceColumn: {
    type: "column",
    isRepeated: true,
    help: "a column of ranked choices; repeat it, with the first choice first",
    label: "Columns of ranked choices",
    hint: "Where applicants rank several schools: the column of first choices, then that of second choices, and so on.",
  },
  rankColumn: {
    type: "column",
    help: "the column that ranks an applicant's choices, where each has a row of its own",
    label: "Column of ranks",
    hint: "Where the file has a row for each choice: the column with 1 for a first choice, 2 for a second, and so on.",
  },
  priority: {
    type: "column",
    isRepeated: true,
    isProminent: true,
    placeholder: "column[=value]",
    columnIn: (text) => parseCondition(text).column,
    help: "who goes first: those with a yes, or the value, in a column; repeat it, best first. The value @pool means that the cell names the pool",
    label: "Who goes first",
    hint: "One group to a line, the best first: a column of yes and no, such as Sibling, or a column and a value, such as Zone=North.",
  },
  priorityName: {
    type: "text",
    isRepeated: true,
    placeholder: "name",
    help: "what the public sees each priority called, in the same order; by default, its column's heading",
    label: "Public names of the priorities",
    hint: "Optional. One to a line, in the same order. Otherwise each is named after its column.",
  },
  reserve: {
    type: "column",
    isRepeated: true,
    placeholder: "column[=value]:n[%]",
    columnIn: (text) => parseCondition(splitReserve(text)[0]).column,
    help: "reserve so many places of each pool for those who match, as for a priority; may be repeated",
    label: "Reserved places",
    hint: "One group to a line, with its share of each pool: Low income:20%, or Staff=Teacher:3.",
  },
  reserveName: {
    type: "text",
    isRepeated: true,
    placeholder: "name",
    help: "what the public sees each reserved group called, in the same order",
    label: "Public names of the reserved groups",
    hint: "Optional. One to a line, in the same order. Otherwise each is named after its column.",
  },
  hidePriorities: {
    type: "switch",
    help: 'publish priorities and reserved groups under neutral names, such as "Priority 1"',
    label: "Publish neutral names for the priorities",
    hint: "The public list then says “Priority 1”. Each person's own letter says what theirs stands for.",
  },
  reserveRounding: {
    type: "text",
    placeholder: "way",
    choices: [
      { value: "nearest", label: "To the nearest place", hint: "A half goes up." },
      { value: "up", label: "Up", hint: "For a rule that says “at least”." },
      { value: "down", label: "Down", hint: "For a rule that says “up to”." },
    ],
    help: "how a reserved percentage is rounded; nearest by default",
    label: "Round reserved percentages",
  },
  reserveLast: {
    type: "switch",
    help: "fill the open places before the reserved ones",
    label: "Fill the open places before the reserved ones",
    hint: "The reserved places then come on top of those that the group wins anyway.",
  },
  freshNumbers: {
    type: "switch",
    help: "draw new lottery numbers for each pool, in place of one number for each applicant",
    label: "Draw new lottery numbers for each pool",
  },
  familyColumn: {
    type: "column",
    isProminent: true,
    help: "the column in which members of one family or party have the same value",
    label: "Column of families",
    hint: "Brothers and sisters have the same value in it, such as a family number. The value itself is not published.",
  },
  familyTickets: {
    type: "text",
    placeholder: "how-many",
    choices: [
      { value: "each", label: "One for each member", hint: "Twins have two chances of being drawn together." },
      { value: "one", label: "One for the whole family", hint: "Twins have the same chance as an only child." },
    ],
    help: "a lottery number for each member of a family, which is the default, or one between them",
    label: "Lottery numbers for a family",
  },
  lastPlace: {
    type: "text",
    placeholder: "rule",
    choices: [
      { value: "split", label: "Place as many as fit", hint: "The others go to the head of the waiting list." },
      { value: "skip", label: "Pass over them all", hint: "The places go to the next who fit." },
      { value: "overfill", label: "Place them all", hint: "The pool then has more than its number of places." },
      { value: "apart", label: "Never take them together", hint: "Each twin waits for their own turn." },
    ],
    help: "what happens to a family that does not fit in the places left; split by default",
    label: "If twins are drawn for the last place",
  },
  siblingPriority: {
    type: "whole",
    least: 1,
    help: "when somebody gets a place, lift the rest of their family to this priority; 1 is the first",
    label: "Priority that brothers and sisters are lifted to",
    hint: "When a child gets a place, the rest of the family move up to this priority. 1 is the first in your list. Leave it empty for no lift.",
  },
  ...RANKING_OPTIONS,
  ...PERSON_OPTIONS,
};

type Name = keyof PlacementOptions;

/** Each of the options on the left means nothing without the one on the right. */
const NEEDS: [readonly Name[], Name][] = [
  [["familyTickets", "lastPlace", "siblingPriority"], "familyColumn"],
  [["reserveName", "reserveRounding", "reserveLast"], "reserve"],
  [["priorityName"], "priority"],
];

const NO_FAMILIES = "Families cannot be kept together where applicants rank their choices.";
const CONFLICTS: [Name, Name, why: string][] = [
  ["places", "winners", "Both say how many places there are."],
  ["choiceColumn", "poolColumn", "The choices already name the pools."],
  ["choiceColumn", "rankColumn", "A file has either a column for each choice or a row for each."],
  ["priority", "tierColumn", "Both say who goes first."],
  ["familyColumn", "choiceColumn", NO_FAMILIES],
  ["familyColumn", "rankColumn", NO_FAMILIES],
];

function checkPlaces(options: PlacementOptions): void {
  const { places = [], winners } = options;
  if (places.length === 0 && winners === undefined) {
    throw new UsageError(
      phrase`Say how many places there are, with ${setting("places", "POOL=N")} for each pool, or ${setting("places", "FILE")}.`,
    );
  }
  const typed = places.filter((text) => !isPlacesFile(text)).map(parsePlaces);
  if (places.length > 1 && typed.some(({ name }) => name === null)) {
    throw new UsageError(phrase`With several pools, each ${setting("places")} needs a name, as in Kindergarten=20.`);
  }
}

function checkSiblingPriority({ siblingPriority, priority = [], tierColumn }: PlacementOptions): void {
  if (siblingPriority === undefined || tierColumn !== undefined || priority.length === 0) return;
  if (siblingPriority <= priority.length) return;
  throw new UsageError(
    phrase`${setting("siblingPriority", siblingPriority)} would lift nobody, as the last of the priorities is number ${priority.length}.`,
  );
}

export function checkPlacementOptions(options: PlacementOptions): void {
  const isGiven = (name: Name): boolean => given(options, [name]).length > 0;
  for (const [one, other, why] of CONFLICTS) {
    if (isGiven(one) && isGiven(other)) {
      throw new UsageError(phrase`${setting(one)} cannot be used with ${setting(other)}.`, why);
    }
  }
  for (const [names, needed] of NEEDS) {
    // A form sends the first of a list of choices even when the question does not arise.
    const name = names.find((each) => isGiven(each) && options[each] !== PLACEMENT_OPTIONS[each].choices?.[0]?.value);
    if (name && !isGiven(needed)) throw new UsageError(phrase`${setting(name)} needs ${setting(needed)}.`);
  }
  for (const option of ["priority", "reserve"] as const) {
    const [groups = [], names = []] = [options[option], options[`${option}Name`]];
    const extra = names[groups.length];
    if (extra !== undefined) {
      throw new UsageError(phrase`${setting(`${option}Name`, quote(extra))} has no ${setting(option)} to name.`);
    }
  }
  checkPlaces(options);
  checkSiblingPriority(options);
  for (const text of options.reserve ?? []) parseReserve(text);
}
