import fc from "fast-check";
import loadHighs from "highs";
import { expect, test } from "vitest";
import { noteSolution } from "../../../server/kinds/panel/fairest.ts";
import { deal } from "../../../server/kinds/panel/solver/deal.ts";
import { anyPanel } from "../../../server/kinds/panel/solver/exact.ts";
import { leximin } from "../../../server/kinds/panel/solver/leximin.ts";
import { chancesOf, poolOf } from "../../../server/kinds/panel/solver/pool.ts";
import { solve } from "../../../server/kinds/panel/solver/solve.ts";
import { withFlags } from "../../../server/phrase.ts";
import { Findings } from "../../../server/tables/findings.ts";
import { memberTickets } from "../../../shared/kinds/panel/draw.ts";
import { panel } from "../../../shared/kinds/panel/rules.ts";
import { chances, listing, question } from "./support.ts";

const highs = await loadHighs();
const solved = (asked, flex = null) => solve({ question: asked, seconds: 600, flex }, () => {});
const problemOf = (asked, { panels }) => panel.parse({ ...listing(asked), panels });

function subsets(count: number, size: number): number[][] {
  if (size === 0) return [[]];
  return count < size
    ? []
    : [...subsets(count - 1, size), ...subsets(count - 1, size - 1).map((rest) => [...rest, count - 1])];
}

/** By how many seats a set of people misses each quota's minimum and maximum, and whether it keeps the households. */
function misses({ categories, members }, people: number[]) {
  const homes = people.flatMap((index) => members[index].household ?? []);
  const quotas = categories.flatMap(({ values }, at) =>
    values.map(({ name, minimum, maximum }) => {
      const seats = people.filter((index) => members[index].values[at] === name).length;
      return { minimum: Math.max(0, minimum - seats), maximum: Math.max(0, seats - maximum) };
    }),
  );
  const total = quotas.reduce((sum, { minimum, maximum }) => sum + minimum + maximum, 0);
  return { quotas, total, isApart: new Set(homes).size === homes.length };
}

/** Leximin by its definition, over every panel: raise the lowest chance, then try each person to see who is stuck. */
function byDefinition(count: number, panels: number[][]): number[] {
  const levels = Array.from({ length: count }, (_, person) =>
    panels.some((each) => each.includes(person)) ? null : 0,
  );
  const chanceOf = (person: number) =>
    panels.flatMap((each, at) => (each.includes(person) ? `w${at}` : [])).join(" + ");
  function highest(goal: string, floor: number): number {
    const rows = levels.map((level, person) =>
      level === 0 ? "" : level === null ? `${chanceOf(person)} - z >= 0` : `${chanceOf(person)} >= ${level - 1e-9}`,
    );
    const weights = panels.map((_, at) => `w${at}`).join(" + ");
    const program = `Maximize\n${goal}\nSubject To\n${rows.join("\n")}\n${weights} = 1\nz >= ${floor}\nEnd`;
    return highs.solve(program, { output_flag: false }).ObjectiveValue;
  }
  while (levels.includes(null)) {
    const level = highest("z", 0);
    const stuck = [...levels.keys()].filter(
      (person) => levels[person] === null && highest(chanceOf(person), level - 1e-9) < level + 1e-6,
    );
    for (const person of stuck) levels[person] = level;
  }
  return levels;
}

const quota = fc.constantFrom([0, 4], [1, 2], [1, 3], [2, 2], [2, 3], [1, 2], [2, 2], [0, 1]);
const person = fc.tuple(...Array(3).fill(fc.constantFrom("a", "b")), fc.constantFrom("", "", "", "1", "2"));
const smallQuestion = fc
  .tuple(
    fc.array(person, { minLength: 7, maxLength: 10 }),
    fc.array(fc.record({ a: quota, b: quota }), { minLength: 3, maxLength: 3 }),
  )
  .map(([people, categories]) => question(4, people.map((each) => each.join("")).join(" "), ...categories));

test("small pools get the leximin of all their panels, or the least conflict and change", async () => {
  const seen = { solved: 0, unfit: 0, impossible: 0 };
  for (const asked of fc.sample(smallQuestion, { seed: 18, numRuns: 50, unbiased: true })) {
    const sets = subsets(asked.members.length, asked.size).map((people) => ({ people, ...misses(asked, people) }));
    const panels = sets.filter(({ total, isApart }) => total === 0 && isApart).map(({ people }) => people);
    const answer = await solved(asked);
    if (panels.length > 0) {
      const due = byDefinition(asked.members.length, panels);
      chances(problemOf(asked, answer)).forEach((chance, index) => {
        expect(Math.abs(chance - due[index]), JSON.stringify(asked)).toBeLessThan(3e-5);
      });
      expect([answer.proved, answer.unfit]).toEqual(["all", [...due.keys()].filter((index) => due[index] === 0)]);
      seen[answer.unfit.length > 0 ? "unfit" : "solved"]++;
    } else if (!sets.some(({ isApart }) => isApart)) expect(answer.status).toBe("too-few");
    else {
      const { bounds, households, changes } = answer.conflict;
      const meets = (set) =>
        (set.isApart || !households) && bounds.every(({ quota, end }) => set.quotas[quota][end] === 0);
      expect(sets.some(meets), JSON.stringify(asked)).toBe(false);
      const changed = structuredClone(asked);
      const quotas = changed.categories.flatMap(({ values }) => values);
      const moved = changes.reduce((sum, { quota, end, to }) => sum + Math.abs(quotas[quota][end] - to), 0);
      expect(moved).toBe(Math.min(...sets.filter(({ isApart }) => isApart).map(({ total }) => total)));
      for (const { quota, end, to } of changes) quotas[quota][end] = to;
      expect(sets.some(({ people, isApart }) => isApart && misses(changed, people).total === 0)).toBe(true);
      seen.impossible++;
    }
  }
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(2);
});

