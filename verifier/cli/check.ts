import { CannotCheck } from "../../shared/faults.ts";
import { openLink } from "../../shared/record/link.ts";
import type { Shown } from "../check/draws.ts";
import { EXIT_STATUS } from "../check/report.ts";
import { decodeSmallFile } from "../files/read.ts";
import { fileChunks, transcriptChunks } from "../files/source.ts";
import { isUrl } from "../http/request.ts";
import manifest from "../package.json" with { type: "json" };
import { inChunks, notice, print, progress, stream } from "../terminal/terminal.ts";
import { type Verification, verify } from "../verify.ts";
import { resultCsv } from "../wording/csv.ts";
import { explain } from "../wording/explain.ts";
import { type Finding, find } from "../wording/find.ts";
import { verdictLine } from "../wording/verdict.ts";
import { HELP, parseArguments, READER_OPTIONS, readerOptions, usageFault } from "./arguments.ts";
import { jsonPieces, reportLines, resultTable, warningLines } from "./layout.ts";

export const OPTIONS = {
  ...READER_OPTIONS,
  notice: { type: "string" },
  "held-since": { type: "string" },
  register: { type: "string" },
  draw: { type: "string" },
  find: { type: "string" },
  strict: { type: "boolean" },
  explain: { type: "boolean" },
  json: { type: "boolean" },
  csv: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "V" },
} as const;

function requireShown({ shown }: Verification, option: string): Shown {
  if (shown) return shown;
  throw new CannotCheck(
    "usage",
    `The file is a whole ledger, and ${option} is about one draw. Name it with --draw ID.`,
  );
}

/** Nothing but the verdict is printed unless the file is valid, so that no script takes a forged result. */
async function printCsv(verification: Verification): Promise<void> {
  const { report } = verification;
  const table = resultTable(verification);
  if (report.valid && !table) {
    const { draw } = requireShown(verification, "--csv").draw.announcement;
    throw new CannotCheck("no-result", `The draw "${draw}" has no result in this file, so there is no CSV to print.`);
  }
  notice([verdictLine(report), ...warningLines(report)].join("\n"));
  if (report.valid && table) await stream(resultCsv(table));
}

/** A link given by itself names the site to fetch from. What follows its # is never sent there. */
function sourceAndLink(positionals: readonly string[], notice?: string): { source: string; link?: string } {
  const [given = notice, surplus] = positionals;
  if (given === undefined || surplus !== undefined) {
    throw usageFault("Give one transcript: a file, a URL, a link in quotation marks, or - for standard input.");
  }
  const isLink = positionals.length === 0 || (isUrl(given) && /#(.*&)?(draw|key|announcement|signature)=/.test(given));
  if (!isLink) return { source: given, link: notice };
  if (notice !== undefined && notice !== given) throw usageFault("Give one link, not two.");
  if (!given.includes("&"))
    throw usageFault("The link ends too soon. Put it in quotation marks, or the shell cuts it at the first &.");
  const { draw } = openLink(given);
  const page = given.trim().split("#")[0] as string;
  if (!isUrl(page) || !URL.canParse(page))
    throw usageFault("The link names no site, so give the transcript's file too.");
  return { source: new URL(`draws/${draw}/transcript.jsonl`, page).href, link: given };
}

function readRegisterText(path: string): string {
  const text = decodeSmallFile(Buffer.concat([...fileChunks(path)]));
  if (text !== null) return text;
  throw new CannotCheck("bad-register", `${path} is not UTF-8 or UTF-16 text. Use the file as it was first saved.`);
}

/** `allot-verify FILE`. The exit status is set before anything is printed, as the reader may stop listening. */
export async function check(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args, OPTIONS);
  if (values.help || values.version) {
    process.exitCode = 0;
    return print(values.help ? HELP : manifest.version);
  }
  const { source, link } = sourceAndLink(positionals, values.notice);
  if (values.csv && (values.json || values.explain || values.find !== undefined)) {
    throw usageFault("--csv cannot be combined with --json, --explain or --find.");
  }

  const options = {
    ...readerOptions(values),
    notice: link,
    heldSince: values["held-since"],
    register: values.register === undefined ? undefined : readRegisterText(values.register),
    draw: values.draw,
    strict: values.strict,
  };
  const bar = progress("Checking");
  const verification = await verify(transcriptChunks(source, bar), options).finally(bar.finish);
  const { report } = verification;
  process.exitCode = EXIT_STATUS[report.verdict];
  if (values.csv) return printCsv(verification);

  const steps = values.explain && report.valid ? explain(requireShown(verification, "--explain")) : null;
  let found: Finding | null = null;
  if (values.find !== undefined && report.valid) found = find(requireShown(verification, "--find"), values.find);
  if (found && !found.data) process.exitCode = EXIT_STATUS["cannot-check"];
  if (values.json) {
    if (found && !found.data) notice(...found.lines);
    const extra = { ...(found && { found: found.data }), ...(steps && { explanation: [...steps] }) };
    await stream(inChunks(jsonPieces(report, extra), ""));
    return print("");
  }
  function* detail(): Generator<string> {
    yield* found?.lines ?? [];
    if (found && steps) yield "";
    yield* steps ?? [];
  }
  await stream(inChunks(reportLines(verification, options, found || steps ? detail() : null)));
}
