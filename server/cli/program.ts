import { Command, CommanderError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { notice, printJson } from "../../verifier/terminal/terminal.ts";
import { describeFailure } from "../failure.ts";
import { DEFAULT_DIR } from "./command.ts";
import { COMMANDS } from "./commands.ts";

/** Every command of `allot`, with its options and its help. */
export function buildProgram(): Command {
  const program = new Command("allot")
    .description("Runs public lotteries that anyone can check.")
    .version(manifest.version)
    .addOption(
      new Option("--dir <dir>", "the ledger's folder, which ALLOT_DIR can also name").default(
        process.env.ALLOT_DIR || DEFAULT_DIR,
      ),
    )
    .option("--json", "print the result as JSON, for programs")
    .option("--yes", "do not ask before a step that cannot be undone")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help for the options and an example.")
    .addHelpText("after", "\nTo check a draw, use the separate command allot-verify.\n\nExample:\n  allot demo")
    .exitOverride();
  for (const [heading, commands] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const add of commands) add(program);
  }
  program.showHelpAfterError("Add --help for the commands. To check a draw, use the separate command allot-verify.");
  return program.commandsGroup("Help:").helpCommand(true);
}

/** Runs one command line, and sets the exit status. It never throws. */
export async function runProgram(args: readonly string[]): Promise<void> {
  try {
    await buildProgram().parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) process.exitCode = 0;
    else {
      const { status, code, message } = describeFailure(error);
      if (!(error instanceof CommanderError)) notice(`allot: ${message}`);
      if (args.includes("--json")) printJson({ error: { code, message } });
      process.exitCode = status;
    }
  }
}
