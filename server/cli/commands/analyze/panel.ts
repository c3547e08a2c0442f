import type { Command } from "commander";
import type { PanelProblem } from "../../../../shared/kinds/panel/problem.ts";
import type { Problem } from "../../../../shared/kinds/registry.ts";
import { counted, listed, quote } from "../../../../shared/text.ts";
import type { Shown } from "../../../../verifier/check/draws.ts";
import { startOf } from "../../../../verifier/files/read.ts";
import { transcriptChunks } from "../../../../verifier/files/source.ts";
import { isUrl } from "../../../../verifier/http/request.ts";
import { viewOf } from "../../../../verifier/kinds/registry.ts";
import type { Table } from "../../../../verifier/kinds/view.ts";
import { notice, progress } from "../../../../verifier/terminal/terminal.ts";
import { parseExact } from "../../../analysis/exact.ts";
import type { PanelReport } from "../../../analysis/panel.ts";
import { compareReplacements, type ReplacementsReport } from "../../../analysis/replacements.ts";
import { Refusal, UsageError } from "../../../faults.ts";
import { allOptions, optionsOfKind } from "../../../kinds/options.ts";
import { phrase, setting } from "../../../phrase.ts";
import { given } from "../../../tables/options.ts";
import { defineCommand, LAUNCHER, next } from "../../command.ts";
import { addProblemOptions, loadProblem } from "../../problem.ts";
import { type AnalysisOptions, decimal, mainLines, percent, show, tableOf } from "./common.ts";

interface Options extends AnalysisOptions {
  readonly draw?: string;
  readonly follows?: string;
}

const VERDICTS: Record<PanelReport["verdict"], string> = {
  fairest: "The list is the fairest possible: every chance is within 0.01 percentage points of leximin.",
  "lowest-is-best":
    "The lowest chance is as high as it can be. The chances above it are not leximin's, or are not proved to be.",
  "could-be-fairer": "The list could have been fairer: another one gives a higher lowest chance.",
  undecided: "No fairer list was found, but neither was proof that there is none.",
};

function isTranscript(source: string): boolean {
  if (source === "-" || isUrl(source)) return true;
  // Dropping the zeros reads UTF-16 too.
  return (
    startOf(source, 1_024).toString("latin1").replaceAll("\0", "").includes('"format":"allot/v1/transcript"') ||
    source.endsWith(".jsonl")
  );
}

async function drawIn(source: string, draw?: string): Promise<Shown> {
  const { verify } = await import("../../../../verifier/verify.ts");
  const bar = progress("Checking");
  const { report, shown } = await verify(transcriptChunks(source, bar), { draw }).finally(bar.finish);
  if (report.error) throw new Refusal("bad-transcript", `${source} does not verify. ${report.error.message}`);
  if (shown) return shown;
  throw new UsageError(
    `${source} is a whole ledger. Give one draw's transcript, or name the draw to analyze with --draw ID.`,
  );
}

async function replacementsOf(source: string, second: PanelProblem): Promise<ReplacementsReport> {
  const { draw, outcome } = await drawIn(source);
  const first = draw.problem();
  if (first.kind === "panel" && outcome?.kind === "panel") return compareReplacements(first, outcome, second);
  throw new Refusal(
    "not-a-panel",
    `--follows needs the transcript of a panel that was drawn, and ${source} is not one.`,
  );
}

function replacementLines({ differences, missing }: ReplacementsReport): string[] {
  const absent = `${counted(missing.length, "volunteer who was", "volunteers who were")} not selected ${missing.length === 1 ? "is" : "are"} missing from it`;
  return [
    differences.length === 0
      ? "It follows from the first draw: it has what was left of the quotas, and only volunteers who were not selected."
      : "It does NOT follow from the first draw:",
    ...differences.map((difference) => `  ${difference}`),
    ...(missing.length > 0 ? [`But ${absent}. Ask the official why: ${listed(missing.map(quote), 50)}.`] : []),
    "",
  ];
}

