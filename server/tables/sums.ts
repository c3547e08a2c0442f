import { quote } from "../../shared/text.ts";

/** Finds values that are the sum of three or more others, and tells those from coincidences. */

interface Sum {
  /** The place of the value that is a sum. */
  readonly at: number;
  /** What it is the sum of: a run of places, or else a phrase. */
  readonly of: readonly [first: number, last: number] | string;
  /** In so long a list, chance would explain it. */
  readonly mayBeChance?: boolean;
}

/** In a list no longer than this, every run that adds up is put to the user. */
const SHORT = 100;
const RARE = 0.01;

/** The list, with its running totals and the counts of values that are not zero. */
interface Series {
  readonly values: readonly number[];
  readonly before: readonly bigint[];
  readonly nonZeroBefore: Int32Array;
  readonly total: bigint;
  /** Divides every value. Round numbers add up by chance more often. */
  readonly grain: number;
}

function seriesOf(values: readonly number[]): Series {
  const before = [0n];
  const nonZeroBefore = new Int32Array(values.length + 1);
  let [total, grain] = [0n, 0];
  values.forEach((value, at) => {
    total += BigInt(value);
    before.push(total);
    nonZeroBefore[at + 1] = (nonZeroBefore[at] as number) + Math.sign(value);
    for (let rest = value; grain !== 1 && rest !== 0; ) [grain, rest] = [rest, grain % rest];
  });
  return { values, before, nonZeroBefore, total, grain };
}

/** The nation among its states, or among its states and their regions, which count everybody twice. */
function grandTotals({ values, total, grain, nonZeroBefore }: Series): Sum[] {
  const others = (nonZeroBefore.at(-1) as number) - 1;
  return [1, 2, 3].flatMap((levels) => {
    const value = total / BigInt(levels + 1);
    const isTelling = levels === 1 || Number(value) / grain > 10_000;
    if (total % BigInt(levels + 1) !== 0n || others < 3 * levels || !isTelling) return [];
    const at = values.indexOf(Number(value));
    const of = levels === 1 ? "all the other rows" : `the other rows, if they count everybody ${levels} times`;
    return at >= 0 && (levels === 1 || values.lastIndexOf(Number(value)) === at) ? [{ at, of }] : [];
  });
}

/** How many neighbours, going by `step`, it takes to reach the value at `at`; 0 if they never do. */
function reach({ values, before }: Series, at: number, step: 1 | -1): { length: number; isExact: boolean } {
  const value = BigInt(values[at] as number);
  const edge = step === 1 ? at + 1 : at;
  const target = (before[edge] as bigint) + (step === 1 ? value : -value);
  const isReached = (length: number): boolean => {
    const sum = before[edge + step * length] as bigint;
    return step === 1 ? sum >= target : sum <= target;
  };
  const room = step === 1 ? values.length - edge : edge;
  if (!isReached(room)) return { length: 0, isExact: false };
  let [low, high] = [0, Math.min(4, room)];
  while (!isReached(high)) [low, high] = [high, Math.min(2 * high, room)];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (isReached(middle)) high = middle;
    else low = middle;
  }
  return { length: high, isExact: before[edge + step * high] === target };
}

/**
 * A region just above or below its states. A run of k rows that passes a value v lands on it with a chance of about
 * k / v. Summed over all runs at least as long, that is how many such finds a list with no totals would give.
 */
function runTotals(series: Series): Sum[] {
  const { values, nonZeroBefore, grain } = series;
  const band = (length: number): number => 31 - Math.clz32(length);
  const byChance = new Float64Array(32);
  const finds: { at: number; of: [number, number] }[] = [];
  values.forEach((value, at) => {
    for (const step of [1, -1] as const) {
      if ((values[at + step] ?? value) + (values[at + 2 * step] ?? value) >= value) continue;
      const { length, isExact } = reach(series, at, step);
      const first = step === 1 ? at + 1 : at - length;
      const parts = (nonZeroBefore[first + length] as number) - (nonZeroBefore[first] as number);
      if (parts < 3) continue;
      byChance[band(length)] = (byChance[band(length)] as number) + Math.min(1, (parts * grain) / value);
      if (isExact) finds.push({ at, of: [first, first + length - 1] });
    }
  });
  const bandOf = ({ of: [first, last] }: { of: [number, number] }): number => band(last - first + 1);
  const isExplained = Array.from(byChance, (_, from) => {
    const expected = byChance.subarray(from).reduce((sum, each) => sum + each, 0);
    const found = finds.filter((find) => bandOf(find) >= from).length;
    return values.length > SHORT && expected > RARE && found < 3 + 4 * expected;
  });
  return finds.map((find) => ({ ...find, mayBeChance: isExplained[bandOf(find)] }));
}

