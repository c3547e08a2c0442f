import { describe, expect, test } from "vitest";
import { parseProblem } from "../../shared/kinds/registry.ts";
import { Frontier, leafHash } from "../../shared/log/merkle.ts";
import { signCheckpoint } from "../../shared/log/signer.ts";
import { checkpointLine, entryLine } from "../../shared/record/transcript.ts";
import { stepsOf, transcriptOfSteps } from "../bench/inputs.ts";
import { verifyUnderCaps } from "../support/capped.ts";
import { LEDGER, transcript } from "../support/forge.ts";
import { ALLOWED, REFUSED } from "../support/hostile-json.ts";

/**
 * The limits of the protocol and of the verifier at their real values, from both sides of each edge. The command runs
 * under caps on its heap and its processor time. It takes minutes and gigabytes, so it is no part of `npm test`.
 */

const HEADER = transcript([], { unsigned: true });
const many = (count: number, itemAt) => Array.from({ length: count }, (_, at) => itemAt(at));

async function firstLineOn(what: string, pieces: Iterable<string>, heapMiB: number, mostSeconds: number) {
  const { stdout, seconds } = await verifyUnderCaps(pieces, heapMiB, mostSeconds);
  console.log(`${seconds.toFixed(1)} s of processor time, in a heap of ${heapMiB} MiB: ${what}`);
  return stdout.slice(0, stdout.indexOf("\n"));
}

describe("a line of up to 95 MB", () => {
  const lineOf = (piecesOf) => [`${HEADER}{"document":`, ...piecesOf(95e6), "}\n"];

  test.each(Object.entries(REFUSED))("of %s is refused in 5 seconds", async (what, piecesOf) => {
    expect(await firstLineOn(what, lineOf(piecesOf), 1024, 5)).toMatch(/^CANNOT CHECK: The JSON has more than/);
  });

  test.each(Object.entries(ALLOWED))("of %s gets a verdict", async (what, piecesOf) => {
    expect(await firstLineOn(what, lineOf(piecesOf), 1024, 40)).toMatch(/not end with a signed|not canonical/);
  });
});

describe("a whole ledger", () => {
  /** Announcements of a newer protocol count towards both limits, and are far shorter than any others. */
  function* ledgerOf(draws: number, cardsAt: (draw: number) => number) {
    const tree = new Frontier();
    yield HEADER;
    for (let [draw, piece] = [0, ""]; draw < draws; draw++) {
      const contributors = many(cardsAt(draw), (card) => ({ commitment: `${draw}-${card}`.padStart(64, "0") }));
      const text = JSON.stringify({ contributors, draw: `d${draw}`, protocol: "allot/v2", type: "announce" });
      tree.append(leafHash(text));
      piece += entryLine(text);
      if (piece.length < 65_536 && draw < draws - 1) continue;
      yield piece;
      piece = "";
    }
    yield checkpointLine(signCheckpoint(LEDGER, tree.size, tree.root()));
  }

  test("may have 1,000,000 draws", async () => {
    const check = (draws: number) =>
      firstLineOn(
        `${draws} draws`,
        ledgerOf(draws, () => 0),
        1024,
        120,
      );
    expect(await check(1_000_000)).toMatch(/^VALID: .* 1,000,000 draws/);
    expect(await check(1_000_001)).toMatch(/^CANNOT CHECK: .* more than 1,000,000 draws.*line 1000002/);
  });

  test("may have 4,000,000 commitments", async () => {
    const check = (extra: number) =>
      firstLineOn(
        `${4e6 + extra} commitments`,
        ledgerOf(1001, (draw) => (draw < 1000 ? 4000 : extra)),
        1024,
        120,
      );
    expect(await check(0)).toMatch(/^VALID/);
    expect(await check(1)).toMatch(/^CANNOT CHECK: .* more than 4,000,000 commitments.*line 1002/);
  });
});

