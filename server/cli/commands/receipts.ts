import { type Command, Option } from "commander";
import { counted } from "../../../shared/text.ts";
import { formatTime } from "../../../shared/time.ts";
import { heldBy } from "../../../verifier/check/held.ts";
import { DEFAULT_MARGIN } from "../../../verifier/check/timing.ts";
import { readSmallText } from "../../../verifier/files/read.ts";
import { notice, printJson, shellWord } from "../../../verifier/terminal/terminal.ts";
import type { Context } from "../../context.ts";
import { UsageError } from "../../faults.ts";
import { settingsOf } from "../../ledger/settings.ts";
import { flagOf } from "../../phrase.ts";
import { type Receipts, receiptsCsv, receiptsOf, registerCsv } from "../../receipts/receipts.ts";
import { parseWhen } from "../../time/when.ts";
import { allot, defineCommand, type Globals, LAUNCHER, next, repeated } from "../command.ts";
import { withContext } from "../context.ts";
import { deliver } from "../output.ts";
import { type SiteOptions, siteFor, siteOption } from "../site-option.ts";

interface Options extends Globals, SiteOptions {
  readonly out?: string;
  readonly format?: "csv" | "html";
  readonly register?: boolean;
  readonly number?: string[];
  readonly letter?: string;
  readonly showLetter?: boolean;
  readonly contact?: string;
  readonly by?: string;
}

const FOR_LETTERS = ["letter", "contact", "by"] as const;

/** A file with names in it is made for its owner alone. */
async function write(id: string, format: string, chunks: Iterable<string>, { json, out }: Options): Promise<void> {
  if (json && out === undefined) return printJson({ id, format, content: [...chunks].join("") });
  await deliver(chunks, out, 0o600);
  if (json) printJson({ id, format, file: out });
}

async function writeRegister({ ledger }: Context, id: string, options: Options): Promise<void> {
  if (options.format === "html" || options.number || FOR_LETTERS.some((name) => options[name] !== undefined)) {
    throw new UsageError("--register writes the whole register as CSV, and takes only --out.");
  }
  await write(id, "register", registerCsv(ledger, id), options);
  next(
    "give it to the auditor alone, as it says who holds every number. They check it with:",
    `  ${LAUNCHER}allot-verify ${id}.jsonl --register ${shellWord(options.out ?? "FILE")}`,
  );
}

async function lettersFor(context: Context, receipts: Receipts, options: Options): Promise<Iterable<string>> {
  const { lettersHtml } = await import("../../receipts/letters.tsx");
  const { letter, contact } = options;
  const by = options.by === undefined ? undefined : parseWhen("--by", options.by, context.now());
  const letters = lettersHtml(context, receipts, {
    text: letter === undefined ? undefined : readSmallText(letter),
    contact,
    by,
  });
  const { name, timeZone } = settingsOf(context.ledger);
  if (name === null || timeZone === null) {
    const lacks = name === null ? `come from "${context.ledger.key.name}"` : "give times in UTC";
    context.notify(
      `The letters ${lacks}. Give the office's name and time zone with allot settings --name TEXT --time-zone ZONE.`,
    );
  }
  return letters;
}

function adviseOn({ draw }: Receipts, { now, notify }: Context, options: Options): void {
  const { draw: id, drand } = draw.announcement;
  const send = "send each person their own receipt, and nobody else's";
  if (draw.end) {
    next(`${send}. Once you no longer need the names, erase them: ${allot(options, `forget ${id}`)}`);
    return;
  }
  const by = heldBy(draw, DEFAULT_MARGIN);
  const isLate = by !== null && now() > by;
  if (isLate)
    notify(
      `Drand round ${drand?.round} is due, so a receipt that is first sent now cannot prove when the list was fixed.`,
    );
  next(
    `${isLate ? "make the draw, and" : "publish the site, so that the links open. Then"} ${send}.`,
    ...(isLate
      ? []
      : [`Only one that arrives before ${by === null ? "the draw" : formatTime(by)} proves when the list was fixed.`]),
  );
}

async function run(context: Context, id: string, options: Options): Promise<void> {
  if (options.register) return writeRegister(context, id, options);
  if (options.showLetter) {
    const { letterText } = await import("../../receipts/letters.tsx");
    await write(id, "letter", [letterText(context.ledger, context.ledger.draw(id))], options);
    return next(
      `edit the text, and use it: ${allot(options, `receipts ${id} --letter ${shellWord(options.out ?? "FILE")} --out letters.html`)}`,
    );
  }
  const forLetters = FOR_LETTERS.find((name) => options[name] !== undefined);
  const format = options.format ?? (forLetters || /\.html?$/i.test(options.out ?? "") ? "html" : "csv");
  if (format === "csv" && forLetters) throw new UsageError(`${flagOf(forLetters)} is for letters. Add --format html.`);
  const receipts = receiptsOf(context.ledger, id, siteFor(context, options, true), options.number);
  await write(
    id,
    format,
    format === "csv" ? receiptsCsv(receipts) : await lettersFor(context, receipts, options),
    options,
  );
  if (options.out !== undefined)
    notice(`Wrote ${counted(receipts.count, format === "csv" ? "receipt" : "letter")} to ${options.out}.`);
  adviseOn(receipts, context, options);
}

export function addReceipts(program: Command): void {
  defineCommand(
    program,
    "receipts <id>",
    "write each person's number and signed link and, after the draw, their result",
    "allot receipts entry-2027 --out receipts.csv",
    'allot receipts entry-2027 --out letters.html --contact "the school office"',
    "allot receipts entry-2027 --register --out register.csv",
  )
    .option("--out <file>", "write to a file that only you can read, and not to stdout")
    .addOption(
      new Option(
        "--format <format>",
        "csv for a mail merge, or html for letters (default: by the name of --out, or csv)",
      ).choices(["csv", "html"]),
    )
    .option("--number <number>", "only this person's, as when they have lost theirs (repeatable)", repeated)
    .option("--contact <text>", "in letters: whom to tell if something is wrong")
    .option("--by <time>", "in letters: when to tell them by (default: a day before the draw)")
    .option("--letter <file>", "in letters: your own text")
    .option("--show-letter", "write the standard text of the letters, to edit for --letter")
    .option("--register", "write the register for an auditor: name, details and salt")
    .addOption(siteOption())
    .action((id: string, _options: unknown, command: Command) => {
      const options = command.optsWithGlobals<Options>();
      return withContext(options, (context) => run(context, id, options));
    });
}