/**
 * Regions that together are all the states: the first rows, the last or the largest add up to all the rest. Where the
 * numbers are large enough to tell, the rest may include one territory that is in no region.
 */
function layerTotals({ values, total, grain }: Series): Sum[] {
  const mean = Number(total) / grain / values.length;
  if (mean < 10 / RARE) return [];
  const outsiders = new Set([0, ...(mean > (10 / RARE) * values.length ? values : [])]);
  const places = values.map((_, at) => at);
  const bySize =
    values.length > 100_000 ? [] : places.toSorted((a, b) => (values[b] as number) - (values[a] as number));
  for (const order of [places, places.toReversed(), bySize]) {
    let sum = 0n;
    for (let count = 1; 4 * count <= order.length && 2n * sum < total; count++) {
      const value = values[order[count - 1] as number] as number;
      sum += BigInt(value);
      const gap = Number(total - 2n * sum);
      if (count < 2 || gap >= value || !outsiders.has(gap)) continue;
      const of = `other rows: it is one of ${count} that add up to all the rest${gap > 0 ? " but one" : ""}`;
      return order.slice(0, count).map((at) => ({ at, of }));
    }
  }
  return [];
}

/** In a short list of large numbers, any three or more rows, wherever they stand. */
function subsetTotals({ values, grain }: Series): Sum[] {
  if (values.length > SHORT) return [];
  const ascending = values.map((value, at) => ({ value, at })).sort((a, b) => a.value - b.value);
  const partsOf = new Map([[0, 0]]);
  const finds: Sum[] = [];
  for (const { value, at } of ascending.filter((each) => each.value > 0).slice(0, 16)) {
    const parts = partsOf.get(value) ?? 0;
    if (parts >= 3 && partsOf.size < (value / grain) * (RARE / 10)) finds.push({ at, of: `${parts} other rows` });
    else for (const [sum, count] of [...partsOf]) if (!partsOf.has(sum + value)) partsOf.set(sum + value, count + 1);
  }
  return finds;
}

/** A row that is the sum of those that share a value in another column, as a region is of the states that name it. */
function groupTotals({ values, grain }: Series, groups: readonly string[]): Sum[] {
  const sums = new Map<string, { sum: number; parts: number }>();
  for (const [at, group] of groups.entries()) {
    const { sum, parts } = sums.get(group) ?? { sum: 0, parts: 0 };
    if (
      sums.set(group, { sum: sum + (values[at] as number), parts: parts + Math.sign(values[at] as number) }).size >
      5_000
    )
      return [];
  }
  const bySum = new Map([...sums].filter(([, { parts }]) => parts >= 3).map(([group, { sum }]) => [sum, group]));
  return values.flatMap((value, at) => {
    const own = sums.get(groups[at] as string) as { sum: number; parts: number };
    const group = own.parts > 3 && own.sum === 2 * value ? groups[at] : bySum.get(value);
    if (!group) return [];
    return [
      { at, of: `the rows marked ${quote(group)}`, mayBeChance: value / grain < sums.size / RARE + values.length },
    ];
  });
}

/** The surest find for each place, in order. Each of `groupings` gives every row's value in some other column. */
export function findSums(values: readonly number[], groupings: readonly (readonly string[])[]): Sum[] {
  const series = seriesOf(values);
  if (series.total === 0n) return [];
  const finds = [
    ...grandTotals(series),
    ...runTotals(series),
    ...groupings.flatMap((groups) => groupTotals(series, groups)),
    ...subsetTotals(series),
    ...layerTotals(series),
  ];
  const byPlace = new Map<number, Sum>();
  for (const find of finds) if (byPlace.get(find.at)?.mayBeChance ?? !byPlace.has(find.at)) byPlace.set(find.at, find);
  return [...byPlace.values()].sort((a, b) => a.at - b.at);
}
