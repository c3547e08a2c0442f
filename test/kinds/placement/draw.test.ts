import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { usePrimitives } from "../../../shared/crypto/primitives.ts";
import { Drum } from "../../../shared/kinds/placement/drum.ts";
import { placement } from "../../../shared/kinds/placement/rules.ts";
import { nodePrimitives } from "../../../verifier/native/primitives.ts";
import { drawByTheBook, orderIn } from "./by-the-book.ts";
import { anyPlacement, anySeed, applicant, eitherPlacement, many, placementOf, pool, seedAt } from "./problems.ts";

usePrimitives(nodePrimitives);

const { draw } = placement;
const placeOf = (outcome, name) => outcome.pools.find(({ placed }) => placed.includes(name))?.name;
/** From 0 for the first choice. Having no place is worse than any choice, and a pool that was not listed is worse still. */
const rankOf = ({ choices }, poolName) => {
  const rank = choices.findIndex((choice) => choice.pool === poolName);
  return poolName === undefined ? choices.length : rank < 0 ? Number.POSITIVE_INFINITY : rank;
};

test("every ball of every small drum goes to the holder that counting finds, whoever has left", () => {
  for (let holders = 1; holders <= 9; holders++) {
    const weights = many(holders, (at) => 1 + ((at * 5) % 3));
    const balls = weights.flatMap((weight, holder) => many(weight, () => holder));
    for (const [first, gone] of balls.entries()) {
      for (const [second, owner] of balls.filter((holder) => holder !== gone).entries()) {
        const drum = new Drum(weights);
        expect([drum.take(first), drum.take(second)]).toEqual([gone, owner]);
        expect(drum.balls).toBe(balls.length - weights[gone] - weights[owner]);
      }
    }
  }
});

test.each(["in-turn", "by-choice"] as const)("%s gives what the protocol's own words give", (rule) => {
  fc.assert(
    fc.property(anyPlacement(rule), anySeed, (problem, seed) => {
      expect(draw(placement.parse(problem), seed)).toEqual(drawByTheBook(problem, seed));
    }),
    { numRuns: 600 },
  );
});

test("nobody has two places, or one that they did not ask for, and whoever has none waits in all their pools", () => {
  fc.assert(
    fc.property(eitherPlacement, anySeed, (problem, seed) => {
      const { pools } = draw(problem, seed);
      for (const { name, choices } of problem.applicants) {
        const listed = choices.map((choice) => choice.pool);
        const where = (list) => pools.flatMap((each) => each[list].filter((one) => one === name).map(() => each.name));
        const [won] = where("placed");
        expect(where("placed")).toEqual(listed.filter((each) => each === won));
        const better = problem.rule === "by-choice" ? listed.slice(0, listed.indexOf(won)) : [];
        expect(where("waiting").sort()).toEqual((won ? better : listed).toSorted());
      }
    }),
    { numRuns: 300 },
  );
});

test("only overfill makes a place, and only skip leaves one empty while somebody waits for it", () => {
  fc.assert(
    fc.property(eitherPlacement, anySeed, (problem, seed) => {
      const places = new Map(problem.pools.map((each) => [each.name, each.places]));
      for (const [at, { name, placed, waiting }] of draw(problem, seed).pools.entries()) {
        const left = places.get(name) - placed.length;
        if (problem.families?.lastPlace !== "overfill") expect(left).toBeGreaterThanOrEqual(0);
        if (problem.families?.lastPlace !== "skip" && left > 0) expect(waiting).toEqual([]);
        const { spill } = problem.pools[at];
        if (spill) places.set(spill, places.get(spill) + Math.max(0, left));
      }
    }),
    { numRuns: 300 },
  );
});

describe("by-choice", () => {
  test("no applicant and pool would both rather have each other", () => {
    fc.assert(
      fc.property(anyPlacement("by-choice"), anySeed, (problem, seed) => {
        const outcome = draw(problem, seed);
        for (const [at, each] of problem.pools.entries()) {
          const order = orderIn(problem, each, seed);
          const { placed } = outcome.pools[at];
          const last = order.findLastIndex(({ name }) => placed.includes(name));
          const wanted = placed.length < each.places ? order : order.slice(0, last + 1);
          for (const one of wanted) {
            expect(rankOf(one, placeOf(outcome, one.name))).toBeLessThanOrEqual(rankOf(one, each.name));
          }
        }
      }),
      { numRuns: 300 },
    );
  });

  const orderings = (items) =>
    items.flatMap((item) => [
      [item],
      ...orderings(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
    ]);

  test("nobody gains by any false list: reordered, or cut short", () => {
    let lies = 0;
    fc.assert(
      fc.property(anyPlacement("by-choice", 4, 8), anySeed, fc.nat(), (problem, seed, pick) => {
        const index = pick % problem.applicants.length;
        const liar = problem.applicants[index];
        const honest = rankOf(liar, placeOf(draw(problem, seed), liar.name));
        // Leaving a drum altogether gives everybody in it other numbers, and so is another draw.
        const drums = (choices) => new Set(choices.map(({ pool }) => problem.pools.find((p) => p.name === pool).drum));
        for (const choices of orderings(liar.choices)) {
          if (drums(choices).size < drums(liar.choices).size) continue;
          const outcome = draw({ ...problem, applicants: problem.applicants.with(index, { ...liar, choices }) }, seed);
          expect(rankOf(liar, placeOf(outcome, liar.name))).toBeGreaterThanOrEqual(honest);
          lies++;
        }
      }),
      { numRuns: 300 },
    );
    expect(lies).toBeGreaterThan(1_000);
  });

  test("a chain of 20,000 refusals runs to its end", () => {
    const count = 20_000;
    const pools = many(count, (at) => pool(`P${at}`, 1));
    const chain = many(count - 1, (at) => applicant(`A${at}`, [[`P${at}`, 2], `P${at + 1}`]));
    const outcome = draw(placementOf(pools, [...chain, applicant("last", ["P0"])], { rule: "by-choice" }), seedAt(1));
    expect(outcome.pools.map(({ placed }) => placed[0])).toEqual(["last", ...chain.map(({ name }) => name)]);
  });
});

test("the six orders of three weighted applicants come up as often as a real drum gives them", () => {
  const weights = { a: 1, b: 2, c: 5 };
  const problem = placementOf(
    [pool("P", 3)],
    Object.entries(weights).map(([name, weight]) => applicant(name, ["P"], { weight })),
  );
  const draws = 6_000;
  const orders = many(draws, (at) => draw(problem, seedAt(at)).pools[0].placed.join(""));
  let chiSquare = 0;
  for (const order of ["abc", "acb", "bac", "bca", "cab", "cba"]) {
    const [first, second] = [weights[order[0]], weights[order[1]]];
    const expected = (draws * first * second) / (8 * (8 - first));
    chiSquare += (orders.filter((each) => each === order).length - expected) ** 2 / expected;
  }
  expect(chiSquare).toBeLessThan(20.5); // The 99.9th percentile, with five degrees of freedom.
});
