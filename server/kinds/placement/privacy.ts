import type { PlacementProblem } from "../../../shared/kinds/placement/problem.ts";
import { counted, listed, quote } from "../../../shared/text.ts";
import { phrase, setting } from "../../phrase.ts";
import type { Findings } from "../../tables/findings.ts";
import { wordsOf } from "../../tables/words.ts";
import { splitReserve } from "./option-values.ts";
import type { PlacementOptions } from "./options.ts";

/** The names of priorities and reserved groups are published beside each applicant's number. They can be made neutral. */

export const THE_REST = "Everyone else";

/** With `hidePriorities`, each group that the official has not named gets a neutral name. */
export function withNeutralNames<Options extends PlacementOptions>(options: Options): Options {
  if (!options.hidePriorities) return options;
  const { priority = [], priorityName = [], reserve = [], reserveName = [] } = options;
  return {
    ...options,
    priorityName: priority.map((_, at) => priorityName[at] || `Priority ${at + 1}`),
    reserveName: reserve.map((_, at) => reserveName[at] || `Reserved group ${at + 1}`),
  };
}

/** What each neutral name stands for. */
export function meaningsOf(options: PlacementOptions): Map<string, string> {
  const { priority = [], priorityName = [], reserve = [], reserveName = [] } = withNeutralNames(options);
  const inWords = (condition = ""): string => condition.replace(/=\s*@pool$/i, "").replace("=", ": ");
  const pairs = [
    ...priorityName.map((name, at) => [name, inWords(priority[at])] as const),
    ...reserveName.map((name, at) => [name, inWords(splitReserve(reserve[at] ?? "")[0])] as const),
  ];
  return new Map(pairs.filter(([name]) => NEUTRAL.test(name)));
}

const NEUTRAL = /^(?:Priority|Reserved group) \d+$/;
/** A priority that fewer than this have in a pool narrows down who they are. */
const FEW = 5;
const SENSITIVE =
  /^(?:foster\w*|looked|adopted|homeless\w*|income|poverty|lunch|meals|frl|fsm|snap|welfare|benefits|disab\w+|disadvantaged|iep|ehcp|needs|medical|health|refugee|asylum|migrant|race|ethnic\w*|religio\w+|faith|bapti[sz]ed|victim)$/;

export function offerNeutralNames({ applicants, pools, tiers }: PlacementProblem, findings: Findings): void {
  const counts = new Map<string, { pool: string; name: string; count: number }>();
  for (const { choices } of applicants) {
    for (const { pool, tier } of choices) {
      const name = tiers[tier - 1];
      if (name === undefined || name === THE_REST || NEUTRAL.test(name)) continue;
      const group = counts.get(`${tier} ${pool}`) ?? { pool, name, count: 0 };
      counts.set(`${tier} ${pool}`, group);
      group.count++;
    }
  }
  const [rare] = [...counts.values()].filter(({ count }) => count < FEW).sort((one, other) => one.count - other.count);
  const reserved = pools.filter(({ spill }) => spill !== null).map(({ name }) => name);
  const telling = [...tiers, ...reserved].filter((name) => wordsOf(name).some((word) => SENSITIVE.test(word)));
  if (!rare && telling.length === 0) return;
  const where = rare && pools.length > 1 ? ` for ${quote(rare.pool)}` : "";
  const why =
    telling.length > 0 || !rare
      ? `${listed(telling.map(quote), 3)} would be published for good beside each number that has it.`
      : `Only ${counted(rare.count, "applicant")}${where} ${rare.count === 1 ? "has" : "have"} the priority ${quote(rare.name)}, which would be published for good beside their number.`;
  findings.offer(
    "telling-priority",
    `${why} Anybody who learns a person's number would learn that too.`,
    phrase`To publish neutral names such as "Priority 1", add ${setting("hidePriorities")}.`,
    [{ option: "hidePriorities", value: true, label: "Publish neutral names for the priorities" }],
  );
}
