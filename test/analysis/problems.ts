import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import type { ApportionmentProblem, Rule } from "../../shared/kinds/apportionment/expected.ts";

export const EXAMPLES = fileURLToPath(new URL("../../docs/examples", import.meta.url));

/** Units named A, B, C and so on. */
export function problemOf(
  populations: number[],
  seats: number,
  minimum: number | number[] = 0,
  rule: Rule = "keep-quota",
): ApportionmentProblem {
  const units = populations.map((population, index) => ({
    minimum: Array.isArray(minimum) ? minimum[index] : minimum,
    name: index < 26 ? String.fromCharCode(65 + index) : `U${index}`,
    population,
  }));
  return { kind: "apportionment", rule, seats, units };
}

/** A file of names, populations and perhaps official seats. */
export function readFigures(path: string, seats: number, minimum = 0) {
  const rows: string[][] = parse(readFileSync(path), { from: 2 });
  const units = rows.map(([name, population]) => ({ minimum, name, population: Number(population) }));
  const problem: ApportionmentProblem = { kind: "apportionment", rule: "keep-quota", seats, units };
  return { problem, official: rows.map((row) => Number(row[2])) };
}

export const census = (year: number, seats = 435, minimum = 1) =>
  readFigures(join(EXAMPLES, "us", `${year}.csv`), seats, minimum).problem;

/** Valid problems, feasible or not. */
export function problems(population: fc.Arbitrary<number>, spare: fc.Arbitrary<number>, maxLength = 8) {
  const minimum = fc.oneof(fc.constant(0), fc.nat(4));
  return fc
    .tuple(fc.array(fc.tuple(population, minimum), { minLength: 1, maxLength }), spare, fc.boolean())
    .filter(([rows]) => rows.some(([people]) => people > 0))
    .map(([rows, extra, hasMinimums]) => {
      const minimums = rows.map(([, least]) => (hasMinimums ? least : 0));
      const seats = minimums.reduce((total, least) => total + least, extra);
      const populations = rows.map(([people]) => people);
      return problemOf(populations, Math.max(1, Math.min(seats, Number.MAX_SAFE_INTEGER)), minimums);
    });
}
