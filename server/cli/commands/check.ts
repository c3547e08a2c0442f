import { existsSync } from "node:fs";
import type { Command } from "commander";
import { counted, grouped } from "../../../shared/text.ts";
import { factLines, progress } from "../../../verifier/terminal/terminal.ts";
import { describeFailure } from "../../failure.ts";
import { readinessOf } from "../../fork-check/readiness.ts";
import { auditFile } from "../../ledger/audit.ts";
import { pathsIn } from "../../ledger/paths.ts";
import { damagedRegisters } from "../../ledger/registers/backup.ts";
import { Damage } from "../../ledger/storage-error.ts";
import { allot, defineCommand, type Globals, next, present } from "../command.ts";
import { withContext } from "../context.ts";

function fail(options: Globals, faults: readonly Error[], advice: string): void {
  const problems = faults.map((fault) => {
    const { code, message } = describeFailure(fault);
    return { code, message: fault instanceof Damage ? fault.statement : message };
  });
  present(
    options,
    () => ({ ok: false, problems, error: problems[0] }),
    () => [`The check found ${counted(problems.length, "problem")}.`, ...problems.map(({ message }) => `- ${message}`)],
  );
  next(advice);
  process.exitCode = 1;
}

async function run(options: Globals): Promise<void> {
  const { database } = pathsIn(options.dir);
  const faults = existsSync(database) ? await auditFile(database, progress("Checking")) : [];
  if (faults.length > 0) {
    return fail(
      options,
      faults,
      `stop the server, and run ${allot(options, "restore FILE")} with a backup or the public transcript. It keeps the damaged file, and saves from it what still holds.`,
    );
  }
  await withContext(options, async (context) => {
    const { obstacles, answers } = await readinessOf(context);
    for (const { who, silence } of answers) if (silence !== null) context.notify(`No word from ${who}: ${silence}.`);
    if (obstacles.length > 0) {
      return fail(options, obstacles, "the record itself holds, but the ledger will not sign until this is put right.");
    }
    const { ledger } = context;
    const registers = damagedRegisters(ledger);
    if (registers.length > 0)
      return fail(options, registers, `the record itself holds. Run ${allot(options, "restore FILE")} with a backup.`);
    const { size, root } = ledger.head();
    const confirmedBy = answers.filter(({ silence }) => silence === null).map(({ who }) => who);
    present(
      options,
      () => ({ ok: true, problems: [], key: ledger.key.text, size, root, draws: ledger.drawCount(), confirmedBy }),
      () => [
        "The ledger is sound: every entry, signature and look-up holds, and the key is its own.",
        ...factLines([
          ["Entries", grouped(size)],
          ["Draws", grouped(ledger.drawCount())],
          ["Root", root],
          ["Not behind", confirmedBy.join(", ") || "no witness or site has confirmed that"],
        ]),
      ],
    );
    next(`keep a backup on another machine: ${allot(options, "backup FILE")}`);
  });
}

export function addCheck(program: Command): void {
  defineCommand(
    program,
    "check",
    "look for damage in the ledger, and compare it with its witnesses and sites; changes nothing",
    "allot check",
  ).action((_options: unknown, command: Command) => run(command.optsWithGlobals()));
}
