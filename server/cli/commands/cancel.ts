import type { Command } from "commander";
import { cancel, planCancellation } from "../../draws/cancel.ts";
import type { Office } from "../../draws/office.ts";
import { statusOfDraw } from "../../draws/status.ts";
import { confirm, defineCommand, type Globals, next, present } from "../command.ts";
import { nextStep } from "../draw-lines.ts";
import { withOffice } from "../office.ts";

interface Options extends Globals {
  readonly reason: string;
}

async function run(office: Office, id: string, options: Options): Promise<void> {
  const before = office.ledger.draw(id);
  if (planCancellation(office, before, options.reason)) {
    const summary = (): string[] => [
      `Draw:   ${before.announcement.title}`,
      `Reason: ${options.reason}`,
      "A cancellation stays on the record, and every checker is told that you may have known the outcome.",
    ];
    await confirm(options, summary, "Cancel this draw?");
  }
  const { draw, isNew } = await cancel(office, id, options.reason);
  const status = statusOfDraw(draw, office.now());
  present(
    options,
    () => status,
    () => [`The draw "${id}" ${isNew ? "is" : "was already"} cancelled, at ${status.ended}.`],
  );
  next(nextStep(options, status));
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
      return withOffice(options, (office) => run(office, id, options));
    });
}
