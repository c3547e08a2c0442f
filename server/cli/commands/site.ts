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
    () => (sites.length > 0 ? sites : ["Allot has not been told of any site."]),
  );
  next(
    sites.length > 0
      ? `Allot compares the ledger with each site before it adds an entry. To compare them now: ${allot(options, "check")}`
      : `give your public site's address, so that Allot can notice if an old backup is restored: ${allot(options, "site add URL")}`,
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
      `${quote(location)} is not one of the ledger's sites. allot site list shows them.`,
    );
  }
  removeSite(ledger, location);
}

export function addSiteCommands(program: Command): void {
  const site = defineCommand(
    program,
    "site",
    "tell Allot where the ledger is published, so that it stops if an old backup is restored",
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
  define(
    "add <location>",
    "compare the ledger with the site at this address, or in this folder, before each entry",
    "allot site add https://draws.example.org",
    add,
  );
  define("list", "show the sites that the ledger is compared with", "allot site list");
  define(
    "remove <location>",
    "stop comparing the ledger with a site",
    "allot site remove https://draws.example.org",
    remove,
  );
}
