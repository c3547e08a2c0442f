import { type Applicant, LIMITS, type PlacementProblem } from "../../../shared/kinds/placement/problem.ts";
import { totalPlaces } from "../../../shared/kinds/placement/rules.ts";
import { grouped } from "../../../shared/text.ts";
import { hasPriorities, hasWeights, tierName } from "../../../verifier/kinds/placement/words.ts";
import { phrase, setting } from "../../phrase.ts";
import { columnOf, type NamedRow } from "../../tables/form.ts";
import { stop } from "../../tables/table-error.ts";
import { type Input, type KindInput, namesIn, type Tabulated } from "../input.ts";
import { peopleOf } from "../people.ts";
import { applicantsForm } from "./columns.ts";
import { familyRules, numberFamilies, readFamilies } from "./families.ts";
import { checkPlacementOptions, PLACEMENT_OPTIONS, type PlacementOptions } from "./options.ts";
import { readOffers } from "./places.ts";
import { readPools } from "./pools.ts";
import { readPriorities } from "./priorities.ts";
import { meaningsOf, offerNeutralNames, withNeutralNames } from "./privacy.ts";
import { readWeights } from "./weights.ts";
import { readWishes } from "./wishes.ts";

async function read(input: Input<PlacementOptions>): Promise<Tabulated<PlacementProblem>> {
  const options = withNeutralNames(input.options);
  const offers = await readOffers(input);
  const table = await input.table(applicantsForm(offers, options));
  const rows = readWeights(table);
  const wishes = readWishes(table, rows, offers);
  if (wishes.firstRows.length > LIMITS.applicants) {
    const count = grouped(wishes.firstRows.length);
    stop("too-many-rows", `The file has ${count} applicants; a placement takes at most ${grouped(LIMITS.applicants)}.`);
  }
  const isByChoice = (columnOf(table, "choice") ?? columnOf(table, "rank")) !== undefined;
  const priorities = readPriorities(table, rows, offers, options);
  const { pools, tiers, choicesFor } = readPools(table, rows, offers, priorities, { ...options, isByChoice });
  const firstRows = wishes.firstRows.map((at) => rows[at] as NamedRow);
  const families = readFamilies(table, firstRows);
  const applicants = firstRows.map(({ name, size }, index) => ({
    choices: choicesFor(wishes.of(index)),
    family: families[index] ?? null,
    name,
    seal: null,
    weight: size ?? 1,
  }));
  const rule = isByChoice ? "by-choice" : "in-turn";
  return {
    problem: { applicants, families: familyRules(options), kind: "placement", pools, rule, tiers },
    rows: firstRows,
    people: peopleOf(table, firstRows),
  };
}

function traits(problem: PlacementProblem): string[] {
  const [namesPriority, namesWeight] = [hasPriorities(problem), hasWeights(problem)];
  const sizes = new Map<number | null, number>();
  for (const { family } of problem.applicants) sizes.set(family, (sizes.get(family) ?? 0) + 1);
  return problem.applicants.map(({ choices, family, weight }) => {
    const listed = choices.map(({ pool, tier }) => (namesPriority ? `${pool} (${tierName(problem, tier)})` : pool));
    return [
      listed.join(" then "),
      ...(namesWeight ? [`weight ${grouped(weight)}`] : []),
      ...(family === null ? [] : [`in a family of ${sizes.get(family)}`]),
    ].join(", ");
  });
}

export const placementInput: KindInput<PlacementProblem, PlacementOptions> = {
  purpose: "placing applicants",
  usage: phrase`${setting("places", "N")} to place applicants by pools, priorities or families`,
  labels: { rows: "Applicants", total: "Tickets" },
  options: PLACEMENT_OPTIONS,
  chosenBy: [
    ...["places", "poolColumn", "choiceColumn"].map((option) => [option]),
    // A ranking has none of these, so with one of them its winners are the places of one pool.
    ...["personColumn", "priority", "reserve", "familyColumn"].map((option) => ["winners", option]),
  ],
  checkOptions: checkPlacementOptions,
  read,

  publicNames: ({ applicants, pools, tiers }) => [
    { field: "applicants", names: namesIn(applicants), isOfPeople: true },
    { field: "pools", names: namesIn(pools), isOfPeople: false },
    { field: "tiers", names: tiers, isOfPeople: false },
  ],

  total: ({ applicants }) => BigInt(applicants.reduce((sum, { weight }) => sum + weight, 0)),

  stated: (problem) => ({ winners: [totalPlaces(problem)] }),

  remark(problem, findings) {
    offerNeutralNames(problem, findings);
    if (totalPlaces(problem) === 0) {
      findings.warn("no-places", "There are no places, so the draw decides only the order of the waiting lists.");
    } else if (problem.pools.length === 1 && totalPlaces(problem) >= problem.applicants.length) {
      findings.notice(
        "places-for-all",
        "There are places for all the applicants, so the draw decides only their order.",
      );
    }
  },

  sealed(problem, rows) {
    const applicantAt = (index: number): Applicant => problem.applicants[index] as Applicant;
    const families = numberFamilies(rows.map(({ index }) => applicantAt(index).family));
    const applicants = rows.map(({ index, name, seal }, at) => ({
      ...applicantAt(index),
      family: families[at] ?? null,
      name,
      seal,
    }));
    return { ...problem, applicants };
  },

  traits,
  meanings: meaningsOf,
};
