import type { Fraction } from "../../../shared/lottery/fraction.ts";

/** Floating point, for placing ink alone. */

export function approximately({ numerator, denominator }: Fraction): number {
  return Number((numerator * 1_000_000n) / denominator) / 1_000_000;
}

export function tenth(length: number): number {
  return Math.round(length * 10) / 10;
}
