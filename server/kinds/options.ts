import type { KindName } from "../../shared/kinds/registry.ts";
import { UsageError } from "../faults.ts";
import { joined, phrase, setting } from "../phrase.ts";
import { given, type OptionSpec, sheetOptionOf, TABLE_OPTIONS, valuesOf } from "../tables/options.ts";
import { inputOf, KIND_NAMES, type ProblemOptions } from "./registry.ts";

/** The options of all the kinds together, and the kind that they choose. */

export type Specs = Readonly<Record<string, OptionSpec>>;

/** A kind's own options, with one for the sheet of each further table. */
function ownOptions(kind: KindName): Specs {
  const specs = Object.entries<OptionSpec>(inputOf(kind).options as Specs).flatMap(([name, spec]) => {
    const sheet = {
      ...TABLE_OPTIONS.sheet,
      help: `the sheet with the ${name}, if that file is a workbook`,
      label: `Sheet with the ${name}`,
    };
    return spec.type === "table"
      ? [[name, spec] as const, [sheetOptionOf(name), sheet] as const]
      : [[name, spec] as const];
  });
  return Object.fromEntries(specs);
}

/** All that a kind takes, by name: its own options, and then those of every table. */
export function optionsOfKind(kind: KindName): Specs {
  return { ...ownOptions(kind), ...TABLE_OPTIONS };
}

/** Every option, by name. One that several kinds have is described as the first of them describes it. */
export function allOptions(): Specs {
  const specs: Record<string, OptionSpec> = {};
  for (const kind of KIND_NAMES) for (const [name, spec] of Object.entries(ownOptions(kind))) specs[name] ??= spec;
  return { ...specs, ...TABLE_OPTIONS };
}

function kindChosenBy(options: ProblemOptions): KindName | undefined {
  const sets = KIND_NAMES.flatMap((kind) => inputOf(kind).chosenBy.map((set) => ({ kind, set })));
  const met = sets.filter(({ set }) => given(options, set).length === set.length);
  return met.toSorted((a, b) => b.set.length - a.set.length)[0]?.kind;
}

/** Refuses options that no one kind has together. */
function requireOneKind(options: ProblemOptions, chosen: KindName | undefined): void {
  const named = given(options, Object.keys(allOptions())).filter((name) => !(name in TABLE_OPTIONS));
  const kindsWith = (name: string): KindName[] => KIND_NAMES.filter((kind) => name in ownOptions(kind));
  const takesAll = (kind: KindName): boolean => named.every((name) => kindsWith(name).includes(kind));
  if (named.length === 0 || (chosen ? [chosen] : KIND_NAMES).some(takesAll)) return;
  const kind = chosen ?? (kindsWith(named[0] as string)[0] as KindName);
  // The option that fewest kinds have is the one that says most about which is meant.
  const own = named
    .filter((name) => kindsWith(name).includes(kind))
    .toSorted((a, b) => kindsWith(a).length - kindsWith(b).length)[0] as string;
  const other = named.find((name) => !kindsWith(name).includes(kind)) as string;
  const [ownPurpose, otherPurpose] = [kind, kindsWith(other)[0] as KindName].map((each) => inputOf(each).purpose);
  throw new UsageError(
    phrase`${setting(own)} is for ${ownPurpose as string} and ${setting(other)} for ${otherPurpose as string}.`,
    "Give only one kind.",
  );
}

/** Refuses options that no file could make sense of. Returns the kind that they choose, if they choose one. */
export function checkOptions(options: ProblemOptions): KindName | undefined {
  const kind = kindChosenBy(options);
  requireOneKind(options, kind);
  for (const [name, { least = 0 }] of Object.entries(kind ? optionsOfKind(kind) : allOptions())) {
    if (valuesOf(options, name).some((value) => typeof value === "number" && value < least)) {
      throw new UsageError(phrase`${setting(name)} must be at least ${least}.`);
    }
  }
  if (kind) inputOf(kind).checkOptions?.(options);
  return kind;
}

/** A table, unlike a problem document, does not say what is to be drawn. */
export function noKindChosen(): UsageError {
  const usages = KIND_NAMES.map((kind) => inputOf(kind).usage);
  return new UsageError(phrase`Say what is drawn: ${joined(usages.slice(0, -1), ", ")}, or ${usages.at(-1) ?? ""}.`);
}
