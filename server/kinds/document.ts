import type { Problem } from "../../shared/kinds/registry.ts";
import { quote, tidy } from "../../shared/text.ts";
import { UsageError } from "../faults.ts";
import { phrase, setting } from "../phrase.ts";
import type { Findings } from "../tables/findings.ts";
import { inspectNames, refuseRepeats, repeatsIn } from "../tables/names.ts";
import { type AnyOptions, given } from "../tables/options.ts";
import { guardPersonalData, type PublicList } from "../tables/personal-data.ts";
import { allOptions, optionsOfKind } from "./options.ts";
import { inputOf, type ProblemOptions } from "./registry.ts";

/** The checks on a problem that is given as JSON. It is taken as it stands, or refused. */

const FOR_ANY_FILE = ["encoding", "expectTotal", "allowPersonalData"];

/** Every name that a problem publishes, each with its place in the problem. */
export function publicListsOf(problem: Problem): [PublicList, ...PublicList[]] {
  const lists = inputOf(problem.kind)
    .publicNames(problem)
    .map(({ field, names, ...traits }): PublicList => {
      return { names, ...traits, headings: [], place: (at) => `${field}[${at}]`, row: () => undefined };
    });
  return lists as [PublicList, ...PublicList[]];
}

function refuseContradictions(problem: Problem, options: ProblemOptions): void {
  const stated = inputOf(problem.kind).stated(problem);
  const specs = allOptions();
  for (const option of given(options, Object.keys(specs))) {
    if (FOR_ANY_FILE.includes(option)) continue;
    const values = stated[option];
    if (!values && (specs[option]?.type === "column" || option in optionsOfKind(problem.kind))) {
      throw new UsageError(phrase`${setting(option)} is for tables. A problem document is read as it stands.`);
    }
    const wanted = `${(options as AnyOptions)[option]}`;
    const other = values?.find((value) => `${value}` !== wanted);
    if (values && other === undefined) continue;
    const found = values ? `has ${option} ${other}` : `is of the kind ${problem.kind}`;
    throw new UsageError(phrase`${setting(option, wanted)} contradicts the document, which ${found}.`, "Leave it out.");
  }
}

export function inspectDocument(
  problem: Problem,
  options: ProblemOptions,
  isEncodingGuessed: boolean,
  findings: Findings,
): void {
  refuseContradictions(problem, options);
  const lists = publicListsOf(problem);
  const [list] = lists;
  list.names.forEach((name, at) => {
    if (name === tidy(name)) return;
    const fault = name === name.trim() ? "is not in Unicode's composed form (NFC)" : "has space round it";
    findings.fault({
      code: "bad-name",
      cause: `${quote(name)}, in ${list.place(at)}, ${fault}.`,
      remedy: "Correct it.",
    });
  });
  inspectNames(list, isEncodingGuessed, findings);
  refuseRepeats(list, repeatsIn(list.names), findings);
  guardPersonalData(lists, options.allowPersonalData ?? false, findings);
  findings.throwIfFaults();
}
