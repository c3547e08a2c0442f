import { counted, grouped, quote } from "../../../shared/text.ts";
import { UsageError } from "../../faults.ts";
import { phrase, setting } from "../../phrase.ts";
import { sortTest } from "../../tables/contestants.ts";
import type { NamedRow, Table } from "../../tables/form.ts";
import { sizeOf, sumOf } from "../../tables/gaps.ts";
import { nameKey } from "../../tables/names.ts";
import type { UnitOptions } from "./options.ts";

/** An electoral threshold: those with less than a share of the votes take no part. */

/** The fewest votes that reach the threshold, out of `all`. */
export function parseThreshold(text: string): (all: bigint) => bigint {
  const [, votes] = /^(\d{1,16}) ?votes?$/.exec(text.trim()) ?? [];
  if (votes) return () => BigInt(votes);
  const [, whole, part = ""] = /^(\d{1,2})(?:[.,](\d{1,9}))?\s?%$/.exec(text.trim()) ?? [];
  if (whole === undefined) {
    const forms = 'a percentage below 100, such as 5% or 3.25%, or a number such as "20000 votes"';
    throw new UsageError(phrase`${setting("threshold")} takes ${forms}; found ${quote(text)}.`);
  }
  const [numerator, denominator] = [BigInt(whole + part), 100n * 10n ** BigInt(part.length)];
  return (all) => (all * numerator + denominator - 1n) / denominator;
}

/** The rows that reach the threshold or are exempt from it. The others are reported. */
export function aboveThreshold(
  table: Table,
  rows: readonly NamedRow[],
  { threshold, exempt = [] }: UnitOptions,
): NamedRow[] {
  const { findings } = table;
  if (threshold === undefined || findings.hasFaults) return [...rows];
  // A law's threshold is a share of all the valid votes, and those for "Others" are valid.
  const sortOf = sortTest(table);
  const others = sumOf(table.entries.filter((row) => row.isExcluded && sortOf(row) === "others"));
  const all = sumOf(rows) + others;
  const least = parseThreshold(threshold)(all);

  const names = new Set(rows.map(({ name }) => nameKey(name)));
  for (const name of exempt.filter((each) => !names.has(nameKey(each)))) {
    const cause = phrase`${setting("exempt", quote(name))} names no row.`;
    findings.fault({ code: "no-such-row", cause, remedy: "Give the whole name.", option: "exempt" });
  }
  const exempted = new Set(exempt.map(nameKey));
  const passed = rows.filter((row) => {
    if (sizeOf(row) >= least) return true;
    const isExempt = exempted.has(nameKey(row.name));
    if (isExempt) findings.notice("exempt", `${quote(row.name)} is under the threshold, but is exempt from it.`);
    else
      findings.leaveOut(
        `as under the threshold of ${threshold.trim()}`,
        row.index + 1,
        `${row.name} | ${grouped(sizeOf(row))}`,
      );
    return isExempt;
  });

  const base = `${grouped(all)}${others > 0n ? `, which counts the ${grouped(others)} of the others that were left out` : ""}`;
  const result = `It leaves out ${counted(rows.length - passed.length, "name")}, with ${grouped(sumOf(rows) - sumOf(passed))} in all.`;
  const fact = `Of ${base}${others > 0n ? "," : ""} it takes ${grouped(least)} to reach the threshold.`;
  if (passed.length > 0) findings.notice("threshold", `${fact} ${result}`);
  else findings.fault({ code: "empty", cause: `${fact} Nobody has as many.`, option: "threshold" });
  return passed;
}
