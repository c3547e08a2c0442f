import type { Command } from "commander";
import { parseChainInfo } from "../../../shared/beacon/chain-info.ts";
import { readJsonFile } from "../../../verifier/files/read.ts";
import { factLines, notice } from "../../../verifier/terminal/terminal.ts";
import type { Context } from "../../context.ts";
import { announce, planAnnouncement, rehearse } from "../../draws/announce.ts";
import { cautionsFor } from "../../draws/cautions.ts";
import { announcementFacts, noticeOf } from "../../draws/notice.ts";
import { statusOfDraw } from "../../draws/status.ts";
import { Refusal, UsageError } from "../../faults.ts";
import type { StoredDraw } from "../../ledger/ledger.ts";
import { hasRegister } from "../../ledger/registers/files.ts";
import { settingsOf } from "../../ledger/settings.ts";
import { withFlags } from "../../phrase.ts";
import { noticeLink } from "../../receipts/links.ts";
import { sealed } from "../../receipts/seal.ts";
import { syncWitnesses } from "../../remote/witnesses.ts";
import { parseWhen } from "../../time/when.ts";
import { allot, confirm, defineCommand, type Globals, next, present, repeated } from "../command.ts";
import { withContext } from "../context.ts";
import { readCard } from "../contributor-files.ts";
import { nextStep, noticeLines, noticeTiming } from "../draw-lines.ts";
import { addProblemOptions, loadProblem, oddsLines, type ProblemOptions, readingLines } from "../problem.ts";
import { type SiteOptions, siteFor, siteOption } from "../site-option.ts";

interface Options extends Globals, ProblemOptions, SiteOptions {
  readonly id: string;
  readonly title: string;
  readonly contributor?: string[];
  readonly drandAt?: string;
  readonly deadline?: string;
  readonly replaces?: string;
  readonly chain?: string;
}

async function run(context: Context, file: string, options: Options): Promise<void> {
  if (!options.contributor && options.drandAt === undefined) {
    throw new Refusal(
      "no-randomness",
      "A draw needs randomness. Give --contributor CARDFILE, --drand-at TIME or, best, both.",
    );
  }
  if (options.chain !== undefined && options.drandAt === undefined) throw new UsageError("--chain needs --drand-at.");
  const contributors = options.contributor?.map(readCard) ?? [];
  const chain = options.chain === undefined ? undefined : readJsonFile(options.chain, parseChainInfo);
  const read = await loadProblem(file, options);
  const { problem, register } = sealed(read, options);
  // This may be a second try, and the first may have died before the witnesses saw its announcement.
  if (context.ledger.findDraw(options.id)) await syncWitnesses(context);
  const now = context.now();
  const when = (option: string, text?: string): number | undefined =>
    text === undefined ? undefined : parseWhen(option, text, now);
  const plan = planAnnouncement(context, {
    id: options.id,
    title: options.title,
    problem,
    register,
    contributors,
    chain,
    drandAt: when("--drand-at", options.drandAt),
    deadline: when("--deadline", options.deadline),
    replaces: options.replaces,
  });

  notice(...readingLines(read.reading), "", ...oddsLines(problem), "");
  for (const caution of cautionsFor(context.ledger, plan.entry, plan.document.value))
    context.notify(withFlags(caution));
  const summary = (): string[] => {
    rehearse(context, plan);
    return [
      "",
      ...factLines(announcementFacts(plan.entry, problem, settingsOf(context.ledger).timeZone)),
      "",
      "An announcement is public, and cannot be changed or removed.",
    ];
  };
  await confirm(options, summary, "Announce this draw?");

  presentAnnounced(context, await announce(context, plan), options, siteFor(context, options));
}

/** Prints the notice of a draw that has just been announced. `extra` is added to the JSON. */
export function presentAnnounced(context: Context, draw: StoredDraw, options: Globals, site: string, extra = {}): void {
  const link = noticeLink(context.ledger, draw, site);
  const published = noticeOf(context.ledger, draw);
  const status = statusOfDraw(draw, context.now(), context.ledger);
  const { id, announcement, deadline, drand, timing } = status;
  present(
    options,
    () => ({
      id,
      announcement,
      key: context.ledger.key.text,
      deadline,
      drand,
      timing,
      command: published.command,
      link,
      ...extra,
    }),
    () => noticeLines(published, link),
  );
  noticeTiming(status, context.ledger);
  const receipts = `Send each person their receipt: ${allot(options, `receipts ${id} --out receipts.csv`)}, or --out letters.html`;
  const backup = `Make a backup, as only this ledger's folder says who holds each number: ${allot(options, "backup FILE")}`;
  next(
    "publish this notice now, where it cannot be changed afterwards.",
    ...(hasRegister(context.ledger, draw) ? [receipts, backup] : []),
    `Then ${nextStep(options, status, context.ledger)}`,
  );
}

export function addAnnounce(program: Command): void {
  const command = defineCommand(
    program,
    "announce <file>",
    "put a draw's list, rules and time on the public record, and print the notice to post",
    'allot announce wards.csv --seats 21 --minimum 1 --id council-2027 --title "Council seats, 2027" \\',
    "  --contributor league.card.json --contributor notary.card.json --drand-at 2d",
  )
    .requiredOption("--id <id>", "a short name that no other draw of yours has, made of a-z, 0-9 and -")
    .requiredOption("--title <text>", "what the draw is for")
    .option("--contributor <cardfile>", "a contributor's card (repeatable)", repeated)
    .option(
      "--drand-at <time>",
      "use the first drand round from this time: 2027-03-01T12:00+01:00, or a span such as 2h or 7d",
    )
    .option("--deadline <time>", "when reveals are due (default: five minutes before the round; without drand, in 7d)")
    .option("--replaces <id>", "the drawn or cancelled draw that this one takes the place of")
    .option("--chain <file>", "to use a drand chain other than quicknet: a file of its /info reply")
    .addOption(siteOption());
  addProblemOptions(command).action((file: string) => {
    const options = command.optsWithGlobals<Options>();
    return withContext(options, (context) => run(context, file, options));
  });
}
