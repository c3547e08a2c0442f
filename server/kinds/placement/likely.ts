import { nameKey } from "../../tables/names.ts";
import type { Peek, PeekedColumn } from "../../tables/peek.ts";
import { answerIn, mentions, wordsOf } from "../../tables/words.ts";
import { isYesNo } from "./columns.ts";

/** What a form can suggest from a first look at a sheet. The user confirms each suggestion; none decides anything. */

export interface LikelyColumns {
  readonly pool: PeekedColumn | null;
  /** In the sheet's order. Empty unless there are at least two. */
  readonly choices: readonly PeekedColumn[];
  readonly family: PeekedColumn | null;
  /** Columns of yes and no in which somebody has a yes, with how many do. */
  readonly priorities: readonly { readonly column: PeekedColumn; readonly applicants: number }[];
  /** Only a column that is headed as weights or tickets: never one that merely holds numbers, as a grade does. */
  readonly weight: PeekedColumn | null;
}

const POOL = /^(?:grade|year|class|school|pool|program|programme|size|bedrooms|course|hunt|grado|curso|klasse)$/;
const CHOICE = /^(?:choice|preference|option|opcion|choix|wunsch)\d*$/;
const FAMILY = /^(?:family|household|party|familia|famille|familie)$/;

export function likelyColumns({ columns, rows }: Peek): LikelyColumns {
  const headed = (pattern: RegExp): PeekedColumn[] =>
    columns.filter(({ heading }) => wordsOf(heading).some((word) => pattern.test(word)));
  const answers = columns.filter(({ values }) => isYesNo(values.map(({ value }) => value)));
  const hasValues = (column: PeekedColumn): boolean => column.values.length > 0 && !answers.includes(column);
  const choices = headed(CHOICE).filter(hasValues);
  const pools = headed(POOL).filter((each) => hasValues(each) && !each.hasMoreValues && each.values.length < rows);
  const isAppliedFor = ({ heading }: PeekedColumn): boolean =>
    !/current|present|previous|last|birth|sibling/i.test(heading);
  // A "Family name" is shared by strangers, and a "Household size" or "Family income" tells nobody apart.
  const isFamilyCode = ({ heading }: PeekedColumn): boolean => !/name|size|income|type/i.test(heading);
  const yeses = ({ values }: PeekedColumn): number =>
    values.reduce((total, { value, count }) => total + (answerIn(value) ? count : 0), 0);
  const isWeight = ({ heading, values }: PeekedColumn): boolean =>
    mentions(wordsOf(heading), "weight") &&
    !wordsOf(heading).includes("ticket") &&
    values.every(({ value }) => /^\d/.test(value));
  return {
    pool: choices.length > 1 ? null : (pools.find(isAppliedFor) ?? null),
    choices: choices.length > 1 ? choices : [],
    family: headed(FAMILY).find((each) => hasValues(each) && isFamilyCode(each)) ?? null,
    priorities: answers.map((column) => ({ column, applicants: yeses(column) })).filter((each) => each.applicants > 0),
    weight: columns.find((each) => hasValues(each) && isWeight(each)) ?? null,
  };
}

/** The years before the first grade, in order. */
const EARLY_YEARS = [
  /^(?:nursery|pre-?k|pk|preschool)/i,
  /^(?:tk|transitional)/i,
  /^(?:k|kg|kindergarten|reception)$/i,
];
const inNumberOrder = new Intl.Collator("en", { numeric: true }).compare;

/** The pools that these columns name, whatever their case and spacing, in the order in which a school lists grades. */
export function poolsIn(columns: readonly PeekedColumn[]): { name: string; applicants: number }[] {
  const pools = new Map<string, { name: string; applicants: number }>();
  // The commonest spelling comes first, and names the pool.
  for (const { value, count } of columns.flatMap(({ values }) => values).toSorted((a, b) => b.count - a.count)) {
    const pool = pools.get(nameKey(value)) ?? { name: value, applicants: 0 };
    pool.applicants += count;
    pools.set(nameKey(value), pool);
  }
  const stage = (name: string): number =>
    EARLY_YEARS.findIndex((pattern) => pattern.test(name)) + 1 || EARLY_YEARS.length + 1;
  return [...pools.values()].sort((a, b) => stage(a.name) - stage(b.name) || inNumberOrder(a.name, b.name));
}
