import fc from "fast-check";
import { expect, test } from "vitest";
import { drawFromSeed } from "../../server/library.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { seeds } from "./problems.ts";

const entrantLists = fc
  .array(fc.record({ tier: fc.constantFrom(1, 2, 9, 10, 2 ** 53 - 1), weight: fc.integer({ min: 1, max: 6 }) }), {
    minLength: 1,
    maxLength: 25,
  })
  .map((rows) => rows.map((row, index) => ({ name: `A-${index}`, ...row })));

const orderOf = (entrants, seed) => drawFromSeed({ entrants, kind: "ranking", winners: 3 }, seed).order;

test("everybody is placed once, and tiers are never crossed", () => {
  fc.assert(
    fc.property(entrantLists, seeds, (entrants, seed) => {
      const order = orderOf(entrants, seed);
      expect(order.toSorted()).toEqual(entrants.map(({ name }) => name).sort());
      const tiers = order.map((name) => entrants.find((entrant) => entrant.name === name).tier);
      expect(tiers).toEqual(tiers.toSorted((a, b) => a - b));
    }),
  );
});

test("the order of the rows does not matter", () => {
  fc.assert(
    fc.property(entrantLists, seeds, (entrants, seed) => {
      const shuffled = entrants.toSorted((a, b) => (sha256(a.name + seed) < sha256(b.name + seed) ? -1 : 1));
      expect(orderOf(shuffled, seed)).toEqual(orderOf(entrants, seed));
    }),
  );
});

test("weight w is drawn first w times as often", () => {
  const entrants = [1, 2, 3, 4].map((weight) => ({ name: `${weight}`, tier: 1, weight }));
  const firsts = { 1: 0, 2: 0, 3: 0, 4: 0 };
  for (let n = 0; n < 20_000; n++) firsts[orderOf(entrants, sha256(`${n}`))[0]]++;
  // The largest standard deviation is 69.
  for (const { weight } of entrants) expect(Math.abs(firsts[weight] - 2000 * weight)).toBeLessThan(280);
});

test("names that differ but share a short hash are not taken for each other, and a true repeat among them is found", () => {
  const entrants = ["costarring", "liquid", "declinate", "macallums"].map((name) => ({ name, tier: 1, weight: 1 }));
  expect(orderOf(entrants, sha256(""))).toHaveLength(4);
  expect(() => orderOf([...entrants, entrants[1]], sha256(""))).toThrow(
    'entrants[1] and entrants[4] are both named "liquid"',
  );
});
