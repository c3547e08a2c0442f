import { grouped, quote } from "../../shared/text.ts";
import type { Findings } from "./findings.ts";
import { type NamedRow, type Table, unusedColumns } from "./form.ts";
import { textIn } from "./grid.ts";
import { findSums } from "./sums.ts";
import { isOnly, mentions, wordsOf } from "./words.ts";

/** Rows that add up others. Taken for a unit, one would win as many seats as all of those together. */

/** Spares most names the search through their words. */
const MAY_BE_LABEL = /tot[a]|s[uo]m|gesamt|zusammen|all|ensemble|tod[oa]|tous/i;
const GROUP_OF_COUNTRIES =
  /(?:^|[\s,(])(?:E[UA][- ]?\d\d|EFTA|EEA\d\d|OECD)(?![A-Za-z\d])|^(?:European Union|Euro area|World)\b/;

export function labelOf(name: string): "total" | "perhaps" | null {
  if (!MAY_BE_LABEL.test(name)) return null;
  const words = wordsOf(name);
  if (mentions(words, "total") || (words[0] === "all" && isOnly(words.slice(1), "name"))) return "total";
  return isOnly(
    words.filter((word) => !/^\d$/.test(word)),
    "perhapsTotal",
    "name",
  )
    ? "perhaps"
    : null;
}

/** The rows between two labelled rows. A total may or may not count those that the user has excluded. */
interface Section {
  kept: bigint;
  all: bigint;
  rows: number;
  /** Some row's number is unknown, so no total of it can be checked. */
  hasGap: boolean;
}

function emptySection(): Section {
  return { kept: 0n, all: 0n, rows: 0, hasGap: false };
}

function add(section: Section, { size, isExcluded }: NamedRow): void {
  section.all += BigInt(size ?? 0);
  if (isExcluded) return;
  section.kept += BigInt(size ?? 0);
  section.rows++;
  section.hasGap ||= size === null;
}

/** Leaves out each labelled total that is the sum of its rows, and asks about the others. Returns the units. */
export function withoutTotals(entries: readonly NamedRow[], findings: Findings): NamedRow[] {
  const labelled = entries.flatMap((entry) => {
    const label = entry.isKept ? null : labelOf(entry.name);
    return label ? [{ entry, isSure: label === "total" }] : [];
  });
  if (labelled.length === 0) return entries.filter((entry) => !entry.isExcluded);

  const sure = new Set(labelled.flatMap(({ entry, isSure }) => (isSure ? [entry] : [])));
  const whole = emptySection();
  const sections = [emptySection()];
  for (const entry of entries) {
    if (sure.has(entry)) sections.push(emptySection());
    else for (const section of [whole, sections.at(-1) as Section]) add(section, entry);
  }

  const totals = new Set(sure);
  const counted = new Set<Section>();
  [...sure].forEach(({ index, name, size, isExcluded }, at) => {
    if (isExcluded || size === null) return;
    const candidates = [whole, ...sections.slice(at, at + 2)].filter(({ rows }) => rows > 0);
    const summed = candidates.find(({ kept, all }) => kept === BigInt(size) || all === BigInt(size));
    if (summed) {
      counted.add(summed);
      findings.leaveOut("as a total", index + 1, `${name} | ${grouped(size)}`);
    } else if (!whole.hasGap) {
      const sums = [...new Set(candidates.map(({ kept }) => grouped(kept)))].join(" or ") || "0";
      const problem = `Row ${index + 1}, ${quote(name)}, is labelled as a total, but has ${grouped(size)} where its rows add up to ${sums}.`;
      findings.doubt("wrong-total", index + 1, name, problem, true);
    }
  });
  if (counted.size > 0 && !counted.has(whole)) {
    const outside = sections.reduce((rows, section) => rows + (counted.has(section) ? 0 : section.rows), 0);
    if (outside > 0)
      findings.notice(
        "outside-totals",
        `No total in the file counts ${outside} of the rows that are read. Check that they belong.`,
      );
  }
  for (const { entry, isSure } of labelled) {
    if (isSure || entry.isExcluded || whole.rows < 3 || 2n * BigInt(entry.size ?? 0) !== whole.kept) continue;
    totals.add(entry);
    findings.leaveOut("as a total", entry.index + 1, `${entry.name} | ${grouped(entry.size ?? 0)}`);
  }
  return entries.filter((entry) => !entry.isExcluded && !totals.has(entry));
}

/** Asks about each unit that is the sum of three or more others. */
export function questionSums(units: readonly NamedRow[], table: Table): void {
  const {
    grid: { rows },
    findings,
  } = table;
  const others = unusedColumns(table);
  const sizes = units.map(({ size }) => size ?? 0);
  const groupings = others.slice(0, 8).map((column) => units.map(({ index }) => textIn(rows[index]?.[column.index])));
  const rowAt = (at: number): number => (units[at] as NamedRow).index + 1;
  const asked = new Set<NamedRow>();
  for (const { at, of, mayBeChance } of findSums(sizes, groupings)) {
    const unit = units[at] as NamedRow;
    if (unit.isKept) continue;
    const parts = typeof of === "string" ? of : `rows ${rowAt(of[0])} to ${rowAt(of[1])}`;
    const fact = `Row ${rowAt(at)}, ${quote(unit.name)}, has ${grouped(unit.size ?? 0)}, which is the sum of ${parts}`;
    if (mayBeChance) findings.notice("chance-sum", `${fact}. It is kept, as chance would explain that.`, "chance sum");
    else findings.doubt("unlabelled-total", rowAt(at), unit.name, `${fact}, so it may be a total.`, true);
    asked.add(unit);
  }

  // The members of such a group are scattered among other rows, where some set always adds up.
  const groups = units.filter(({ name }) => GROUP_OF_COUNTRIES.test(name));
  for (const unit of groups.length * 2 < units.length ? groups : []) {
    if (unit.isKept || asked.has(unit)) continue;
    const problem = `Row ${unit.index + 1}, ${quote(unit.name)}, looks like a group of countries, so it may be a total.`;
    findings.doubt("unlabelled-total", unit.index + 1, unit.name, problem, true);
  }

  // A total with a slip in it, or one that counts a row more or less, is no exact sum.
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const giant = units.length < 8 ? undefined : units.find(({ size }) => Math.abs((size ?? 0) / total - 0.5) < 0.02);
  if (giant && !giant.isKept && !asked.has(giant)) {
    findings.notice(
      "perhaps-total",
      `Row ${giant.index + 1}, ${quote(giant.name)}, has about as many as all the others together. Check that it is no total.`,
    );
  }
}
