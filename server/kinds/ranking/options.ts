import type { OptionSpecs } from "../../tables/options.ts";

export interface RankingOptions {
  readonly winners?: number;
  readonly tierColumn?: string;
  readonly weightColumn?: string;
}

export const RANKING_OPTIONS: OptionSpecs<RankingOptions> = {
  winners: {
    type: "whole",
    least: 1,
    isProminent: true,
    help: "rank applicants, of whom this many win",
    label: "Number of places",
    hint: "Everybody else goes on a waiting list, in the order drawn.",
  },
  tierColumn: {
    type: "column",
    help: "the column of priority tiers; tier 1 is served first",
    label: "Column of priority tiers",
  },
  weightColumn: {
    type: "column",
    help: "the column of each applicant's number of tickets",
    label: "Column of tickets",
  },
};
