import type { OptionSpecs } from "../../tables/options.ts";
import { PERSON_OPTIONS, type PersonOptions } from "../people.ts";

export interface PanelOptions extends PersonOptions {
  readonly panel?: number;
  readonly quotas?: string;
  readonly householdColumn?: readonly string[];
  readonly hideCategory?: readonly string[];
  /** COLUMN=VALUE. */
  readonly seated?: string;
  readonly panels?: string;
  readonly timeLimit?: number;
}

export const DEFAULT_SECONDS = 300;

export const PANEL_OPTIONS: OptionSpecs<PanelOptions> = {
  panel: {
    type: "whole",
    least: 1,
    isProminent: true,
    help: "draw a panel of this many volunteers, such as a citizens' assembly",
    label: "Seats on the panel",
  },
  quotas: {
    type: "table",
    isProminent: true,
    help: "the panel's quotas: a category, a value, a minimum and a maximum in each row",
    label: "File of quotas",
    hint: "Four columns, headed category, value, min and max. A row might read: Age, 16-29, 5, 7. Each category is a column in the file of volunteers.",
  },
  ...PERSON_OPTIONS,
  householdColumn: {
    type: "column",
    isRepeated: true,
    help: "a column of the address, so that a panel has one person from it at most; may be repeated",
    label: "Columns of the address",
    hint: "Such as the street and the postcode. The panel then has at most one person from an address. Addresses are never published.",
  },
  hideCategory: {
    type: "text",
    isRepeated: true,
    placeholder: "category",
    help: "publish this category and its values under neutral names; may be repeated",
    label: "Categories to hide",
    hint: "For sensitive ones, such as ethnicity or disability, one to a line. Their quotas still hold, but are published under neutral names.",
  },
  seated: {
    type: "column",
    placeholder: "column=value",
    help: "to draw replacements: such rows keep their seats, and only the other seats are drawn",
    label: "People who already have a seat",
    hint: "Upload the first draw's table of results, with the same seats and quotas as before, and give result=selected here. Choose its column “number” for the public numbers. Only the empty seats are then drawn.",
    columnIn: (condition) => condition.split("=", 1)[0] as string,
  },
  panels: {
    type: "table",
    help: "take the list of panels from another tool: the identifiers of one panel in each row",
    label: "List of panels from another tool",
    hint: "Leave this out, and Allot makes the fairest list itself.",
  },
  timeLimit: {
    type: "whole",
    least: 1,
    placeholder: "seconds",
    help: `the longest that the search for the fairest list may take (default ${DEFAULT_SECONDS})`,
    label: "Time limit, in seconds",
    hint: `For finding the fairest list. Most take a few seconds. The limit is ${DEFAULT_SECONDS} if you leave this empty.`,
  },
};
