import { type Command, InvalidArgumentError } from "commander";
import { isSample } from "../../../../shared/kinds/shares/rules.ts";
import { counted, grouped, quote, tidy } from "../../../../shared/text.ts";
import { viewOf } from "../../../../verifier/kinds/registry.ts";
import { pathText } from "../../../../verifier/kinds/shares/odds.ts";
import type { Table } from "../../../../verifier/kinds/view.ts";
import { notice } from "../../../../verifier/terminal/terminal.ts";
import type { Audit } from "../../../analysis/audit.ts";
import { auditFairness, type FairnessReport, type NotRun } from "../../../analysis/fairness.ts";
import { MOST_OPEN_UNITS } from "../../../analysis/outcomes.ts";
import type { SeatsProblem } from "../../../analysis/seats-problem.ts";
import { SUBJECT_NAMES, type SubjectName } from "../../../analysis/subjects.ts";
import { UsageError } from "../../../faults.ts";
import { next, repeated, wholeNumber } from "../../command.ts";
import { tableLines } from "../../table.ts";
import {
  type AnalysisOptions,
  addTrialOptions,
  decimal,
  defineAnalysis,
  EXPORTED,
  listed,
  loadSeats,
  mainLines,
  percent,
  show,
  tableOf,
  withProgress,
} from "./common.ts";

interface Options extends AnalysisOptions {
  readonly draws?: number;
  readonly seed?: string;
  readonly subject?: SubjectName[];
  readonly group?: string[];
  readonly atLeast?: number;
}

const TITLES: Record<SubjectName, string> = {
  lottery: "The lottery",
  conditional: "Conditional sampling",
  redraw: "Redrawing until quota holds",
};

function subjectsNamed(text: string, earlier: SubjectName[] = []): SubjectName[] {
  const named = SUBJECT_NAMES.filter((subject) => text === subject || text === "all");
  if (named.length === 0) throw new InvalidArgumentError(`It must be ${SUBJECT_NAMES.join(", ")} or all.`);
  return [...earlier, ...named];
}

function auditsIn({ subjects }: FairnessReport): [SubjectName, Audit | NotRun][] {
  return Object.entries(subjects) as [SubjectName, Audit | NotRun][];
}

function csvTable(report: FairnessReport): Table {
  const rows = auditsIn(report).flatMap(([subject, audit]) =>
    audit.verdict === "not-run" ? [] : audit.units.map((unit) => ({ subject, ...unit })),
  );
  return tableOf(["subject", "name", "sure", "chance", "wins", "draws", "frequency", "p-value"], rows, (row) => [
    row.subject,
    row.name,
    row.sure,
    decimal(row.chance, EXPORTED),
    row.wins,
    report.draws,
    decimal(`${row.wins}/${report.draws}`, EXPORTED),
    row.pValue,
  ]);
}

function pValueText(pValue: number): string {
  return pValue < 0.000_001 ? "< 0.000001" : pValue.toFixed(pValue < 0.01 ? 6 : 3);
}

function verdictLines({ level }: FairnessReport, subject: SubjectName, audit: Audit | NotRun): string[] {
  if (audit.verdict === "not-run") return [`${TITLES[subject]}: NOT RUN. ${audit.note}`];
  const test = `p-value ${pValueText(audit.pValue)}, corrected for the number of units; below ${level} fails`;
  const meaning =
    audit.verdict === "pass"
      ? `Every frequency is within ${Math.ceil(10_000 * audit.tolerance) / 100} points of its odds. Finding smaller errors takes more --draws.`
      : audit.failed.length > 0
        ? `Too far from their odds: ${listed(audit.failed)}.`
        : "A group fell outside its quota.";
  return [`${TITLES[subject]}: ${audit.verdict.toUpperCase()} (${test}).`, audit.note ?? meaning];
}

/** The lottery's table has every unit, and an unfair scheme's those that gave it away. */
function auditLines(
  report: FairnessReport,
  subject: SubjectName,
  audit: Audit | NotRun,
  isOfSample: boolean,
): string[] {
  const verdict = verdictLines(report, subject, audit);
  if (audit.verdict === "not-run") return verdict;
  const failed = new Set(audit.failed);
  const units = audit.units.filter(({ name }) => subject === "lottery" || failed.has(name));
  const columns = isOfSample ? ["chance", "selected"] : ["sure seats", "chance of one more", "frequency"];
  const table = tableOf(["name", ...columns, "p-value"], units, ({ name, sure, chance, wins, pValue }) => {
    const odds = [percent(chance), percent(`${wins}/${report.draws}`)];
    const figures = !isOfSample ? [sure, ...odds] : sure > 0 ? ["certain", "always"] : odds;
    return [name, ...figures, pValueText(pValue)];
  });
  if (subject === "lottery") return [...mainLines(table), "", ...verdict];
  return units.length > 0 ? [...verdict, ...mainLines(table)] : verdict;
}

