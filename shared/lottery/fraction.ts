/** Not negative, and not always in lowest terms. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** A fraction for each unit, over one denominator. */
export interface Shares {
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

export function shareAt(shares: Shares, index: number): Fraction {
  return { numerator: shares.numerators[index] as bigint, denominator: shares.denominator };
}

export function fractionalPart({ numerator, denominator }: Fraction): Fraction {
  return { numerator: numerator % denominator, denominator };
}

export function sum(values: Iterable<bigint>): bigint {
  let total = 0n;
  for (const value of values) total += value;
  return total;
}

/**
 * The exact sum of whole numbers from 0 to 2^53 − 1. It makes a bigint only when the running sum would leave that range,
 * which matters over a million rows (docs/performance.md, "Maximums and groups").
 */
export function sumOf<Row>(rows: readonly Row[], valueIn: (row: Row) => number): bigint {
  let [carried, running] = [0n, 0];
  for (const row of rows) {
    const value = valueIn(row);
    if (value > Number.MAX_SAFE_INTEGER - running) [carried, running] = [carried + BigInt(running), 0];
    running += value;
  }
  return carried + BigInt(running);
}

export function lowestTerms({ numerator, denominator }: Fraction): Fraction {
  let [divisor, rest] = [denominator, numerator];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

/** "n/d" in lowest terms; a whole number is "n/1". */
export function formatFraction(fraction: Fraction): string {
  const { numerator, denominator } = lowestTerms(fraction);
  return `${numerator}/${denominator}`;
}

/**
 * Rounded, for display only. Seats turn on whole numbers, so a fraction that would round to a whole gets more
 * places instead: 9.9997 never shows as 10.000.
 */
export function formatDecimal(fraction: Fraction, places: number): string {
  const { numerator, denominator } = fraction;
  const scale = 10n ** BigInt(places);
  const rounded = (2n * numerator * scale + denominator) / (2n * denominator);
  if (rounded % scale === 0n && numerator % denominator !== 0n) return formatDecimal(fraction, places + 1);
  return `${rounded / scale}.${String(rounded % scale).padStart(places, "0")}`;
}

export function formatPercent({ numerator, denominator }: Fraction, places = 1): string {
  const percent = { numerator: 100n * numerator, denominator };
  const scale = 10n ** BigInt(places);
  const rounded = (2n * percent.numerator * scale + denominator) / (2n * denominator);
  // Only "never" and "certain" must not be reached by rounding.
  if (rounded === 0n || rounded === 100n * scale) return `${formatDecimal(percent, places)}%`;
  return `${formatDecimal({ numerator: rounded, denominator: scale }, places)}%`;
}
