import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { placement } from "../../../shared/kinds/placement/rules.ts";
import { chancesOf, estimateChances } from "../../../verifier/kinds/placement/chances.ts";
import { chanceInWords } from "../../../verifier/kinds/placement/preview.ts";
import { placementView as view } from "../../../verifier/kinds/placement/view.ts";
import { numbersIn } from "./by-the-book.ts";
import { anySeed, applicant, eitherPlacement, many, placementOf, pool, seedAt } from "./problems.ts";

/** What a placement tells people: its rules, their chances, their own case, and the working. */

const drawnFrom = (problem, seed) => ({ seed, outcome: placement.draw(problem, seed) });
const sentences = (problem, seed = seedAt(0)) => {
  const results = view.results(problem, drawnFrom(problem, seed));
  return Object.fromEntries(problem.applicants.map(({ name }, row) => [name, results.sentence(row)]));
};

const TIERS = ["Sibling", "Staff", "Everyone else"];
const withFamilies = (pools, applicants, families = {}) =>
  placementOf(pools, applicants, {
    tiers: TIERS,
    families: { lastPlace: "split", tickets: "each", tier: 1, ...families },
  });

describe("an applicant's case", () => {
  const grades = [pool("Grade 2", 1), pool("Grade 1", 1), pool("K", 1)];

  test("a lift names who caused it, and says when it came too late for a place", () => {
    const said = sentences(
      withFamilies(grades, [
        applicant("A-1", [["Grade 2", 3]], { family: 1 }),
        applicant("A-2210", [["Grade 1", 3]], { family: 1 }),
        applicant("A-3", [["K", 3]], { family: 1 }),
        applicant("A-4", [["Grade 2", 2]]),
        applicant("A-5", [["K", 2]]),
      ]),
    );
    expect(said["A-3"]).toMatch(
      /^A-3 got a place in K\. .*A-3 was lifted to Sibling when A-2210 got a place in Grade 1\. There/,
    );
    expect(said["A-1"]).toMatch(
      /^A-1 is 1st on the waiting list for Grade 2\..* when A-2210 .* only on the waiting list/,
    );
    expect(said["A-5"]).toMatch(
      /There was 1 place and 2 applicants\. The last place went to an applicant with the priority “Sibling”/,
    );
    expect(said["A-2210"]).not.toContain("lifted");
  });

  const twins = [
    applicant("T-1", [["K", 2]], { family: 1 }),
    applicant("T-2", [["K", 3]], { family: 1 }),
    applicant("S", [["K", 3]]),
  ];

  test.each([
    ["split", /^T-2 is 1st on the waiting list\..*T-1, of the same family, got a place there, but there was no room/],
    ["skip", /^T-2 is 2nd on the waiting list\..*it was passed over\. T-2 waits together with T-1/],
    [
      "overfill",
      /^T-2 got a place\..*T-2 was taken together with T-1, of the same family, who had the priority “Staff”/,
    ],
    ["apart", /^T-2 is 1st on the waiting list\..*T-2 was lifted to Sibling when T-1 got a place/],
  ])("the second twin under %s", (lastPlace, words) => {
    expect(sentences(withFamilies([pool("K", 1)], twins, { lastPlace }))["T-2"]).toMatch(words);
  });

  test("it gives the rank of a choice, and places that spilled", () => {
    const choosing = [applicant("A", [["Oak", 2], "Elm"]), applicant("B", ["Oak"])];
    expect(sentences(placementOf([pool("Oak", 1), pool("Elm", 1)], choosing, { rule: "by-choice" })).A).toContain(
      "A got a place in Elm, their 2nd choice. They are also 1st on the waiting list for Oak.",
    );
    const spilling = placementOf([pool("Staff", 2, { spill: "Open" }), pool("Open", 1)], [applicant("A", ["Open"])]);
    expect(sentences(spilling).A).toContain("There were 3 places (2 of them left over from earlier pools)");
  });

  test("it always agrees with the outcome, the CSV and the lottery numbers", () => {
    fc.assert(
      fc.property(eitherPlacement, anySeed, (problem, seed) => {
        const drawn = drawnFrom(problem, seed);
        const [results, table] = [view.results(problem, drawn), view.resultTable(problem, drawn.outcome)];
        const lines = many(table.length, table.row);
        for (const [row, { name }] of problem.applicants.entries()) {
          const { choices } = results.working(row).data;
          const own = choices
            .filter(({ position }) => position)
            .map((each) => [each.pool, each.result, each.position, name]);
          expect(own.sort()).toEqual(lines.filter((line) => line[3] === name).sort());
          expect(own).toContainEqual([...["pool", "result", "position"].map((key) => results.fields(row)[key]), name]);
          const { drum } = problem.pools.find((each) => each.name === choices[0].pool);
          expect(choices[0].lotteryNumber).toBe(numbersIn(problem, drum, seed).get(name));
          const isPlaced = drawn.outcome.pools.some(({ placed }) => placed.includes(name));
          expect(results.sentence(row).startsWith(`${name} got a place`)).toBe(isPlaced);
          expect(results.sentence(row)).not.toMatch(/undefined|NaN|null|riority 0/);
        }
      }),
    );
  });
});