async function problemIn(source: string, options: Options): Promise<Problem> {
  if (isTranscript(source)) {
    const [surplus] = given(options, Object.keys(allOptions())).filter((name) => name !== "timeLimit");
    if (surplus) throw new UsageError(phrase`${setting(surplus)} is for tables. A transcript is read as it stands.`);
    return (await drawIn(source, options.draw)).draw.problem();
  }
  if (options.draw !== undefined) throw new UsageError(`--draw is for a transcript, and ${source} is not one.`);
  // The time limit is for the analysis, and a problem document takes no such option.
  const timeLimit = options.panel === undefined ? undefined : options.timeLimit;
  return (await loadProblem(source, { ...options, timeLimit, allowPersonalData: true })).problem;
}

function numberOf(chance: string): number {
  const { numerator, denominator } = parseExact(chance);
  return Number(numerator) / Number(denominator);
}

function csvTable({ members }: PanelReport): Table {
  return tableOf(["identifier", "announced", "fairest", "fits on a panel"], members, (each) => [
    each.name,
    decimal(each.announced, 8),
    decimal(each.fairest, 8),
    each.fits ? "yes" : "no",
  ]);
}

function reportLines(report: PanelReport): string[] {
  const { verdict, lowest, upperBound, largestShortfall, members, outOfTime } = report;
  const unfit = members.filter(({ fits }) => !fits).map(({ name }) => quote(name));
  const shortfall = (each: PanelReport["members"][number]): number => numberOf(each.fairest) - numberOf(each.announced);
  const short = members.filter((each) => shortfall(each) > 1e-4).sort((a, b) => shortfall(b) - shortfall(a));
  const table = tableOf(["volunteer", "announced", "fairest"], short, (each) => {
    return [each.name, percent(each.announced, 3), percent(each.fairest, 3)];
  });
  return [
    VERDICTS[verdict],
    ...(outOfTime ? ["The time ran out. A higher --time-limit may settle more."] : []),
    "",
    `Lowest chance, as announced:    ${percent(lowest.announced, 3)}`,
    `In the fairest list found:      ${percent(lowest.fairest, 3)}`,
    `No list can give more than:     ${(100 * upperBound).toFixed(3)}%`,
    `Largest shortfall of anybody's: ${(100 * largestShortfall).toFixed(3)} percentage points`,
    ...(unfit.length > 0
      ? [
          "",
          `Those figures leave out the ${counted(unfit.length, "volunteer who fits", "volunteers who fit")} on no panel, whatever the list: ${listed(unfit, 50)}.`,
        ]
      : []),
    ...(short.length > 0
      ? [
          "",
          `${counted(short.length, "volunteer has", "volunteers have")} less than in the fairest list:`,
          ...mainLines(table),
        ]
      : []),
  ];
}

async function run(source: string, options: Options): Promise<void> {
  if (options.csv && options.json) throw new UsageError("Give --csv or --json, not both.");
  const problem = await problemIn(source, options);
  if (problem.kind !== "panel")
    throw new Refusal("not-a-panel", `${source} is of the kind ${problem.kind}, not a panel.`);
  const replacements = options.follows === undefined ? undefined : await replacementsOf(options.follows, problem);
  const { analyzePanel } = await import("../../../analysis/panel.ts");
  const report = await analyzePanel(problem, { timeLimit: options.timeLimit, onStatus: notice });
  const lines = (): string[] => [
    viewOf(problem).summary(problem),
    "",
    ...(replacements ? replacementLines(replacements) : []),
    ...reportLines(report),
  ];
  await show(options, { json: { ...report, replacements }, csv: () => csvTable(report), lines });
  next(`this judges the list alone. To check the draw itself, run ${LAUNCHER}allot-verify on its transcript.`);
}

export function addPanel(parent: Command): void {
  const command = defineCommand(
    parent,
    "panel <file>",
    "solve a panel's transcript or problem again, and compare its chances with the fairest possible",
    "allot analyze panel assembly.jsonl",
    "allot analyze panel volunteers.csv --panel 40 --quotas quotas.csv --panels list.csv",
  );
  // An analysis publishes nothing.
  const { allowPersonalData: _, hideCategory: __, ...offered } = optionsOfKind("panel");
  addProblemOptions(command, offered)
    .option("--draw <id>", "the draw, if the file is a whole ledger's transcript")
    .option("--follows <transcript>", "for a draw of replacements: check it against the draw before it")
    .option("--csv", "print each volunteer's two chances as CSV")
    .action((source: string) => run(source, command.optsWithGlobals()));
}
