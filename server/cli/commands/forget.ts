import type { Command } from "commander";
import { counted, listed, quote } from "../../../shared/text.ts";
import type { Context } from "../../context.ts";
import { forget, versionsOf } from "../../receipts/forget.ts";
import { confirm, defineCommand, type Globals, next, present } from "../command.ts";
import { withContext } from "../context.ts";

async function run(context: Context, id: string, options: Globals): Promise<void> {
  const draw = context.ledger.findDraw(id);
  const summary = (): string[] => [
    `This erases who holds each number in ${listed(versionsOf(context.ledger, id).map(quote))}.`,
    "You will not be able to write receipts or results, or give an auditor the register.",
    ...(draw?.end ? [] : ["The draw has not been made yet, so you could not tell anybody their result."]),
  ];
  if (draw) await confirm(options, summary, "Erase it for good?");
  const forgotten = forget(context, id);
  const { erased, drafts, otherDrafts } = forgotten;
  if (otherDrafts > 0) {
    context.notify(
      `The console still has ${counted(otherDrafts, "other draft")} with an uploaded file. Discard any that lists the same people.`,
    );
  }
  present(
    options,
    () => ({ id, ...forgotten }),
    () => [
      ...(erased.length > 0
        ? [`Erased the ${erased.length > 1 ? "registers" : "register"} of ${listed(erased.map(quote))}.`]
        : []),
      ...(drafts > 0 ? [`Erased ${counted(drafts, "draft")} of the console, with the uploaded file.`] : []),
      ...(erased.length + drafts === 0 ? [`The register of "${id}" was already erased.`] : []),
      "The public record has not changed, and the receipts that were sent still work.",
    ],
  );
  next(
    "delete the copies that are not in the ledger's folder: your own spreadsheet, receipts, letters and earlier backups.",
  );
}

export function addForget(program: Command): void {
  defineCommand(
    program,
    "forget <id>",
    "erase a draw's register of people and its uploaded file; the public record stays",
    "allot forget entry-2027",
  ).action((id: string, _options: unknown, command: Command) => {
    const options = command.optsWithGlobals<Globals>();
    return withContext(options, (context) => run(context, id, options));
  });
}
