import type { Command } from "commander";
import { quote } from "../../../shared/text.ts";
import type { Context } from "../../context.ts";
import { Refusal } from "../../faults.ts";
import { askSite } from "../../fork-check/ask-site.ts";
import { recordConflicts } from "../../fork-check/fork-check.ts";
import { addSite, removeSite, siteLocation, sitesOf } from "../../ledger/sites.ts";
import { allot, defineCommand, type Globals, next, present } from "../command.ts";
import { withContext } from "../context.ts";

function list({ ledger }: Context, options: Globals): void {
  const sites = sitesOf(ledger);
  present(
    options,
    () => ({ sites }),
    () => (sites.length > 0 ? sites : ["The ledger is pointed at no site."]),
  );
  next(
    sites.length > 0
      ? `each is asked before the ledger signs. To ask them now: ${allot(options, "check")}`
      : `point it at the public site, so that an old copy cannot sign: ${allot(options, "site add URL")}`,
  );
}

async function add(context: Context, typed: string): Promise<void> {
  const location = siteLocation(typed);
  addSite(context.ledger, location);
  const answer = await askSite(context, location);
  if (answer.silence !== null) context.notify(`The site is added, but check its address: ${answer.silence}.`);
  recordConflicts(context.ledger, [answer]);
}

function remove({ ledger }: Context, typed: string): void {
  const location = siteLocation(typed);
  if (!sitesOf(ledger).includes(location)) {
    throw new Refusal(
      "unknown-site",
      `The ledger is not pointed at ${quote(location)}. allot site list shows its sites.`,
    );
  }
  removeSite(ledger, location);
}

export function addSiteCommands(program: Command): void {
  const site = defineCommand(
    program,
    "site",
    "point the ledger at its published site, so that it refuses to sign when it is behind it",
    "allot site add https://draws.example.org",
  );
  const define = (usage: string, description: string, example: string, change?: typeof add | typeof remove): void => {
    const command = defineCommand(site, usage, description, example);
    command.action(() => {
      const options = command.optsWithGlobals<Globals>();
      return withContext(options, async (context) => {
        await change?.(context, command.args[0] as string);
        list(context, options);
      });
    });
  };
  define("add <location>", "remember a site's URL or folder", "allot site add https://draws.example.org", add);
  define("list", "show the sites that the ledger asks", "allot site list");
  define("remove <location>", "stop asking a site", "allot site remove https://draws.example.org", remove);
}
