import type { Command } from "commander";
import type { Context } from "../../context.ts";
import { cancel, planCancellation } from "../../draws/cancel.ts";
import { statusOfDraw } from "../../draws/status.ts";
import { confirm, defineCommand, type Globals, next, present } from "../command.ts";
import { withContext } from "../context.ts";
import { nextStep } from "../draw-lines.ts";

interface Options extends Globals {
  readonly reason: string;
}

async function run(context: Context, id: string, options: Options): Promise<void> {
  const before = context.ledger.draw(id);
  if (planCancellation(context, before, options.reason)) {
    const summary = (): string[] => [
      `Draw:   ${before.announcement.title}`,
      `Reason: ${options.reason}`,
      "A cancellation stays on the record, and every checker is told that you may have known the outcome.",
    ];
    await confirm(options, summary, "Cancel this draw?");
  }
  const { draw, isNew } = await cancel(context, id, options.reason);
  const status = statusOfDraw(draw, context.now());
  present(
    options,
    () => status,
    () => [`The draw "${id}" ${isNew ? "is" : "was already"} cancelled, at ${status.ended}.`],
  );
  next(nextStep(options, status, context.ledger));
}

export function addCancel(program: Command): void {
  defineCommand(
    program,
    "cancel <id>",
    "end an open draw with no result; the draw and the reason stay on the record",
    'allot cancel council-2027 --reason "The population figures were corrected."',
  )
    .requiredOption("--reason <text>", "why, for the public")
    .action((id: string, _options: unknown, command: Command) => {
      const options = command.optsWithGlobals<Options>();
      return withContext(options, (context) => run(context, id, options));
    });
}
