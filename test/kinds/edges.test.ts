import { describe, expect, test } from "vitest";
import { sha256 } from "../../shared/crypto/hash.ts";
import { parsePanelQuestion } from "../../shared/kinds/panel/problem.ts";
import { Drum } from "../../shared/kinds/placement/drum.ts";
import { kindOf, parseProblem } from "../../shared/kinds/registry.ts";

/** Each kind's smallest problem, held field by field to protocol §2, and the corners of its rules. */

const SMALLEST = {
  apportionment: { rule: "equal", seats: 1, units: [{ minimum: 0, name: "A", population: 1 }] },
  ranking: { entrants: [{ name: "A", tier: 1, weight: 1 }], winners: 1 },
  placement: {
    applicants: [{ choices: [{ pool: "K", tier: 1 }], family: 1, name: "A", seal: null, weight: 1 }],
    families: { lastPlace: "split", tickets: "each", tier: 1 },
    pools: [{ drum: 1, name: "K", places: 0, spill: null }],
    rule: "in-turn",
    tiers: [],
  },
  shares: {
    measure: "Size",
    rule: "systematic",
    seats: 1,
    units: [{ groups: [], maximum: 1, minimum: 0, name: "A", seal: null, size: 1 }],
  },
  panel: {
    categories: [{ name: "Age", values: [{ maximum: 1, minimum: 0, name: "old" }] }],
    members: [{ household: 1, name: "A", seal: null, values: ["old"] }],
    panels: [{ members: [0], tickets: 1 }],
    rule: "listed",
    size: 1,
  },
};
const smallest = (kind: string) => ({ ...structuredClone(SMALLEST[kind]), kind });

/** The range of every number and the length of every list, copied from the protocol. */
// biome-ignore format: a table
const RANGES = {
  apportionment: { seats: "1 to 2^53 − 1", units: "1 to 2,000,000", "units.minimum": "0 to 2^53 − 1", "units.population": "0 to 2^53 − 1" },
  ranking: { entrants: "1 to 2,000,000", "entrants.tier": "1 to 2^53 − 1", "entrants.weight": "1 to 1,000", winners: "1 to 2^53 − 1" },
  placement: {
    applicants: "1 to 1,000,000", "applicants.choices": "1 to 1,000", "applicants.choices.tier": "1 to 2^53 − 1",
    "applicants.family": "1 to 2^53 − 1", "applicants.weight": "1 to 1,000,000,000", "families.tier": "1 to 2^53 − 1",
    pools: "1 to 100,000", "pools.drum": "1 to 2^53 − 1", "pools.places": "0 to 1,000,000,000", tiers: "0 to 1,000",
  },
  shares: {
    seats: "1 to 2^53 − 1", units: "1 to 1,000,000", "units.groups": "0 to 4", "units.maximum": "0 to 2^53 − 1",
    "units.minimum": "0 to 2^53 − 1", "units.size": "0 to 2^53 − 1",
  },
  panel: {
    categories: "0 to 50", "categories.values": "1 to 1,000", "categories.values.maximum": "0 to 2^53 − 1",
    "categories.values.minimum": "0 to 2^53 − 1", members: "1 to 200,000", "members.household": "1 to 2^53 − 1",
    "members.values": "0 to 50", panels: "1 to 100,000", "panels.members": "1 to 200,000",
    "panels.tickets": "1 to 1,000,000,000", size: "1 to 2^53 − 1",
  },
};

function* objectsIn(value, path = "") {
  if (typeof value !== "object" || value === null) return;
  if (Array.isArray(value)) return yield* objectsIn(value[0], path);
  yield [value, path];
  for (const [field, child] of Object.entries(value)) yield* objectsIn(child, `${path}${field}.`);
}

/** Why the problem is refused while this field of one of its objects is `false`. */
function refusalWithout(problem, object, field: string): string {
  const before = object[field];
  object[field] = false;
  try {
    return parseProblem(problem) && "It was accepted.";
  } catch (error) {
    return error.message;
  } finally {
    if (before === undefined) delete object[field];
    else object[field] = before;
  }
}

