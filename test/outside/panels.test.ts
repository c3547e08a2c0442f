import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { poolOf } from "../../server/kinds/panel/solver/pool.ts";
import { memberTickets } from "../../shared/kinds/panel/draw.ts";
import { chances, read } from "../kinds/panel/support.ts";
import { outsideFile } from "../support/run.ts";

const file = (path: string) => readFileSync(outsideFile(path));

async function solved(folder: string, people: string, quotas: string, options = {}) {
  const panel = Number(folder.split("-").at(-1));
  const result = await read(
    file(`${folder}/${people}.csv`),
    { panel, ...options },
    { quotas: file(`${folder}/${quotas}.csv`) },
  );
  const tickets = memberTickets(result.problem);
  for (const { members } of poolOf(result.problem).profiles)
    expect(new Set(members.map((at) => tickets[at])).size).toBe(1);
  return { ...result, found: chances(result.problem) };
}

test.each([
  ["312-for-35", {}],
  ["825-for-75", {}],
  ["600-for-50", { householdColumn: ["address"] }],
  ["1727-for-110", {}],
])("every chance in %s is leximin's", async (pool, options) => {
  const { problem, found } = await solved(`pools/${pool}`, "people", "quotas", options);
  const rows = `${file(`pools/${pool}/chances.csv`)}`.trim().split(/\r?\n/);
  const known = new Map(rows.map((row) => row.split(",")));
  const gaps = problem.members.map(({ name }, at) => Math.abs(found[at] - Number(known.get(name))));
  expect(Math.max(...gaps)).toBeLessThan(1e-6);
});

test.each([
  ["100-for-12", 0],
  ["70-for-12", 29],
])("in the tight pool %s, %i fit on no panel, and the lowest of the rest is proved", async (pool, unfit) => {
  const { found, reading } = await solved(`pools/${pool}`, "people", "quotas");
  expect(found.filter((chance) => chance === 0)).toHaveLength(unfit);
  expect(Math.min(...found.filter((chance) => chance > 0))).toBeCloseTo(0.0625, 5);
  expect(reading.notes.map(({ code }) => code)).toContain("leximin");
  expect(reading.notices.join().match(/"p\d+"/g) ?? []).toHaveLength(unfit);
});

test.each([
  ["sf-22", "candidates", "features", "p0", 1 / 11],
  ["small-20", "respondents", "categories", "row 2", 0.1],
  ["large-200", "respondents", "categories", "row 2", 0.1],
  ["newdemocracy-20", "example-people", "example-categories", "p0", 1 / 16],
])("the files of %s are read as they are", async (folder, people, quotas, first, lowest) => {
  const { problem, found } = await solved(`panels/${folder}`, people, quotas);
  expect(problem.members[0].name).toBe(first);
  expect(Math.min(...found)).toBeCloseTo(lowest, 5);
  expect(JSON.stringify(problem)).not.toMatch(/first_name|email|address/);
});
