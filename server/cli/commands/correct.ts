import { type Command, Option } from "commander";
import { counted, grouped } from "../../../shared/text.ts";
import { factLines, notice } from "../../../verifier/terminal/terminal.ts";
import type { Context } from "../../context.ts";
import { cautionsFor } from "../../draws/cautions.ts";
import { announcedOptions, correct, planCorrection, requireCorrectable } from "../../draws/correct.ts";
import { announcementFacts } from "../../draws/notice.ts";
import { settingsOf } from "../../ledger/settings.ts";
import { withFlags } from "../../phrase.ts";
import type { Changes, ListedRow } from "../../receipts/changes.ts";
import { syncWitnesses } from "../../remote/witnesses.ts";
import { parseWhen } from "../../time/when.ts";
import { confirm, defineCommand, type Globals, next, present, repeated } from "../command.ts";
import { withContext } from "../context.ts";
import { readCard } from "../contributor-files.ts";
import { addProblemOptions, loadProblem, type ProblemOptions, readingLines } from "../problem.ts";
import { type SiteOptions, siteFor, siteOption } from "../site-option.ts";
import { presentAnnounced } from "./announce.ts";

interface Options extends Globals, ProblemOptions, SiteOptions {
  readonly id?: string;
  readonly title?: string;
  readonly reason?: string;
  readonly contributor?: string[];
  readonly withoutContributors?: boolean;
  readonly drandAt?: string;
  readonly deadline?: string;
  readonly dryRun?: boolean;
}

const MOST_LISTED = 100;

function changeLines({ added, dropped, changed, unchanged, rules }: Changes): string[] {
  const section = (title: string, entries: readonly (ListedRow & { how?: string[] })[]): string[] => [
    `${title}: ${grouped(entries.length)}`,
    ...entries
      .slice(0, MOST_LISTED)
      .flatMap(({ name, details, how = [] }) => [
        `  ${name}  ${details ?? ""}`.trimEnd(),
        ...how.map((each) => `    ${each}`),
      ]),
    ...(entries.length > MOST_LISTED
      ? [`  … and ${counted(entries.length - MOST_LISTED, "more", "more")}; --dry-run --json has them all`]
      : []),
  ];
  return [
    ...section("Added", added),
    ...section("Dropped", dropped),
    ...section("Changed", changed),
    `Unchanged: ${grouped(unchanged)}`,
    ...rules,
  ];
}

async function run(context: Context, id: string, file: string, typed: Options): Promise<void> {
  const { ledger } = context;
  const draw = ledger.draw(id);
  // This may be a second try, and the first may have died before the witnesses saw its entries.
  if (draw.end) await syncWitnesses(context);
  requireCorrectable(context, draw);
  const options = { ...announcedOptions(ledger, draw), ...typed };
  const cards = typed.contributor?.map(readCard);
  const read = await loadProblem(file, options);
  const when = (option: string, text?: string): number | undefined =>
    text === undefined ? undefined : parseWhen(option, text, context.now());
  const correction = planCorrection(context, id, {
    ...read,
    options,
    id: typed.id,
    title: typed.title,
    reason: typed.reason,
    contributors: cards ?? (typed.withoutContributors ? [] : undefined),
    drandAt: when("--drand-at", typed.drandAt),
    deadline: when("--deadline", typed.deadline),
  });
  const { changes, plan, reason } = correction;

  notice(...readingLines(read.reading), "");
  for (const caution of cautionsFor(ledger, plan.entry, plan.document.value)) context.notify(withFlags(caution));
  if (typed.dryRun) {
    present(
      typed,
      () => ({ corrects: id, reason, changes }),
      () => changeLines(changes),
    );
    return next(
      "if that is right, run the same command without --dry-run. Those who are added will get other numbers then.",
    );
  }
  notice("", ...changeLines(changes));
  const summary = (): string[] => [
    "",
    ...factLines([
      ...announcementFacts(plan.entry, plan.document.value, settingsOf(context.ledger).timeZone),
      ["Reason", reason],
    ]),
    "",
    `This cancels "${id}" in public, and everybody will need a new notice or receipt.`,
  ];
  await confirm(typed, summary, "Correct this draw?");
  const corrected = await correct(context, correction);
  presentAnnounced(context, corrected, typed, siteFor(context, typed), { corrects: id, reason, changes });
  if (plan.register && changes.dropped.length > 0)
    notice("Those who were dropped get no new receipt, so tell them yourself.");
}

export function addCorrect(program: Command): void {
  const command = defineCommand(
    program,
    "correct <id> <file>",
    "before the draw, cancel it and announce a corrected list in one step; people keep their numbers",
    "allot correct entry-2027 applications.xlsx --dry-run",
    'allot correct entry-2027 applications.xlsx --reason "One application had been mislaid."',
  )
    .option("--dry-run", "show who is added, dropped or changed, and record nothing")
    .option("--reason <text>", "why, for the public, so name nobody (default: the numbers of changes)")
    .option("--id <id>", "the new draw's id (default: the old one with -2, -3 and so on)")
    .option("--title <text>", "a new title")
    .option("--contributor <cardfile>", "a contributor's new card (repeatable)", repeated)
    .addOption(new Option("--without-contributors", "go on with drand alone").conflicts("contributor"))
    .option("--drand-at <time>", "a new time for the draw (default: the same round)")
    .option("--deadline <time>", "a new time by which reveals are due")
    .addOption(siteOption())
    .addHelpText(
      "after",
      "\nA draw that was announced with --person-column reads the file with the same options, unless you give others.\nFor any other draw, give its options again.",
    );
  addProblemOptions(command).action((id: string, file: string) => {
    const options = command.optsWithGlobals<Options>();
    return withContext(options, (context) => run(context, id, file, options));
  });
}
