import type { Command } from "commander";
import { counted } from "../../../shared/text.ts";
import { factLines, progress } from "../../../verifier/terminal/terminal.ts";
import type { Context } from "../../context.ts";
import { checkCommand } from "../../draws/notice.ts";
import { UsageError } from "../../faults.ts";
import { settingsOf } from "../../ledger/settings.ts";
import { defaultBaseUrl } from "../../web/site/resource.ts";
import { defineCommand, type Globals, LAUNCHER, next, present } from "../command.ts";
import { withContext } from "../context.ts";
import { siteUrl } from "./serve.ts";

interface Options extends Globals {
  readonly url?: string;
}

async function run({ ledger, now }: Context, folder: string, options: Options): Promise<void> {
  if (folder === "") throw new UsageError("Name the folder to write: allot publish DIR");
  const { publish } = await import("../../web/publish/publish.ts");
  const chosen = options.url ?? settingsOf(ledger).url;
  const url = chosen ?? defaultBaseUrl(ledger);
  const bar = progress("Files");
  const { size, written, unchanged } = publish({ ledger, now: now(), baseUrl: url }, folder, (done) =>
    bar.update(done),
  );
  bar.finish();
  present(
    options,
    () => ({ folder, url, size, written, unchanged }),
    () =>
      factLines([
        ["Folder", folder],
        ["Address", chosen ?? `${url} (from the ledger's origin; --url gives another)`],
        ["Checkpoint", counted(size, "entry", "entries")],
        [
          "Written",
          `${counted(written.length, "file")}, and ${counted(unchanged, "file was", "files were")} up to date`,
        ],
      ]),
  );
  next(
    "put the folder at that address, copying the file named checkpoint last, and publish again after each entry. Anybody can check it with:",
    `  ${LAUNCHER}${checkCommand(ledger, null, url)}`,
  );
}

export function addPublish(program: Command): void {
  defineCommand(
    program,
    "publish <folder>",
    "write the public site as files for any web host; only files that have changed are rewritten",
    "allot publish ./site",
    "allot publish /var/www/draws --url https://example.org/draws/",
  )
    .option("--url <url>", "the site's public address, for notices, certificates and the feed", siteUrl)
    .action((folder: string, _options: unknown, command: Command) => {
      const options = command.optsWithGlobals<Options>();
      return withContext(options, (context) => run(context, folder, options));
    });
}