describe.each(Object.keys(SMALLEST))("the smallest problem of the kind %s", (kind) => {
  test("is valid, is not newer, and has one row", () => {
    const problem = parseProblem(smallest(kind));
    expect(kindOf(problem).isNewer(problem)).toBe(false);
    expect(kindOf(problem).isNewer({ ...problem, rule: 7 })).toBe(false);
    expect(kindOf(problem).isNewer({ ...problem, rule: "another" })).toBe(kind !== "ranking");
    expect(kindOf(problem).rows(problem)).toMatchObject([{ name: "A" }]);
  });

  test("has the protocol's range for each number and list, and takes no other field", () => {
    const problem = smallest(kind);
    const ranges = {};
    for (const [object, path] of objectsIn(problem)) {
      expect(refusalWithout(problem, object, "extra"), path).toContain('does not belong: "extra"');
      for (const [field, value] of Object.entries(object)) {
        if (typeof value !== "number" && !Array.isArray(value)) continue;
        ranges[path + field] = /\d+ to (2\^53 − 1|[\d,]*\d)/.exec(refusalWithout(problem, object, field))?.[0];
      }
    }
    expect(ranges).toEqual(RANGES[kind]);
  });

  test("has nothing to dispute in its true outcome, nor in one that lacks its lists", () => {
    const problem = parseProblem(smallest(kind));
    const actual = kindOf(problem).draw(problem, sha256("seed"));
    const listless = Object.fromEntries(Object.entries(actual).filter(([, value]) => !Array.isArray(value)));
    expect([actual, listless].map((claimed) => kindOf(problem).dispute(claimed, actual))).toEqual([null, null]);
  });
});

describe("a panel", () => {
  const two = () => {
    const problem = smallest("panel");
    problem.members.push({ household: null, name: "B", seal: null, values: ["old"] });
    return problem;
  };

  test("may not exceed the maximum of a quota that has no minimum", () => {
    const problem = { ...two(), panels: [{ members: [0, 1], tickets: 1 }], size: 2 };
    expect(() => parseProblem(problem)).toThrow('has 2 members with "old" for "Age"; the quota is 0 to 1');
  });

  test("is asked for only with sound members", () => {
    const { categories, members } = two();
    const asking = (second) => () =>
      parsePanelQuestion({ categories, members: [members[0], { ...members[1], ...second }], size: 1 });
    expect(asking({})).not.toThrow();
    expect(asking({ name: "A" })).toThrow("both named");
    expect(asking({ values: ["young"] })).toThrow("does not list");
  });

  test("that is forged is disputed by its number, or by its first wrong seat", () => {
    const problem = parseProblem(smallest("panel"));
    const actual = { kind: "panel", members: ["A"], panel: 0 };
    const dispute = (changes) => kindOf(problem).dispute({ ...actual, ...changes }, actual);
    expect(dispute({ panel: 1 })).toBe("The outcome names panel 1; the seed gives panel 0.");
    expect(dispute({ members: ["B"] })).toBe('Seat 1 is given to "B"; panel 0 gives it to "A".');
  });
});

test("a drum of more than 2^16 holders still reaches its last", () => {
  expect(new Drum(new Array(100_000).fill(1)).take(99_999)).toBe(99_999);
});

test("a placement's forged outcome is disputed whatever stands in place of a pool or a list", () => {
  const problem = parseProblem(smallest("placement"));
  const actual = kindOf(problem).draw(problem, sha256("seed"));
  const dispute = (pool) => kindOf(problem).dispute({ pools: [pool] }, actual);
  expect([dispute(null), dispute({ name: "K" })]).toEqual(['Pool 1 should be "K".', null]);
});

test("a placement's identity, which ledgers store, is its total of places and its applicants' weights", () => {
  const problem = smallest("placement");
  problem.pools[0].places = 3;
  expect(kindOf(problem).identity(problem)).toEqual(["3", "A\t1"]);
});
