import type { Command } from "commander";
import { factLines } from "../../../verifier/terminal/terminal.ts";
import { createLedger } from "../../ledger/create.ts";
import { pathsIn } from "../../ledger/paths.ts";
import type { Settings } from "../../ledger/settings.ts";
import { replaceToken } from "../../ledger/token.ts";
import { allot, confirm, defineCommand, type Globals, LAUNCHER, next, present } from "../command.ts";
import { withContext } from "../context.ts";
import { withSettingOptions } from "./settings.ts";

/** The commands that make a ledger and give out its credentials. */

export function addInit(program: Command): void {
  const command = defineCommand(
    program,
    "init",
    "make a ledger, its key and the console's token",
    "allot init --origin draws.example.org",
    'allot init --origin draws.example.org --name "Riverside School" --url https://draws.example.org --time-zone America/Chicago',
  ).requiredOption("--origin <name>", "the ledger's permanent public name, usually the address where it is published");
  withSettingOptions(command).action(() => {
    const options = command.optsWithGlobals<Globals & Partial<Settings> & { origin: string }>();
    const made = createLedger(options.dir, options.origin, options);
    present(
      options,
      () => made,
      () =>
        factLines([
          ["Ledger", options.dir],
          ["Ledger key (public)", made.key],
          ["Console token (secret)", made.token],
        ]),
    );
    next(
      `publish the ledger key, and store the token: it is not shown again. Keep a private copy of ${pathsIn(options.dir).key}.`,
      `Then run a draw in a browser (${allot(options, "serve")}), or try your spreadsheet here: ${LAUNCHER}allot preview FILE`,
    );
  });
}

export function addKey(program: Command): void {
  defineCommand(program, "key", "print the ledger's public key", "allot key").action(
    (_options: unknown, command: Command) => {
      const options = command.optsWithGlobals<Globals>();
      return withContext(options, ({ ledger }) => {
        present(
          options,
          () => ({ key: ledger.key.text }),
          () => [ledger.key.text],
        );
        next("publish it where people already trust you. Checkers give it to allot-verify as --key.");
      });
    },
  );
}

export function addToken(program: Command): void {
  defineCommand(program, "token", "replace the console's token, if it is lost or has leaked", "allot token").action(
    (_options: unknown, command: Command) => {
      const options = command.optsWithGlobals<Globals>();
      return withContext(options, async () => {
        await confirm(options, () => ["The old token will stop working at once."], "Replace it?");
        const token = replaceToken(options.dir);
        present(
          options,
          () => ({ token }),
          () => [token],
        );
        next(`store it, as it is not shown again. It signs you in to the console of ${allot(options, "serve")}`);
      });
    },
  );
}
