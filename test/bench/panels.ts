import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ALLOT, heading, here, measure, row, type Sample, shown, sideBySide, textInput } from "./measure.ts";

/** From a panel's files to its list: `allot preview`, as a whole process. */

const POOLS = join(process.env.ALLOT_TEST_DATA ?? here("../../../shared/data"), "pools");
/** For each category, the population's shares in percent, and then the volunteers'. */
const CATEGORIES = {
  gender: [
    [51, 49],
    [44, 56],
  ],
  age: [
    [20, 25, 25, 18, 12],
    [9, 19, 28, 28, 16],
  ],
  education: [
    [22, 28, 20, 30],
    [9, 21, 22, 48],
  ],
  region: [
    [5, 6, 7, 8, 9, 10, 11, 13, 15, 16],
    [4, 7, 5, 9, 8, 12, 9, 14, 13, 19],
  ],
  ethnicity: [
    [84, 16],
    [90, 10],
  ],
  area: [
    [45, 35, 20],
    [52, 33, 15],
  ],
  concern: [
    [10, 20, 35, 35],
    [4, 10, 30, 56],
  ],
};

function* volunteers(count: number): Generator<string> {
  let state = 18;
  const percent = () => {
    state = (state * 48_271) % 2_147_483_647;
    return (100 * state) / 2_147_483_647;
  };
  const pick = (shares: number[], at = percent()) =>
    shares.findIndex((_, index) => at < shares.slice(0, index + 1).reduce((sum, share) => sum + share));
  yield `id,${Object.keys(CATEGORIES)}\n`;
  for (let at = 1; at <= count; at++) yield `p${at},${Object.values(CATEGORIES).map(([, pool]) => `v${pick(pool)}`)}\n`;
}

function* quotas(size: number): Generator<string> {
  yield "category,value,min,max\n";
  for (const [name, [shares]] of Object.entries(CATEGORIES)) {
    for (const [at, share] of shares.entries())
      yield `${name},v${at},${(share * size) / 100 - 1},${(share * size) / 100 + 1}\n`;
  }
}

const numberOf = (fraction: string) =>
  fraction
    .split("/")
    .map(Number)
    .reduce((top, bottom) => top / bottom);

function report(name: string, sample: Sample, seconds: number, megabytes: number, known?: string): void {
  const { members, panels } = JSON.parse(sample.stdout);
  const chances = members.map(({ chance }) => numberOf(chance));
  const due = known && existsSync(known) ? readFileSync(known, "utf8").trim().split("\n").slice(1) : null;
  const gap = due && Math.max(...due.map((line, at) => Math.abs(Number(line.split(",")[1]) - chances[at])));
  const lowest = Math.min(...chances.filter((chance) => chance > 0));
  const missed = sample.seconds > seconds || sample.megabytes > megabytes ? " (missed)" : "";
  row(name, shown(sample) + missed, panels, `${(100 * lowest).toFixed(4)}%`, gap === null ? "" : gap.toExponential(0));
}

export function panels(): void {
  heading(
    "Panels",
    "volunteers for seats",
    "from the files to the list",
    "panels",
    "lowest chance above 0",
    "furthest from leximin",
  );
  const preview = (people: string, quotaFile: string, size: string, ...more: string[]) =>
    measure(ALLOT, "preview", people, "--panel", size, "--quotas", quotaFile, ...more, "--json");

  const pools = existsSync(POOLS)
    ? readdirSync(POOLS).sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10))
    : [];
  for (const pool of pools) {
    const [people, quotaFile, known] = ["people", "quotas", "chances"].map((name) => join(POOLS, pool, `${name}.csv`));
    const households = /^.*,address/.test(readFileSync(people, "utf8")) ? ["--household-column", "address"] : [];
    const [sample] = sideBySide(3, () => [preview(people, quotaFile, pool.split("-")[2], ...households)]);
    report(pool.replaceAll("-", " "), sample, pool === pools.at(-1) ? 5 : 10, 500, known);
  }
  // The second is too large for exact chances, so they are rounded.
  for (const count of [20_000, 40_000]) {
    const people = textInput(`volunteers-${count}.csv`, () => volunteers(count));
    const sample = preview(
      people,
      textInput("quotas-200.csv", () => quotas(200)),
      "200",
    );
    report(`${count} for 200`, sample, 120, Number.POSITIVE_INFINITY);
  }
  if (pools.length === 0) console.log(`\nThe smaller pools were not measured, as ${POOLS} is missing.`);
}
