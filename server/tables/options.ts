import type { Rule } from "../../shared/kinds/apportionment/expected.ts";
import { UsageError } from "../faults.ts";

/** How to turn a file into a problem: the command line's options, in camelCase. A column is a heading or a letter. */
export interface ProblemOptions {
  readonly seats?: number;
  readonly minimum?: number;
  readonly rule?: Rule;
  readonly winners?: number;
  /** Several are joined into one name. */
  readonly nameColumn?: readonly string[];
  readonly populationColumn?: string;
  readonly minimumColumn?: string;
  readonly tierColumn?: string;
  readonly weightColumn?: string;
  /** Each is COLUMN=VALUE. */
  readonly where?: readonly string[];
  readonly exclude?: readonly string[];
  readonly keep?: readonly string[];
  readonly sheet?: string;
  readonly encoding?: string;
  /** Of the populations or, in a ranking, the weights. */
  readonly expectTotal?: number;
  readonly allowPersonalData?: boolean;
  /** For analysis only: lets through an apportionment that cannot be drawn under its rule. */
  readonly skipFeasibility?: boolean;
}

export type OptionName = keyof ProblemOptions;

/** `nameColumn` as `--name-column`. */
export function flagOf(option: OptionName): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** Those of `names` that the user gave. An empty list and `false` count as not given. */
export function given(options: ProblemOptions, names: readonly OptionName[]): OptionName[] {
  return names.filter((name) => {
    const value = options[name];
    return Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
  });
}

const FOR_SEATS = ["seats", "minimum", "rule", "populationColumn", "minimumColumn"] as const;
export const FOR_RANKING = ["winners", "tierColumn", "weightColumn"] as const;

/** Refuses options that no file could make sense of. */
export function checkOptions(options: ProblemOptions): void {
  const [forSeats] = given(options, FOR_SEATS);
  const [forRanking] = given(options, FOR_RANKING);
  if (forSeats && forRanking) {
    throw new UsageError(
      `${flagOf(forSeats)} is for sharing seats and ${flagOf(forRanking)} for ranking applicants. Give only one kind.`,
    );
  }
  for (const option of ["seats", "winners"] as const) {
    if (options[option] === 0) throw new UsageError(`${flagOf(option)} must be at least 1.`);
  }
}

/** A table, unlike a problem document, does not say what is to be drawn. */
export function requireHouse(options: ProblemOptions): void {
  if (options.seats !== undefined || options.winners !== undefined) return;
  throw new UsageError("Say what is drawn: --seats N to share seats by population, or --winners N to rank applicants.");
}