function outcomeLines({ outcomes, draws }: FairnessReport, isOfSample: boolean): string[] {
  if (!outcomes) return [`Whole outcomes are listed when at most ${MOST_OPEN_UNITS} units are left to chance.`];
  const table = tableOf(
    [isOfSample ? "selected by lot" : "one more seat for", "exact chance", "chance", "frequency"],
    outcomes,
    (outcome) => [
      listed(outcome.winners, MOST_OPEN_UNITS) || "nobody",
      outcome.chance,
      percent(outcome.chance),
      percent(`${outcome.drawn}/${draws}`),
    ],
  );
  return [`The lottery has ${counted(outcomes.length, "possible outcome")}:`, ...tableLines(table)];
}

function groupLines({ group, draws }: FairnessReport): string[] {
  if (!group) return [];
  const { names, atLeast, expected, least, most, reached, exact, interval } = group;
  const range = interval?.map((end) => `${(100 * end).toFixed(2)}%`).join(" to ");
  const chance = exact
    ? `${percent(exact)} (exactly ${exact})`
    : `about ${percent(`${reached}/${draws}`)} (${grouped(reached)} of ${counted(draws, "draw")}; 95% interval ${range})`;
  return [
    "",
    `The group of ${listed(names)} expects ${decimal(expected)} seats, with at least ${grouped(least)} and at most ${grouped(most)}.`,
    `Its chance of ${counted(atLeast, "seat")} or more is ${chance}.`,
  ];
}

function quotaLines({ groups }: FairnessReport): string[] {
  if (!groups) return [];
  const table = tableOf(["group", "share", "fewest", "most"], groups, ({ path, expected, least, most }) => [
    pathText(path),
    decimal(expected),
    least,
    most,
  ]);
  const outside = groups.filter(({ kept }) => !kept).map(({ path }) => pathText(path));
  const verdict =
    outside.length > 0
      ? `FAIL: ${listed(outside)} fell outside the share, rounded down or up.`
      : `In every trial draw, each of the ${counted(groups.length, "group")} got its share, rounded down or up.`;
  return [...tableLines(table), verdict, ""];
}

function trialLine({ draws, seed }: FairnessReport): string {
  return `${counted(draws, "trial draw")} from the seed ${quote(seed)}`;
}

function lines(problem: SeatsProblem, report: FairnessReport): string[] {
  const isOfSample = problem.kind === "shares" && isSample(problem);
  return [
    viewOf(problem).summary(problem),
    trialLine(report),
    ...auditsIn(report).flatMap(([subject, audit]) => ["", ...auditLines(report, subject, audit, isOfSample)]),
    "",
    ...quotaLines(report),
    ...outcomeLines(report, isOfSample),
    ...groupLines(report),
  ];
}

export function addFairness(analyze: Command): void {
  const command = defineAnalysis(
    analyze,
    ["apportionment", "shares"],
    "fairness <file>",
    "draw many times, and test each unit's frequency against its exact odds",
    "allot analyze fairness states.csv --seats 435 --minimum 1 --subject all",
    "allot analyze fairness wards.csv --seats 9 --group North --group East",
    "allot analyze fairness towns.csv --sample 20 --population-column population --group-column region",
  );
  addTrialOptions(command, "20,000")
    .option("--subject <name>", "audit an unfair scheme too: conditional, redraw or all", subjectsNamed)
    .option("--group <name>", "a unit of a group whose chance is wanted; repeat it for each", repeated)
    .option("--at-least <n>", "the seats that the group is to reach (default: a majority)", wholeNumber)
    .action(async (file: string) => {
      const options = command.optsWithGlobals<Options>();
      const { draws, seed, subject: subjects, atLeast } = options;
      const group = options.group?.map(tidy);
      if (atLeast !== undefined && !group)
        throw new UsageError("--at-least needs a group: name each unit with --group.");
      const problem = await loadSeats(file, options);
      const report = withProgress("Drawing", (onProgress) =>
        auditFairness(problem, { draws, seed, subjects, group, atLeast, onProgress }),
      );
      await show(options, { json: report, csv: () => csvTable(report), lines: () => lines(problem, report) });
      if (options.csv) {
        const verdicts = auditsIn(report).flatMap(([subject, audit]) => verdictLines(report, subject, audit));
        notice(trialLine(report), ...verdicts, ...quotaLines(report).slice(-2, -1), ...groupLines(report));
      }
      next(
        `repeat it with a --seed of your own${subjects ? "" : ", or add --subject all to see unfair schemes audited"}.`,
      );
    });
}
