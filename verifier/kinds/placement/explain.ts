import { taggedHash } from "../../../shared/crypto/hash.ts";
import {
  type Application,
  applicationsOf,
  applicationsWith,
  type Holders,
} from "../../../shared/kinds/placement/applications.ts";
import { Drum } from "../../../shared/kinds/placement/drum.ts";
import { type Listed, randomnessOf } from "../../../shared/kinds/placement/numbers.ts";
import type { PlacementProblem } from "../../../shared/kinds/placement/problem.ts";
import { counted, listed } from "../../../shared/text.ts";
import { hashLines } from "../../wording/hashes.ts";
import { casesOf } from "./cases.ts";
import { policyOf } from "./policy.ts";
import { named, poolName, tierName } from "./words.ts";

/** A placement, step by step, to be redone with `sha256sum` and `bc`. Each command is followed by `# its output`. */

/** So many balls of each drum get their commands. The rest get a line each. */
const WORKED_BALLS = 5;

/** The commands that give the kth ball out of a drum that still holds so many. */
function ballLines(seed: string, drum: number, k: number, balls: number): string[] {
  const hash = taggedHash("ball", seed, drum, k).toUpperCase();
  return [
    ...hashLines("ball", seed, drum, k),
    `echo 'balls = ${balls}; ibase = 16; ${hash} % balls' | bc`,
    `# ${randomnessOf(seed).ball(drum, k, balls)}`,
  ];
}

function* explainDrum(
  seed: string,
  drumNumber: number,
  { weights, firsts }: Holders,
  pools: readonly string[],
): Generator<string> {
  function nameOf(holder: number): string {
    const own = applicationsWith(firsts[holder] as Application).sort((a, b) => a.index - b.index);
    return listed([...new Set(own.map(({ applicant }) => applicant.name))]);
  }
  const drum = new Drum(weights);
  const { ball } = randomnessOf(seed);

  yield "";
  yield `Drum ${drumNumber}, for ${listed(pools)}, starts with ${counted(drum.balls, "ball")}:`;
  let first = 0;
  for (const [holder, weight] of weights.entries()) {
    yield `  ${weight === 1 ? `ball ${first}` : `balls ${first} to ${first + weight - 1}`}: ${nameOf(holder)}`;
    first += weight;
  }

  const gone: number[] = [];
  for (let k = 1; k <= weights.length; k++) {
    const { balls } = drum;
    const drawn = ball(drumNumber, k, balls);
    const holder = drum.take(drawn);
    if (k > WORKED_BALLS) {
      if (k === WORKED_BALLS + 1) yield* ["", "The other numbers are drawn in the same way:"];
      yield `  Number ${k}: ball ${drawn} of ${balls} belongs to ${nameOf(holder)}.`;
      continue;
    }
    const goneBefore = gone.reduce((total, each) => total + (each < holder ? (weights[each] as number) : 0), 0);
    const originally =
      goneBefore === 0
        ? ""
        : ` With ${counted(goneBefore, "ball")} before it gone, that is ball ${drawn + goneBefore} in the list above.`;
    yield "";
    yield* ballLines(seed, drumNumber, k, balls);
    yield `Number ${k}: ball ${drawn} of ${balls} belongs to ${nameOf(holder)}.${originally}`;
    gone.push(holder);
  }
}

function* explainLists(problem: PlacementProblem, seed: string): Generator<string> {
  const line = ({ applicant, tier, number }: Listed, at: number): string => {
    const priority = tier === 0 ? "has family placed in this pool" : tierName(problem, tier);
    const family = applicant.family === null ? "" : `, family ${applicant.family}`;
    return `  ${at + 1}. ${applicant.name}: ${priority}, number ${number}${family}`;
  };
  for (const [pool, { places, placed, waiting }] of casesOf(problem, seed).pools.entries()) {
    yield "";
    yield `${named(poolName(problem, pool))} had ${counted(places, "place")}. Placed:${placed.length === 0 ? " nobody." : ""}`;
    for (const [at, each] of placed.entries()) yield line(each, at);
    yield `Waiting:${waiting.length === 0 ? " nobody." : ""}`;
    for (const [at, each] of waiting.entries()) yield line(each, at);
  }
}

export function* explainPlacement(problem: PlacementProblem, seed: string): Generator<string> {
  yield "Lottery numbers come from a drum of balls, which are counted from 0 in the order of the announced list.";
  yield "For number k, hash the seed, the drum and k, and divide the hash by the number of balls still in the drum. The remainder is the ball that is drawn.";
  yield "Its owner gets the number k and leaves with all their balls. The balls that stay are counted from 0 again.";
  const poolsOf = new Map(problem.pools.map(({ drum }): [number, string[]] => [drum, []]));
  for (const { drum, name } of problem.pools) poolsOf.get(drum)?.push(named(name));
  for (const [drum, holders] of applicationsOf(problem).drums) {
    if (holders.weights.length > 0) yield* explainDrum(seed, drum, holders, poolsOf.get(drum) ?? []);
  }
  yield "";
  yield "No more chance is needed. The announced rules turn the numbers into places:";
  for (const sentence of policyOf(problem)) yield `  ${sentence}`;
  if (problem.families?.tickets === "one") {
    yield "  Members of a family with the same priority and number go in the order of their tickets, lowest first. A ticket is the SHA-256 of the three lines allot/v1/ticket, the seed and the identifier.";
  }
  yield* explainLists(problem, seed);
}