/** Each kind's problem with its largest lists full, and edits that each take it one past a limit. */
const LARGEST = {
  "2,000,000 units": [
    () => ({
      kind: "apportionment",
      rule: "keep-quota",
      seats: 2 ** 53 - 1,
      units: many(2e6, (at) => ({ minimum: 1, name: `${at}`, population: at === 0 ? 2 ** 53 - 1 : at * 997 })),
    }),
    [(problem) => problem.units, /1 to 2,000,000 items/],
  ],
  "2,000,000 entrants with 10,000,000 tickets": [
    () => ({ entrants: many(2e6, (at) => ({ name: `${at}`, tier: 1, weight: 5 })), kind: "ranking", winners: 1 }),
    [(problem) => problem.entrants, /1 to 2,000,000 items/],
  ],
  "1,000,000 applicants with 4,000,000 choices among 100,000 pools": [
    () => ({
      applicants: many(1e6, (at) => ({
        choices: many(at < 1000 ? 1000 : at < 4000 ? 4 : 3, (choice) => ({
          pool: `${(at * 7 + choice) % 1e5}`,
          tier: 1,
        })),
        family: null,
        name: `${at}`,
        seal: null,
        weight: 1,
      })),
      families: null,
      kind: "placement",
      pools: many(1e5, (at) => ({ drum: 1, name: `${at}`, places: 5, spill: null })),
      rule: "by-choice",
      tiers: many(1000, (at) => `${at}`),
    }),
    [(problem) => problem.applicants, /1 to 1,000,000 items/],
    [(problem) => problem.pools, /1 to 100,000 items/],
    [(problem) => problem.tiers, /0 to 1,000 items/],
    [(problem) => problem.applicants[0].choices, /1 to 1,000 items/],
    [(problem) => problem.applicants[5000].choices, /4,000,001 choices/],
  ],
  "1,000,000 units in four levels of groups": [
    () => ({
      kind: "shares",
      measure: "size",
      rule: "systematic",
      seats: 2e6,
      units: many(1e6, (at) => ({
        groups: [7, 11, 13, 997].map((groups) => `${at % groups}`),
        maximum: 3,
        minimum: 1,
        name: `${at}`,
        seal: null,
        size: 1 + at,
      })),
    }),
    [(problem) => problem.units, /1 to 1,000,000 items/],
    [(problem) => problem.units[0].groups, /0 to 4 names/],
  ],
  "200,000 volunteers in 50 categories, and 100,000 panels with 5,000,000 members": [
    () => ({
      categories: many(50, (at) => ({
        name: `${at}`,
        values: many(1000, (value) => ({ maximum: 50, minimum: 0, name: `${value}` })),
      })),
      kind: "panel",
      members: many(2e5, (at) => ({
        household: at + 1,
        name: `${at}`,
        seal: null,
        values: many(50, (category) => `${(at + category) % 1000}`),
      })),
      panels: many(1e5, (at) => ({ members: many(50, (seat) => seat * 4000 + (at % 4000)), tickets: 1e9 })),
      rule: "listed",
      size: 50,
    }),
    [(problem) => problem.members, /1 to 200,000 items/],
    [(problem) => problem.categories, /0 to 50 items/],
    [(problem) => problem.categories[0].values, /1 to 1,000 items/],
    [(problem) => problem.panels, /1 to 100,000 items/],
    [(problem) => problem.panels[0].members, /5,000,001 members/],
  ],
};

test.each(Object.entries(LARGEST))("a draw may have %s", async (what, [make, ...edges]) => {
  const problem = make();
  for (const [listOf, refusal] of edges) {
    listOf(problem).push(listOf(problem)[0]);
    expect(() => parseProblem(problem)).toThrow(refusal);
    listOf(problem).pop();
  }
  expect(await firstLineOn(what, transcriptOfSteps(stepsOf("d", problem), "d"), 2048, 180)).toMatch(/^VALID/);
});
