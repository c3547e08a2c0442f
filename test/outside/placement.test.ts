import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { placement } from "../../shared/kinds/placement/rules.ts";
import { chancesOf } from "../../verifier/kinds/placement/chances.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { applicant, many, placementOf, pool, seedAt } from "../kinds/placement/problems.ts";
import { outsideFile } from "../support/run.ts";

usePrimitives(nodePrimitives);

const { westernStates, h1b2018 } = JSON.parse(readFileSync(outsideFile("other/lottery-odds.json"), "utf8"));

test("the draw, and the preview's estimates, give the odds that Western States published", () => {
  const { places, tickets, entrants, publishedPercent } = westernStates;
  const problem = placementOf(
    [pool("Race", places)],
    tickets.flatMap((weight, at) => many(entrants[at], (n) => applicant(`${weight}-${n}`, ["Race"], { weight }))),
  );
  const draws = 400;
  const winners = many(draws, (at) => placement.draw(problem, seedAt(at)).pools[0].placed).flat();
  const { groups } = chancesOf(problem);
  for (const [at, weight] of tickets.entries()) {
    const published = publishedPercent[at] / 100;
    const expectNear = (wins, tries) =>
      expect(Math.abs(wins / tries - published)).toBeLessThan(4 * Math.sqrt((published * (1 - published)) / tries));
    expectNear(winners.filter((name) => name.startsWith(`${weight}-`)).length, draws * entrants[at]);
    const { wins, tries } = groups.find((group) => group.heaviest === weight);
    expectNear(wins, tries);
  }
});

const { advanced, other, openPlaces, reservedPlaces, expectedAdvancedWinners } = h1b2018;

test.each([
  ["reserveFirstOneOrder", [pool("Advanced", reservedPlaces, { spill: "Open" }), pool("Open", openPlaces)]],
  [
    "reserveFirstFreshOrder",
    [pool("Advanced", reservedPlaces, { spill: "Open" }), pool("Open", openPlaces, { drum: 2 })],
  ],
  ["openFirst", [pool("Open", openPlaces), pool("Advanced", reservedPlaces, { drum: 2 })]],
])("H-1B in 2018, %s: as many with advanced degrees win as expected", (order, pools) => {
  const both = pools.map(({ name }) => name);
  const problem = placement.parse(
    placementOf(pools, [
      ...many(advanced, (at) => applicant(`M${at}`, both)),
      ...many(other, (at) => applicant(`B${at}`, ["Open"])),
    ]),
  );
  const draws = 4;
  const winners = many(draws, (at) => placement.draw(problem, seedAt(at)).pools.flatMap(({ placed }) => placed)).flat();
  expect(winners.length).toBe(draws * (openPlaces + reservedPlaces));
  // One draw's standard deviation is about 110, and the three answers are at least 3,700 apart.
  const mean = winners.filter((name) => name.startsWith("M")).length / draws;
  expect(Math.abs(mean - expectedAdvancedWinners[order])).toBeLessThan(220);
});

test("a draw three times the size of H-1B is estimated from a sample, and gives the same chances", () => {
  const problem = placementOf(
    [pool("Advanced", 3 * reservedPlaces, { spill: "Open" }), pool("Open", 3 * openPlaces)],
    [
      ...many(3 * advanced, (at) => applicant(`M${at}`, ["Advanced", "Open"])),
      ...many(3 * other, (at) => applicant(`B${at}`, ["Open"])),
    ],
  );
  const { groups, oneIn } = chancesOf(problem);
  const winners = expectedAdvancedWinners.reserveFirstOneOrder;
  expect(oneIn).toBe(3);
  expect(groups[0].wins / groups[0].tries).toBeCloseTo(winners / advanced, 2);
  expect(groups[1].wins / groups[1].tries).toBeCloseTo((openPlaces + reservedPlaces - winners) / other, 2);
});
