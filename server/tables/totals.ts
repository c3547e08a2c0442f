import { grouped, quote } from "../../shared/text.ts";
import { columnOf, type NamedRow, type Table } from "./form.ts";
import { askAboutSuspects, differenceIn, explanationOf, type Gap, gapOf, reportGap, sizeOf, sumOf } from "./gaps.ts";
import { isOnly, mayMention, mentions, wordsOf } from "./words.ts";

/** Rows that are labelled as totals. Taken for a unit, one would win as many seats as all of its rows together. */

const mayBeLabel = mayMention("total", "perhapsTotal");

export function labelOf(name: string): "total" | "perhaps" | null {
  if (!mayBeLabel(name) && !/^i alt$/i.test(name)) return null;
  const words = wordsOf(name.replace(/\bi alt$/i, "ialt"));
  if (mentions(words, "total") || (words[0] === "all" && isOnly(words.slice(1), "name"))) return "total";
  const unnumbered = words.filter((word) => !/^\d$/.test(word));
  return isOnly(unnumbered, "perhapsTotal", "name") ? "perhaps" : null;
}

/** The rows between two labelled rows. A total may or may not count those that the user has excluded. */
interface Section {
  readonly kept: readonly NamedRow[];
  readonly excluded: readonly NamedRow[];
  readonly keptSum: bigint;
  readonly wholeSum: bigint;
}

function sectionOf(rows: readonly NamedRow[]): Section {
  const kept = rows.filter(({ isExcluded }) => !isExcluded);
  return { kept, excluded: rows.filter(({ isExcluded }) => isExcluded), keptSum: sumOf(kept), wholeSum: sumOf(rows) };
}

/** Of the sections that a total could belong to, the gap to the likeliest; null if one of them has none. */
function likeliestGap(table: Table, total: NamedRow, sections: readonly Section[]): Gap | null {
  const gaps = sections.map(({ kept, excluded }) => gapOf(table, total, kept, excluded));
  if (gaps.includes(null)) return null;
  const width = ({ excess }: Gap): number => Math.abs(Number(excess));
  const nearestFirst = (gaps as Gap[]).toSorted((a, b) => width(a) - width(b));
  return nearestFirst.find(({ suspects }) => suspects.length > 0) ?? nearestFirst[0] ?? null;
}

function askAboutTotal(table: Table, total: NamedRow, sections: readonly Section[], gap: Gap | null): void {
  if (gap && askAboutSuspects(table, gap)) return;
  const sums = [...new Set(sections.map(({ keptSum }) => grouped(keptSum)))];
  const difference = gap && sums.length === 1 ? `, which is ${differenceIn(gap)}` : "";
  const subject = `Row ${total.index + 1}, ${quote(total.name)}, is labelled as a total`;
  const cause = `${subject}, but has ${grouped(sizeOf(total))} where its rows add up to ${sums.join(" or ") || "0"}${difference}.`;
  table.findings.rowFault(
    "wrong-total",
    total.index + 1,
    total.name,
    `${cause} ${gap ? explanationOf(gap) : ""}`.trim(),
    true,
  );
}

/** Searching for what explains a gap takes time, and nobody reads more reports than this. */
const GAPS_EXPLAINED = 20;

/** Leaves out each labelled total that is the sum of its rows, and asks about the others. Returns the rows to read. */
export function withoutTotals(table: Table): NamedRow[] {
  const { entries, findings } = table;
  const labelled = entries.flatMap((entry) => {
    const label = entry.isKept ? null : labelOf(entry.name);
    return label ? [{ entry, isSure: label === "total" }] : [];
  });
  if (labelled.length === 0) return entries.filter((entry) => !entry.isExcluded);

  const sure = new Set(labelled.flatMap(({ entry, isSure }) => (isSure ? [entry] : [])));
  const runs: NamedRow[][] = [[]];
  for (const entry of entries) {
    if (sure.has(entry)) runs.push([]);
    else runs.at(-1)?.push(entry);
  }
  const [whole, sections] = [sectionOf(runs.flat()), runs.map(sectionOf)];
  // If some row's number is unknown, no total can be checked.
  const isComplete = whole.kept.every(({ size }) => size !== null);
  const hasSizes = columnOf(table, table.form.size) !== undefined;

  const totals = new Set(sure);
  const counted = new Set<Section>();
  let unmet = 0;
  [...sure].forEach((total, at) => {
    if (total.size === null) return;
    const own = [whole, ...sections.slice(at, at + 2)];
    const candidates = own.filter(({ kept }) => kept.length > 0);
    const isSum = ({ keptSum, wholeSum }: Section): boolean => keptSum === sizeOf(total) || wholeSum === sizeOf(total);
    const gap = (): Gap | null => (++unmet > GAPS_EXPLAINED ? null : likeliestGap(table, total, candidates));
    const summed = candidates.find(isSum);
    if (total.isExcluded) {
      const found = isComplete && hasSizes && !own.some(isSum) && gap();
      if (found) reportGap(table, found);
    } else if (summed) {
      counted.add(summed);
      findings.leaveOut("as a total", total.index + 1, `${total.name} | ${grouped(total.size)}`);
    } else if (isComplete) askAboutTotal(table, total, candidates, gap());
  });
  if (counted.size > 0 && !counted.has(whole)) {
    const outside = sections.reduce((rows, section) => rows + (counted.has(section) ? 0 : section.kept.length), 0);
    const words = `No total in the file counts ${outside} of the rows that are read. Check that they belong.`;
    if (outside > 0) findings.notice("outside-totals", words);
  }
  for (const { entry, isSure } of labelled) {
    if (isSure || entry.isExcluded || whole.kept.length < 3 || 2n * sizeOf(entry) !== whole.keptSum) continue;
    totals.add(entry);
    findings.leaveOut("as a total", entry.index + 1, `${entry.name} | ${grouped(entry.size ?? 0)}`);
  }
  return entries.filter((entry) => !entry.isExcluded && !totals.has(entry));
}
