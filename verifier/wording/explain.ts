import { seedFields } from "../../shared/beacon/seed.ts";
import { taggedHash } from "../../shared/crypto/hash.ts";
import { drawnOrder } from "../../shared/kinds/apportionment/draw.ts";
import {
  type ApportionmentProblem,
  expectedOf,
  totalPopulation,
  type Unit,
} from "../../shared/kinds/apportionment/expected.ts";
import {
  type Entrant,
  lowestTicket,
  type RankingOutcome,
  type RankingProblem,
} from "../../shared/kinds/ranking/rules.ts";
import { type Fraction, formatDecimal, formatFraction, shareAt } from "../../shared/lottery/fraction.ts";
import { awardSeats, uniformOf } from "../../shared/lottery/rounding.ts";
import { canonicalJson } from "../../shared/record/json.ts";
import { type Draw, secretsOf } from "../../shared/record/state.ts";
import type { Shown } from "../check/draws.ts";

/** A draw, step by step, to be redone with `sha256sum` and a calculator. Each command is followed by `# its hash`. */

const PLACES = 6;

function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** The fields are arguments, never part of the format, so that no name can be taken for an escape. */
export function hashLines(tag: string, ...fields: (string | number)[]): string[] {
  const words = [`allot/v1/${tag}`, ...fields].map((field) =>
    /^[\w/-]+$/.test(`${field}`) ? field : quoted(`${field}`),
  );
  return [`printf '%s\\n' ${words.join(" ")} | sha256sum`, `# ${taggedHash(tag, ...fields)}`];
}

function* explainSeed(draw: Draw): Generator<string> {
  yield "The announcement's hash is that of a zero byte and then the announcement:";
  yield `printf '\\000%s' ${quoted(canonicalJson(draw.announcement))} | sha256sum`;
  yield `# ${draw.hash}`;
  const secrets = secretsOf(draw);
  for (const [index, { name, key }] of draw.announcement.contributors.entries()) {
    const secret = secrets[index];
    yield "";
    yield secret
      ? `The key and secret of ${name} give the commitment that was announced:`
      : `No secret was revealed by ${name}.`;
    if (secret) yield* hashLines("commitment", key, secret);
  }
  if (draw.end?.type !== "result") return;
  yield "";
  yield "The seed comes from the announcement's hash, each secret and the drand signature (- where there is none):";
  yield* hashLines("seed", ...seedFields(draw.hash, secrets, draw.end.drandSignature));
}

/** One unit's stretch [from, to) of the running sum. */
export interface Stretch {
  /** The unit's place in the problem, and its place in the drawn order, each from 0. */
  readonly index: number;
  readonly position: number;
  readonly unit: Unit;
  readonly expected: Fraction;
  readonly from: Fraction;
  readonly to: Fraction;
  /** The whole number that the stretch holds, which earns one more seat. */
  readonly holds: bigint | null;
  readonly seats: number;
}

/** The running sums Qₖ of protocol §3, exactly, in drawn order. */
export function* stretchesOf(problem: ApportionmentProblem, seed: string): Generator<Stretch> {
  const shares = expectedOf(problem);
  const uniform = uniformOf(seed);
  const order = drawnOrder(problem.units, seed);
  const allSeats = awardSeats(shares, order, uniform);
  const denominator = shares.denominator * uniform.denominator;
  let from = { numerator: uniform.numerator * shares.denominator, denominator };
  for (const [position, index] of order.entries()) {
    const expected = shareAt(shares, index);
    const to = {
      numerator: from.numerator + (expected.numerator % expected.denominator) * uniform.denominator,
      denominator,
    };
    const nextWhole = (from.numerator + denominator - 1n) / denominator;
    const holds = nextWhole * denominator < to.numerator ? nextWhole : null;
    yield {
      index,
      position,
      unit: problem.units[index] as Unit,
      expected,
      from,
      to,
      holds,
      seats: allSeats[index] as number,
    };
    from = to;
  }
}

export function stretchSentence({ expected, from, to, holds, seats }: Stretch): string {
  const sure = expected.numerator / expected.denominator;
  return (
    `expected ${formatDecimal(expected, PLACES)} (${formatFraction(expected)}); the sum runs from ${formatDecimal(from, PLACES)} to ` +
    `${formatDecimal(to, PLACES)} and holds ${holds ?? "no whole number"}, so its seats are ${sure} + ${holds === null ? 0 : 1} = ${seats}`
  );
}

function* explainSeats(problem: ApportionmentProblem, seed: string): Generator<string> {
  yield "U is this hash, read as a number, over 2^256:";
  yield* hashLines("uniform", seed);
  yield `U = ${formatDecimal(uniformOf(seed), 12)}`;
  yield "";
  yield `A quota is ${problem.seats} × population / ${totalPopulation(problem.units)}. Expected seats are the quotas unless one is below its minimum; then the rule, ${problem.rule}, adjusts them.`;
  yield "Take the units by ascending ticket. Starting from U, add each one's fraction of a seat. A unit whose stretch of the sum holds a whole number gets one more seat.";
  for (const stretch of stretchesOf(problem, seed)) {
    yield "";
    yield* hashLines("ticket", seed, stretch.unit.name);
    yield `${stretch.position + 1}. ${stretch.unit.name}: ${stretchSentence(stretch)}`;
  }
}

function* explainRanking(problem: RankingProblem, outcome: RankingOutcome, seed: string): Generator<string> {
  yield "An entrant of weight w holds tickets 1 to w, and the lowest counts. The order is by tier, then by that ticket.";
  const entrants = new Map(problem.entrants.map((entrant) => [entrant.name, entrant]));
  for (const [index, name] of outcome.order.entries()) {
    const entrant = entrants.get(name) as Entrant;
    const { number } = lowestTicket(seed, entrant);
    yield "";
    yield* hashLines("ticket", seed, name, number);
    yield `${index + 1}. ${name}: tier ${entrant.tier}, ticket ${number} of ${entrant.weight}, ${index < problem.winners ? "won" : "waiting"}`;
  }
}

export function* explain({ draw, outcome }: Shown): Generator<string> {
  yield* explainSeed(draw);
  if (draw.end?.type !== "result") return;
  const problem = draw.problem();
  yield "";
  if (problem.kind === "apportionment") yield* explainSeats(problem, draw.end.seed);
  if (problem.kind === "ranking") yield* explainRanking(problem, outcome as RankingOutcome, draw.end.seed);
}