const ONE_EACH = { a: [1, 1], b: [1, 1] };
/** Half of each would keep the quotas on average, but no two of them are opposite in everything. */
const EVEN_PARITY = "aaa abb bab bba";

test("a conflict that only whole people have is found", async () => {
  const { conflict } = await solved(question(2, EVEN_PARITY, ONE_EACH, ONE_EACH, ONE_EACH));
  expect([conflict.bounds.length, conflict.changes.length]).toEqual([6, 2]);
});

test("somebody who fits only on average is named", async () => {
  const answer = await solved(question(2, `${EVEN_PARITY} bbb`, ONE_EACH, ONE_EACH, ONE_EACH));
  expect(answer).toMatchObject({ unfit: [1, 2, 3], panels: [{ members: [0, 4] }], proved: "all" });
});

/** Each panel is two opposites, so the twelve people of even parity must share their seat, though the relaxation lets them pair up. */
const TIGHT = question(
  2,
  `${EVEN_PARITY} bbb baa aba aab aaa aaa abb abb bab bab bba bba`,
  ONE_EACH,
  ONE_EACH,
  ONE_EACH,
);

test("a pool whose relaxation promises too much is settled by generating columns", async () => {
  const answer = await solved(TIGHT);
  expect(answer.proved).toBe("all");
  expect(answer.bound).toBeCloseTo(1 / 12, 5);
  expect(Math.min(...chances(problemOf(TIGHT, answer)))).toBeCloseTo(1 / 12, 5);
});

test("whenever the time runs out, there is a list, and the bound is true", () => {
  const pool = poolOf(TIGHT);
  const first = anyPanel({ highs, report() {}, secondsLeft: () => 600 }, pool);
  const lowests = [0, 2, 5, 10, 20, 40].map((looks) => {
    let left = looks;
    const found = leximin({ highs, report() {}, secondsLeft: () => (left-- > 0 ? 600 : 0) }, pool, first);
    expect(found.outOfTime || found.proved === "all").toBe(true);
    expect(found.bound).toBeGreaterThanOrEqual(1 / 12 - 1e-9);
    expect(found.excluded).toEqual([]);
    return Math.min(...chancesOf(pool, found.mix));
  });
  expect([lowests[0], lowests.at(-1) > 0]).toEqual([0, true]);
});

test("a list that was cut short says how far it is from the bound", () => {
  const findings = new Findings();
  const { panels } = listing({}, [[0], 2], [[1], 3]);
  noteSolution(question(1, "0 0"), { panels, unfit: [], bound: 0.5, proved: "none", outOfTime: true }, findings);
  expect(findings.notes).toMatchObject([{ code: "out-of-time", isWarning: true }]);
  expect(withFlags(findings.notes[0].words)).toContain(
    "is 40.000%, which is 10.000 percentage points below its upper bound of 50.000%",
  );
});

const crowd = (counts: Record<string, number>) =>
  Object.entries(counts)
    .flatMap(([values, count]) => Array(count).fill(values))
    .join(" ");

test.each([
  question(10, crowd({ aa: 47, ab: 13, ba: 29, bb: 7 }), { a: [4, 6], b: [4, 6] }, { a: [5, 6], b: [4, 5] }),
  question(10, crowd({ a: 47, b: 13, c: 29 }), { a: [3, 3], b: [3, 3], c: [4, 4] }),
  question(
    6,
    crowd({ aa: 11, ab: 3, ba: 1, bb: 7, aa1: 2, bb1: 1 }),
    { a: [3, 3], b: [3, 3] },
    { a: [2, 4], b: [2, 4] },
  ),
])("people with the same values get exactly the same chance, in any order of the file: %#", async (asked) => {
  const answer = await solved(asked);
  const tickets = memberTickets(problemOf(asked, answer));
  for (const { members } of poolOf(asked).profiles)
    expect(new Set(members.map((index) => tickets[index])).size).toBe(1);
  expect(await solved(asked)).toEqual(answer);
  const reversed = { ...asked, members: asked.members.toReversed() };
  expect(memberTickets(problemOf(reversed, await solved(reversed))).reverse()).toEqual(tickets);
});

test("dealing gives nobody two seats on a panel, and shares that differ by a ticket at most", () => {
  const makeups = fc.array(fc.tuple(fc.integer({ min: 0, max: 4 }), fc.integer({ min: 1, max: 30 })), {
    minLength: 1,
    maxLength: 6,
  });
  fc.assert(
    fc.property(fc.integer({ min: 4, max: 9 }), makeups, (count, drawn) => {
      const asked = question(4, crowd({ a: count, b: 4 }), { a: [0, 4], b: [0, 4] });
      const mix = drawn.map(([seats, weight]) => ({
        makeup: [0, 1, 2, 3].map((seat) => (seat < seats ? 0 : 1)),
        weight,
      }));
      const tickets = memberTickets(problemOf(asked, { panels: deal(poolOf(asked), mix) })).slice(0, count);
      expect(tickets.reduce((a, b) => a + b)).toBe(drawn.reduce((sum, [seats, weight]) => sum + seats * weight, 0));
      expect(Math.max(...tickets) - Math.min(...tickets)).toBeLessThanOrEqual(1);
    }),
    { seed: 18, numRuns: 300 },
  );
});
