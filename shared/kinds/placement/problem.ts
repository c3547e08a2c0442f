import * as z from "zod/mini";
import { utf8 } from "../../bytes.ts";
import { Violation } from "../../faults.ts";
import { list, name, parseShape, whole } from "../../shapes.ts";
import { grouped, quote } from "../../text.ts";
import { requireDistinctNames } from "../kind.ts";
import { requireSoundSeals, sealSchema } from "../seals.ts";

/** What a placement is, and what makes one valid (protocol §2). Nothing here is random. */

export const RULES = ["in-turn", "by-choice"] as const;
export const FAMILY_TICKETS = ["each", "one"] as const;
export const LAST_PLACES = ["split", "skip", "overfill", "apart"] as const;

export const LIMITS = {
  pools: 100_000,
  places: 1_000_000_000,
  applicants: 1_000_000,
  /** A drum then holds at most 10^15 balls, so every count of balls is an exact integer below 2^53. */
  weight: 1_000_000_000,
  choicesEach: 1_000,
  choicesInAll: 4_000_000,
  /** Of the applicants' names, counted once for each choice. It keeps the outcome within a document's size. */
  nameBytes: 64 * 1024 * 1024,
  tiers: 1_000,
} as const;

/** Places of one sort: a grade, a school, or the part of one that is reserved. */
export interface Pool {
  /** Pools with the same drum share one set of lottery numbers. */
  drum: number;
  name: string;
  places: number;
  /** The later pool that gets any places left over. */
  spill: string | null;
}

export interface Choice {
  pool: string;
  /** The applicant's priority in that pool. The lowest tier is served first. */
  tier: number;
}

export interface Applicant {
  choices: Choice[];
  /** Applicants with the same number here are one family. */
  family: number | null;
  name: string;
  seal: string | null;
  /** How many balls they have in a drum. */
  weight: number;
}

export interface Families {
  /** What happens to a family that is larger than the places left. `apart` never keeps a family together. */
  lastPlace: (typeof LAST_PLACES)[number];
  /** Whether each member has balls in the drum, or the family has one set. */
  tickets: (typeof FAMILY_TICKETS)[number];
  /** The tier that an applicant is lifted to once another member has a place. */
  tier: number | null;
}

export interface PlacementProblem {
  applicants: Applicant[];
  families: Families | null;
  kind: "placement";
  pools: Pool[];
  rule: (typeof RULES)[number];
  /** Names for tiers 1, 2 and so on. They decide nothing. */
  tiers: string[];
}

export interface PlacementOutcome {
  kind: "placement";
  pools: { name: string; placed: string[]; waiting: string[] }[];
}

const poolSchema = z.strictObject({ drum: whole(1), name, places: whole(0, LIMITS.places), spill: z.nullable(name) });

const applicantSchema = z.strictObject({
  choices: list(z.strictObject({ pool: name, tier: whole(1) }), 1, LIMITS.choicesEach),
  family: z.nullable(whole(1)),
  name,
  seal: sealSchema,
  weight: whole(1, LIMITS.weight),
});

export const placementSchema = z.strictObject({
  applicants: list(applicantSchema, 1, LIMITS.applicants),
  families: z.nullable(
    z.strictObject({ lastPlace: z.enum(LAST_PLACES), tickets: z.enum(FAMILY_TICKETS), tier: z.nullable(whole(1)) }),
  ),
  kind: z.literal("placement"),
  pools: list(poolSchema, 1, LIMITS.pools),
  rule: z.enum(RULES),
  tiers: list(name, 0, LIMITS.tiers),
});

/** Each pool's position in the problem, by its name. */
export function poolPositions(pools: readonly Pool[]): Map<string, number> {
  return new Map(pools.map((pool, position) => [pool.name, position]));
}

function requireSoundSpills({ pools, rule }: PlacementProblem): void {
  const positions = poolPositions(pools);
  for (const [position, { name, spill }] of pools.entries()) {
    if (spill === null) continue;
    const fault = `The pool ${quote(name)} spills into ${quote(spill)}`;
    if (rule === "by-choice") throw new Violation("bad-spill", `${fault}, but no pool may spill under "by-choice".`);
    if ((positions.get(spill) ?? -1) <= position) {
      throw new Violation("bad-spill", `${fault}, which is not a later pool.`);
    }
  }
}

function requireSoundFamilies({ applicants, families, rule }: PlacementProblem): void {
  if (families !== null && rule === "by-choice") {
    throw new Violation("bad-family", 'Under "by-choice", families must be null.');
  }
  const member = families === null && applicants.find((applicant) => applicant.family !== null);
  if (member) throw new Violation("bad-family", `${quote(member.name)} has a family, but families is null.`);
}

function requireSoundChoices({ applicants, pools, rule }: PlacementProblem): void {
  const positions = poolPositions(pools);
  const lastListedBy = pools.map((): Applicant | null => null);
  const fault = (code: string, applicant: Applicant, pool: string, what: string): Violation =>
    new Violation(code, `${quote(applicant.name)} lists ${quote(pool)}${what}.`);
  for (const applicant of applicants) {
    let previous = -1;
    for (const { pool } of applicant.choices) {
      const position = positions.get(pool);
      if (position === undefined) throw fault("unknown-pool", applicant, pool, ", which is not one of the pools");
      if (lastListedBy[position] === applicant) throw fault("repeated-choice", applicant, pool, " twice");
      if (rule === "in-turn" && position < previous)
        throw fault("choices-out-of-order", applicant, pool, " after a later pool");
      lastListedBy[position] = applicant;
      previous = position;
    }
  }
}

function requireModestSize({ applicants }: PlacementProblem): void {
  const choices = applicants.reduce((total, each) => total + each.choices.length, 0);
  if (choices > LIMITS.choicesInAll) {
    throw new Violation(
      "too-many-choices",
      `The applicants make ${grouped(choices)} choices in all; the limit is ${grouped(LIMITS.choicesInAll)}.`,
    );
  }
  const nameBytes = (size: (name: string) => number): number =>
    applicants.reduce((total, each) => total + size(each.name) * each.choices.length, 0);
  // A UTF-16 unit is at most three bytes, so short names need not be encoded to be measured.
  if (nameBytes((name) => name.length * 3) <= LIMITS.nameBytes) return;
  if (nameBytes((name) => utf8(name).length) > LIMITS.nameBytes) {
    throw new Violation(
      "names-too-long",
      "The applicants' names, counted once for each choice, come to more than 64 MiB. Use shorter identifiers.",
    );
  }
}

/** Throws a Violation unless the document is a valid placement. Every valid placement can be drawn. */
export function parsePlacement(document: unknown): PlacementProblem {
  const problem: PlacementProblem = parseShape(placementSchema, document, "the problem");
  requireModestSize(problem);
  requireDistinctNames(problem.pools, "pools");
  requireDistinctNames(problem.applicants, "applicants");
  requireDistinctNames(
    problem.tiers.map((name) => ({ name })),
    "tiers",
  );
  requireSoundSeals(problem.applicants, "applicants");
  requireSoundSpills(problem);
  requireSoundFamilies(problem);
  requireSoundChoices(problem);
  return problem;
}