describe("the chances", () => {
  const shares = (problem) => chancesOf(problem).groups.map((group) => chanceInWords(group));

  test("are counted exactly, with no trials, where a pool stands alone", () => {
    const problem = placementOf(
      [pool("K", 5)],
      many(22, (at) => applicant(`A-${at}`, [["K", at < 2 ? 1 : at < 14 ? 2 : 3]])),
    );
    expect([shares(problem), chancesOf(problem).trials]).toEqual([["100%", "25%", "0%"], 0]);
    expect(view.entries(problem).chance(5)).toBe("The chance of a place is 25%.");
  });

  test("are otherwise marked as estimates, which are the same every time and close to the truth", () => {
    // Either twin's number brings both in, so the twins get both places unless the only child is drawn first.
    const make = () =>
      withFamilies(
        [pool("K", 2)],
        [1, 1, null].map((family, at) => applicant(`A-${at}`, ["K"], { family })),
      );
    const [twin, only] = chancesOf(make()).groups;
    expect(twin.wins / twin.tries).toBeCloseTo(5 / 6, 1.5);
    expect(only.wins / only.tries).toBeCloseTo(1 / 3, 1.5);
    expect(chancesOf(make()).groups).toEqual([twin, only]);
    const { table, note } = view.odds(make()).sections().at(-1);
    expect(table.row(0).at(-1)).toMatch(/^about 8[2-4]%$/);
    expect(note).toContain("is an estimate");
  });

  test("under by-choice are for those who come to each pool", () => {
    const problem = placementOf(
      [pool("Oak", 1), pool("Elm", 1)],
      many(3, (at) => applicant(`A-${at}`, ["Oak", "Elm"])),
      { rule: "by-choice" },
    );
    expect(view.entries(problem).chance(0)).toBe(
      "The chance of a place is about 33% in Oak; failing that, about 50% in Elm.",
    );
  });

  test.each([
    [0, 49, null],
    [0, 50, "under 5%"],
    [22, 100, "about 20%"],
    [1_000, 1_000, "over 99%"],
    [251, 10_000, "about 2.5%"],
    [0, 10_000, "under 0.1%"],
  ])("an estimate of %i in %i says no more than it can: %s", (wins, tries, words) => {
    expect(chanceInWords({ wins, tries, isExact: false })).toBe(words);
  });

  test("one that is called certain or impossible is so in real draws", () => {
    let claims = 0;
    fc.assert(
      fc.property(eitherPlacement, anySeed, (problem, seed) => {
        const { groupOf } = estimateChances(problem, 1);
        for (const [at, { placed, waiting }] of placement.draw(problem, seed).pools.entries()) {
          for (const name of [...placed, ...waiting]) {
            const index = Number(name.slice(2));
            const { tier } = problem.applicants[index].choices.find((choice) => choice.pool === problem.pools[at].name);
            const { isExact, wins, tries } = groupOf(index, at, tier);
            if (!isExact || (wins > 0 && wins < tries)) continue;
            expect(placed.includes(name)).toBe(wins > 0);
            claims++;
          }
        }
      }),
      { numRuns: 300 },
    );
    expect(claims).toBeGreaterThan(100);
  });
});

test("the rules say how a party's priority is found, and that a reserved pool can part twins", () => {
  const problem = withFamilies(
    [pool("K, low income", 1, { spill: "K" }), pool("K", 2)],
    [
      applicant(
        "A",
        [
          ["K, low income", 3],
          ["K", 3],
        ],
        { family: 1 },
      ),
      applicant("B", [["K", 2]], { family: 1, weight: 4 }),
    ],
  );
  const rules = view.rules(problem).join("\n");
  for (const words of [
    "in this order: “K, low income” (1 place); then K (2 places).",
    "left over pass from “K, low income” to K.",
    "from 1 to 4 balls",
    "order of priority: Staff; then Everyone else.",
    "at the priority and lottery number of the best placed of them",
    "lifted to the priority “Sibling”",
    "Twins can still be parted if only one of them qualifies for a reserved pool",
  ]) {
    expect(rules).toContain(words);
  }
});

test("a reader who runs the explanation's commands, and counts along its list, finds the same owners", () => {
  const weights = [1_000_000_000, 999_999_999, 5, 700_000_000, 16, 10, 3];
  const problem = placementOf(
    [pool("K", 2)],
    weights.map((weight, at) => applicant(`A-${at}`, ["K"], { weight })),
  );
  const lines = [...view.explain(problem, drawnFrom(problem, seedAt(3)))];
  const outputOf = (command) => lines[lines.indexOf(command) + 1].slice(2);
  const divisions = lines.filter((line) => line.endsWith("| bc"));
  expect(divisions).toHaveLength(5);
  for (const command of divisions) {
    const [, balls, hash] = /^echo 'balls = (\d+); ibase = 16; ([0-9A-F]{64}) % balls' \| bc$/.exec(command);
    expect(lines[lines.indexOf(command) - 1]).toBe(`# ${hash.toLowerCase()}`);
    expect(`${BigInt(`0x${hash}`) % BigInt(balls)}`).toBe(outputOf(command));
  }
  // The suite for every kind runs the hashes. The divisions were checked above, and bc must agree where there is one.
  const bc = spawnSync("sh", ["-ec", divisions.join("\n")], { encoding: "utf8" });
  if (bc.status === 127) console.warn("bc is not installed, so the explanation's divisions were checked without it.");
  else expect(bc.stdout.trim().split("\n")).toEqual(divisions.map(outputOf));

  const text = lines.join("\n");
  const ranges = [...text.matchAll(/^ {2}balls (\d+) to (\d+): (\S+)$/gm)];
  const worked = [...text.matchAll(/^Number (\d): ball (\d+) of \d+ belongs to (A-\d)\.(?:.* that is ball (\d+))?/gm)];
  expect(worked).toHaveLength(5);
  for (const [, number, ball, owner, inList = ball] of worked) {
    expect(ranges.find(([, from, to]) => +from <= +inList && +inList <= +to)[3]).toBe(owner);
    expect(numbersIn(problem, 1, seedAt(3)).get(owner)).toBe(+number);
  }
});
