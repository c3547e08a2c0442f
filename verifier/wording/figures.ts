import { type Fraction, formatPercent } from "../../shared/lottery/fraction.ts";
import { grouped } from "../../shared/text.ts";

/** Figures as they go into sentences. */

/** 1st, 2nd, 11th, 1,023rd. */
export function ordinal(whole: number | bigint): string {
  const [units, tens] = [Number(BigInt(whole) % 10n), Number((BigInt(whole) / 10n) % 10n)];
  return grouped(whole) + ((tens === 1 ? undefined : ["th", "st", "nd", "rd"][units]) ?? "th");
}

/** "20%", "60.2%". Only never and certain read as 0% and 100%. */
export function percent(chance: Fraction): string {
  return formatPercent(chance).replace(/\.0%$/, "%");
}
