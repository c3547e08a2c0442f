import type { Command } from "commander";
import { factLines } from "../../../verifier/terminal/terminal.ts";
import { changeSettings, type Settings } from "../../ledger/settings.ts";
import { allot, defineCommand, type Globals, next, present } from "../command.ts";
import { withContext } from "../context.ts";

/** The flags that `allot init` and `allot settings` share. */
export function withSettingOptions(command: Command): Command {
  return command
    .option("--name <name>", "your office's name, as pages and letters show it")
    .option("--url <url>", "the public site's address, for notices and links")
    .option("--time-zone <zone>", "the time zone in which pages show times, such as America/Chicago");
}

export function addSettings(program: Command): void {
  const command = defineCommand(
    program,
    "settings",
    "show or change your office's name, public address and time zone",
    'allot settings --name "Riverside School" --time-zone America/Chicago',
    'allot settings --url ""    (clears the address)',
  );
  withSettingOptions(command).action(() => {
    const options = command.optsWithGlobals<Globals & Partial<Settings>>();
    return withContext(options, ({ ledger }) => {
      const settings = changeSettings(ledger, options);
      present(
        options,
        () => settings,
        () =>
          factLines([
            ["Name", settings.name ?? "not set (--name)"],
            ["Public address", settings.url ?? "not set (--url)"],
            ["Time zone", settings.timeZone ?? "not set (--time-zone)"],
          ]),
      );
      next(`a running server follows a change at once. For a static site: ${allot(options, "publish FOLDER")}`);
    });
  });
}
