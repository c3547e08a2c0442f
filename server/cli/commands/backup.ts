import type { Command } from "commander";
import { grouped } from "../../../shared/text.ts";
import { factLines, progress, shellWord } from "../../../verifier/terminal/terminal.ts";
import type { Context } from "../../context.ts";
import { backUp } from "../../ledger/backup.ts";
import { requireNotBehind } from "../../ledger/latest.ts";
import { pathsIn } from "../../ledger/paths.ts";
import { allot, defineCommand, type Globals, next, present } from "../command.ts";
import { withContext } from "../context.ts";

interface Options extends Globals {
  readonly withoutKey?: boolean;
}

async function run({ ledger, notify }: Context, file: string, options: Options): Promise<void> {
  const includesKey = !options.withoutKey;
  const { size, root, registers } = await backUp(ledger, file, includesKey, progress("Checking the copy"));
  for (const id of registers.damaged) {
    notify(
      `The register of the draw "${id}" is damaged, and is not in this backup. Keep your earlier backups, and bring it back from one with allot restore.`,
    );
  }
  try {
    requireNotBehind(ledger);
  } catch (error) {
    notify(`The backup is whole, but may not be of the latest copy. ${(error as Error).message}`);
  }
  present(
    options,
    () => ({ file, key: ledger.key.text, size, root, includesKey, registers: registers.count }),
    () =>
      factLines([
        ["Backup", file],
        ["Entries", `${grouped(size)}, all verified`],
        [
          "Private key",
          includesKey
            ? "is in it: whoever has this file can sign as the ledger"
            : `is not in it: keep a copy of ${pathsIn(options.dir).key} elsewhere`,
        ],
        ...(registers.count > 0
          ? [["Registers", `${grouped(registers.count)}, with people's names in them`] as const]
          : []),
      ]),
  );
  next(
    `move it to another machine${includesKey || registers.count > 0 ? ", and keep it secret" : ""}. To bring it back: ${allot(options, `restore ${shellWord(file)}`)}`,
  );
}

export function addBackup(program: Command): void {
  defineCommand(
    program,
    "backup <file>",
    "copy the ledger, its settings, its registers and its private key into one new file; safe while serving",
    "allot backup ledger-2027-03-01.backup",
  )
    .option("--without-key", "leave the private key out, so that the backup can sign nothing")
    .action((file: string, _options: unknown, command: Command) => {
      const options = command.optsWithGlobals<Options>();
      return withContext(options, (context) => run(context, file, options));
    });
}
