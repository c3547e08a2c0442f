import { utf8 } from "../shared/bytes.ts";
import { usePrimitives } from "../shared/crypto/primitives.ts";
import { type ApportionmentProblem, expectedOf, quotasOf } from "../shared/kinds/apportionment/expected.ts";
import { type ApportionmentOutcome, apportionment } from "../shared/kinds/apportionment/rules.ts";
import type { PanelOutcome } from "../shared/kinds/panel/draw.ts";
import type { PanelProblem } from "../shared/kinds/panel/problem.ts";
import type { PlacementOutcome, PlacementProblem } from "../shared/kinds/placement/problem.ts";
import type { RankingOutcome, RankingProblem } from "../shared/kinds/ranking/rules.ts";
import { kindOf, type Outcome, type Problem, parseProblem } from "../shared/kinds/registry.ts";
import { expectedShares, type SharesProblem } from "../shared/kinds/shares/expected.ts";
import type { SharesOutcome } from "../shared/kinds/shares/rules.ts";
import { formatFraction, shareAt } from "../shared/lottery/fraction.ts";
import { hex, parseShape } from "../shared/shapes.ts";
import type { VerifyOptions } from "../verifier/check/reader.ts";
import type { Report } from "../verifier/check/report.ts";
import { nodePrimitives } from "../verifier/native/primitives.ts";
import { verify } from "../verifier/verify.ts";
import { parseSeats, unbounded } from "./analysis/seats-problem.ts";

/** The lottery and the verifier, for other programs. Each function checks what it is given. */

usePrimitives(nodePrimitives);

/** Made once, as each new schema is compiled. */
const seedShape = hex(32);

export interface ExpectedSeats {
  readonly name: string;
  /** Exact, as "n/d" in lowest terms. */
  readonly quota: string;
  /** The unit's seats on average over all seeds; exact, as "n/d" in lowest terms. */
  readonly expected: string;
}

/**
 * Each unit's quota and expected seats, in the problem's order. In a sample, `expected` is the chance of being selected.
 * @throws an Error with a `code` if the problem is invalid, or infeasible under its rule.
 */
export function expectedSeats(problem: ApportionmentProblem | SharesProblem): ExpectedSeats[] {
  const checked = parseSeats(problem, apportionment.parse);
  const quotas = quotasOf(unbounded(checked));
  const expected = checked.kind === "shares" ? expectedShares(checked) : expectedOf(checked);
  return checked.units.map(({ name }, index) => ({
    name,
    quota: formatFraction(shareAt(quotas, index)),
    expected: formatFraction(shareAt(expected, index)),
  }));
}

/**
 * The outcome that a seed gives. This certifies nothing: whoever picks the seed picks the outcome.
 * @param seed 32 bytes, as 64 lower-case hex digits.
 * @throws an Error with a `code` if the problem or the seed is invalid.
 */
export function drawFromSeed(problem: ApportionmentProblem, seed: string): ApportionmentOutcome;
export function drawFromSeed(problem: RankingProblem, seed: string): RankingOutcome;
export function drawFromSeed(problem: PlacementProblem, seed: string): PlacementOutcome;
export function drawFromSeed(problem: SharesProblem, seed: string): SharesOutcome;
export function drawFromSeed(problem: PanelProblem, seed: string): PanelOutcome;
export function drawFromSeed(problem: Problem, seed: string): Outcome;
export function drawFromSeed(problem: Problem, seed: string): Outcome {
  const checked = parseProblem(problem);
  return kindOf(checked).draw(checked, parseShape(seedShape, seed, "the seed"));
}

/**
 * Checks a transcript, given as its text, its bytes or a stream of either, and returns what
 * `allot-verify --json` prints. A forged or unreadable transcript is a report with `valid: false`, not an error.
 */
export async function verifyTranscript(
  transcript: string | Uint8Array | AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>,
  options: VerifyOptions = {},
): Promise<Report> {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const isWhole = typeof transcript === "string" || transcript instanceof Uint8Array;
    // A piece of text may end between the two halves of a surrogate pair. The first half then waits for the second.
    let half = "";
    for await (const chunk of isWhole ? [transcript] : transcript) {
      const text = typeof chunk === "string" ? half + chunk : half;
      half = typeof chunk === "string" && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      yield utf8(text.slice(0, text.length - half.length));
      if (typeof chunk !== "string") yield chunk;
    }
    yield utf8(half);
  }
  return (await verify(chunks(), options)).report;
}
