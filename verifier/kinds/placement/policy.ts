import type { Families, PlacementProblem } from "../../../shared/kinds/placement/problem.ts";
import { totalPlaces } from "../../../shared/kinds/placement/rules.ts";
import { counted, grouped, listed } from "../../../shared/text.ts";
import { named, priorityInWords, tierName, tiersInUse } from "./words.ts";

/** A placement's rules, in sentences that could go into an admissions policy. They come from the problem alone. */

/** A longer list is cut short. The table of pools has them all. */
const LISTED = 15;

function inOrder(items: readonly string[]): string {
  const rest = items.length > LISTED ? `; and ${grouped(items.length - LISTED)} more` : "";
  return items.slice(0, LISTED).join("; then ") + rest;
}

function aboutPools(problem: PlacementProblem): string[] {
  const { applicants, pools, rule } = problem;
  const places = totalPlaces(problem);
  const opening = `There ${places === 1 ? "is" : "are"} ${counted(places, "place")} for ${counted(applicants.length, "applicant")}.`;
  if (pools.length === 1) return [opening];
  const each = pools.map((pool) => `${named(pool.name)} (${counted(pool.places, "place")})`);
  if (rule === "by-choice") return [`${opening} The places are in ${listed(each, LISTED)}.`];
  return [`${opening} The places are filled one pool at a time, in this order: ${inOrder(each)}.`];
}

function aboutSpills({ applicants, pools, rule }: PlacementProblem): string[] {
  const spills = pools.flatMap(({ name, spill }) => (spill === null ? [] : `from ${named(name)} to ${named(spill)}`));
  if (spills.length > 0) return [`Places that are left over pass ${listed(spills, LISTED)}.`];
  const mayExpectIt = rule === "in-turn" && applicants.some(({ choices }) => choices.length > 1);
  return mayExpectIt ? ["Places that are left over in one pool stay empty. They do not pass to another."] : [];
}

function aboutNumbers({ applicants, pools }: PlacementProblem): string[] {
  const drums = new Set(pools.map((pool) => pool.drum)).size;
  const numbers =
    pools.length === 1
      ? "Each applicant is given a lottery number at random."
      : drums === 1
        ? "Each applicant is given one lottery number at random, which counts in every pool that they applied to."
        : drums === pools.length
          ? "Each pool gives its applicants lottery numbers of its own, at random. A bad number in one pool does not carry over to another."
          : `Lottery numbers are given at random from ${grouped(drums)} drums. Pools that share a drum use the same numbers.`;
  const least = applicants.reduce((low, { weight }) => Math.min(low, weight), Number.POSITIVE_INFINITY);
  const most = applicants.reduce((high, { weight }) => Math.max(high, weight), 0);
  if (least === most) return [numbers];
  return [
    numbers,
    `Applicants have from ${grouped(least)} to ${grouped(most)} balls in the drum, according to their weight. The balls are drawn one at a time. The owner of the first gets number 1, and all their balls are taken out; the owner of the next gets number 2, and so on.`,
  ];
}

function aboutPriorities(problem: PlacementProblem): string[] {
  const tiers = tiersInUse(problem);
  if (tiers.length === 1) return ["Applicants are taken in the order of their lottery numbers, lowest first."];
  const names = tiers.map((tier) => named(tierName(problem, tier)));
  return [
    `Applicants are taken in this order of priority: ${inOrder(names)}. Within a priority, the lowest lottery number goes first.`,
  ];
}

const LAST_PLACE: Record<Exclude<Families["lastPlace"], "apart">, string> = {
  split:
    "If too few places are left for all of them, as many as fit are placed, and the others go to the head of the waiting list.",
  skip: "If too few places are left for all of them, they are all passed over, and the places go to the next who fit.",
  overfill: "If even one place is left, they are all placed, so a pool can end with more than its number of places.",
};

function aboutFamilies(problem: PlacementProblem): string[] {
  const { applicants, families } = problem;
  if (!families) return [];
  const sentences = [
    families.tickets === "each"
      ? "Each member of a family has a lottery number of their own."
      : "A family has one lottery number between its members. If their weights differ, the largest counts.",
    families.lastPlace === "apart"
      ? "Members of a family who apply to the same pool, such as twins, are taken separately, so one may get a place and another not."
      : `Members of a family who apply to the same pool, such as twins, are taken together, at the priority and lottery number of the best placed of them. ${LAST_PLACE[families.lastPlace]}`,
  ];
  if (families.tier !== null) {
    sentences.push(
      `Once an applicant has a place, the rest of their family are lifted to ${priorityInWords(problem, families.tier)}, unless theirs is already better. This counts in the pools that are filled afterwards, and on every waiting list.`,
    );
  }
  if (families.lastPlace !== "apart" && applicants.some((each) => each.family !== null && each.choices.length > 1)) {
    sentences.push(
      "Twins can still be parted if only one of them qualifies for a reserved pool: that one may get a reserved place, while the other waits for an open one.",
    );
  }
  return sentences;
}

function aboutPlacing({ applicants, rule }: PlacementProblem): string[] {
  if (rule === "by-choice") {
    return [
      "Each applicant is considered for their first choice. A pool holds as many as it has places, in its order, and refuses the rest, who are then considered for their next choice. A latecomer who is ahead in the pool's order takes the place of the last one held. This goes on until nobody is refused, and is known as deferred acceptance.",
      "Nobody gets more than one place. Putting a pool lower on your list does not weaken your claim to it, so nobody gains by listing their choices in a false order.",
      "Applicants join the waiting list of every pool that they preferred to the one they got, or of all their choices if they got none.",
    ];
  }
  if (applicants.every((each) => each.choices.length === 1)) {
    return ["Those who get no place join the waiting list, in the same order."];
  }
  return [
    "An applicant who is in several pools takes the first place that they get, and leaves the other pools. Those who get no place join the waiting list of each of their pools, in the same order.",
  ];
}

export function policyOf(problem: PlacementProblem): string[] {
  return [aboutPools, aboutSpills, aboutNumbers, aboutPriorities, aboutFamilies, aboutPlacing].flatMap((about) =>
    about(problem),
  );
}
