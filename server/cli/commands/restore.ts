import type { Command } from "commander";
import { counted, grouped } from "../../../shared/text.ts";
import { progress } from "../../../verifier/terminal/terminal.ts";
import type { Context } from "../../context.ts";
import { describeFailure } from "../../failure.ts";
import { readinessOf } from "../../fork-check/readiness.ts";
import { isConfirmed } from "../../ledger/confirmation.ts";
import { type Restored, restore } from "../../ledger/restore/restore.ts";
import { tokenHash } from "../../ledger/token.ts";
import { allot, defineCommand, type Globals, next, present, repeated } from "../command.ts";
import { withContext } from "../context.ts";

interface Options extends Globals {
  readonly keyFile?: string;
  readonly witness?: string[];
}

function summary({ action, added, size, sourceSize }: Restored, dir: string): string {
  const entries = (count: number): string => counted(count, "entry", "entries");
  const beyond = size - sourceSize;
  const verified = `Verified ${entries(sourceSize)}.`;
  if (action === "created") return `${verified} The ledger is restored in ${dir}.`;
  if (action === "extended") return `${verified} The ledger lacked the last ${grouped(added)}, and now has them.`;
  if (action === "unchanged") {
    return `${verified} The ledger already has them all${beyond > 0 ? `, and ${grouped(beyond)} more, which it keeps` : ""}.`;
  }
  const saved = beyond > 0 ? ` From it, ${entries(beyond)} more could be verified and saved.` : "";
  return `${verified} The damaged ledger is replaced.${saved}`;
}

async function report(context: Context, restored: Restored, options: Options): Promise<void> {
  const { ledger, notify } = context;
  const { obstacles, answers } = await readinessOf(context);
  const problems = obstacles.map(describeFailure).map(({ code, message }) => ({ code, message }));
  present(
    options,
    () => ({ ...restored, key: ledger.key.text, canSign: problems.length === 0, problems }),
    () => [
      summary(restored, options.dir),
      ...(restored.registers.count > 0 ? [`Brought back ${counted(restored.registers.count, "register")}.`] : []),
      ...(restored.setAside ? [`What was there is kept in ${restored.setAside}.`] : []),
    ],
  );
  if (restored.cosignaturesLeftOut > 0) {
    notify(
      `${counted(restored.cosignaturesLeftOut, "cosignature")} could not be verified, and so not kept. If a witness is missing from allot witness list, add it and run this restore again.`,
    );
  }
  for (const id of restored.registers.damaged) {
    notify(`The source's register of the draw "${id}" is damaged, and was not brought back. Try an earlier backup.`);
  }
  if (tokenHash(options.dir) === null)
    notify(`The console has no token here. Make one with ${allot(options, "token")}`);
  if (problems.length > 0)
    next("the ledger can be read, but will not sign yet.", ...problems.map(({ message }) => message));
  else if (answers.length === 0 && !isConfirmed(ledger)) {
    next(
      "make sure that this is the latest copy before you record anything, as to go on from an older one makes two histories.",
      `The ledger has no witness or site to ask. Point it at the public site: ${allot(options, "site add URL")}`,
    );
  } else next(`stop any other copy of this ledger, and carry on: ${allot(options, "status")}`);
}

export function addRestore(program: Command): void {
  defineCommand(
    program,
    "restore <file>",
    "verify a backup or a whole ledger's transcript (a file, folder or URL), and add what the ledger lacks",
    "allot restore ledger-2027-03-01.backup",
    "allot restore https://draws.example.org",
  )
    .option("--key-file <file>", "your copy of ledger.key, if neither the folder nor the backup has it")
    .option("--witness <key>", "keep this witness's cosignatures from a transcript too (repeatable)", repeated)
    .action(async (file: string, _options: unknown, command: Command) => {
      const options = command.optsWithGlobals<Options>();
      const { dir, keyFile, witness: witnesses } = options;
      const restored = await restore(dir, file, { keyFile, witnesses, bar: progress("Verifying, then storing") });
      await withContext(options, (context) => report(context, restored, options));
    });
}
