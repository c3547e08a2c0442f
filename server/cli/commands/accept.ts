import type { Command } from "commander";
import { Violation } from "../../../shared/faults.ts";
import { print } from "../../../verifier/terminal/terminal.ts";
import type { Context } from "../../context.ts";
import { accept } from "../../draws/accept.ts";
import { statusOfDraw } from "../../draws/status.ts";
import { Refusal } from "../../faults.ts";
import { confirm, defineCommand, type Globals, next, present } from "../command.ts";
import { withContext } from "../context.ts";
import { readReveal } from "../contributor-files.ts";
import { nextStep, noticeTiming } from "../draw-lines.ts";

async function run(context: Context, paths: readonly string[], options: Globals): Promise<void> {
  const reveals = paths.map((path) => ({ path, reveal: readReveal(path) }));
  const summary = (): string[] => reveals.map(({ path, reveal }) => `${path}: a reveal for the draw "${reveal.draw}"`);
  await confirm(options, summary, "Log these secrets in the public record?");

  // All the reveals are logged at once, so that a bad one or a slow witness cannot make the others miss the deadline.
  const attempts = reveals.map(({ path, reveal }) => ({ path, reveal, logging: accept(context, reveal) }));
  await Promise.allSettled(attempts.map(({ logging }) => logging));
  const accepted: { draw: string; contributor: string; alreadyLogged: boolean }[] = [];
  const refused: { code: string; message: string }[] = [];
  for (const { path, reveal, logging } of attempts) {
    try {
      const { contributor, isNew } = await logging;
      accepted.push({ draw: reveal.draw, contributor, alreadyLogged: !isNew });
      if (!options.json)
        print(`${isNew ? "Logged" : "Already logged"}: the reveal of ${contributor} for "${reveal.draw}".`);
    } catch (error) {
      if (!(error instanceof Violation || error instanceof Refusal)) throw error;
      refused.push({ code: error.code, message: `${path} was not logged. ${error.message}` });
    }
  }
  const draws = [...new Set(accepted.map(({ draw }) => draw))].map((id) =>
    statusOfDraw(context.ledger.draw(id), context.now(), context.ledger),
  );
  for (const draw of draws) noticeTiming(draw, context.ledger);
  if (refused[0]) {
    const rest =
      accepted.length > 0 ? [`In the ledger: ${accepted.map(({ contributor }) => contributor).join(", ")}.`] : [];
    const advice = "allot status shows who is awaited, and until when.";
    throw new Refusal(refused[0].code, [...refused.map(({ message }) => message), ...rest, advice].join("\n"));
  }
  present(
    options,
    () => ({ accepted }),
    () => [],
  );
  for (const draw of draws) next(nextStep(options, draw, context.ledger));
}

export function addAccept(program: Command): void {
  defineCommand(
    program,
    "accept <revealfile...>",
    "record the reveals that contributors have sent you",
    "allot accept league.reveal.json notary.reveal.json",
  ).action((paths: string[], _options: unknown, command: Command) => {
    const options = command.optsWithGlobals<Globals>();
    return withContext(options, (context) => run(context, paths, options));
  });
}
