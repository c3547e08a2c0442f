import { type Command, Option } from "commander";
import { statusOf } from "../../../shared/record/state.ts";
import { viewOf } from "../../../verifier/kinds/registry.ts";
import { notice, printJson } from "../../../verifier/terminal/terminal.ts";
import { resultCsv } from "../../../verifier/wording/csv.ts";
import { checkCommand } from "../../draws/notice.ts";
import { Refusal, UsageError } from "../../faults.ts";
import type { Ledger } from "../../ledger/ledger.ts";
import { transcriptOf } from "../../ledger/transcript.ts";
import { allot, defineCommand, type Globals, LAUNCHER, next } from "../command.ts";
import { withContext } from "../context.ts";
import { deliver } from "../output.ts";

interface Options extends Globals {
  readonly format: "transcript" | "csv";
  readonly out?: string;
}

function csvOf(ledger: Ledger, id: string | undefined): Iterable<string> {
  if (id === undefined)
    throw new UsageError("A CSV holds one draw's result. Name the draw: allot export ID --format csv");
  const draw = ledger.draw(id);
  const outcome = ledger.outcome(draw);
  if (!outcome)
    throw new Refusal(
      "no-result",
      `The draw "${id}" is ${statusOf(draw)} and has no result. Its transcript can be exported.`,
    );
  return resultCsv(viewOf(draw.problem()).resultTable(draw.problem(), outcome));
}

async function run(ledger: Ledger, id: string | undefined, options: Options): Promise<void> {
  const { format, out } = options;
  const chunks = format === "csv" ? csvOf(ledger, id) : transcriptOf(ledger, id ?? null);
  if (options.json && out === undefined) printJson({ id: id ?? null, format, content: [...chunks].join("") });
  else await deliver(chunks, out);
  if (out !== undefined && options.json) printJson({ id: id ?? null, format, file: out });
  else if (out !== undefined) notice(`Wrote ${out}.`);

  if (format === "csv")
    return next(
      `a CSV proves nothing by itself, so publish the transcript too: ${allot(options, `export ${id} --out ${id}.jsonl`)}`,
    );
  const draw = id === undefined ? null : ledger.draw(id);
  const command = checkCommand(ledger, draw, out ?? "FILE");
  const isForContributors = draw && !draw.end && draw.reveals.length < draw.announcement.contributors.length;
  next(
    `${isForContributors ? "send it to the contributors, who need it to reveal" : "publish it"}. Anybody can check it with:`,
    `  ${LAUNCHER}${command}`,
  );
}

export function addExport(program: Command): void {
  defineCommand(
    program,
    "export [id]",
    "write a draw's transcript or result, or the whole ledger's transcript",
    "allot export council-2027 --out council-2027.jsonl",
    "allot export council-2027 --format csv --out seats.csv",
  )
    .addOption(new Option("--format <format>", "what to write").choices(["transcript", "csv"]).default("transcript"))
    .option("--out <file>", "write to this file instead of printing; it is never left half written")
    .action((id: string | undefined, _options: unknown, command: Command) => {
      const options = command.optsWithGlobals<Options>();
      return withContext(options, ({ ledger }) => run(ledger, id, options));
    });
}
