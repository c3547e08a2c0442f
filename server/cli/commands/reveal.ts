import type { Command } from "commander";
import { parseSecretFile } from "../../../shared/beacon/contributor.ts";
import { canonicalJson } from "../../../shared/record/json.ts";
import { readerOptions } from "../../../verifier/cli/arguments.ts";
import { warningLines } from "../../../verifier/cli/layout.ts";
import { readJsonFile, writeWhole } from "../../../verifier/node/files.ts";
import { transcriptChunks } from "../../../verifier/node/source.ts";
import { factLines, notice, print } from "../../../verifier/node/terminal.ts";
import { prepareReveal } from "../../../verifier/reveal.ts";
import { factsOf } from "../../../verifier/words.ts";
import { confirm, defineCommand, type Globals, LAUNCHER, next, repeated } from "../command.ts";
import { oddsLines } from "../problem.ts";

interface Options extends Globals {
  readonly key?: string;
  readonly announcement?: string;
  readonly trustChain?: string[];
  readonly out?: string;
}

async function reveal(secretPath: string, source: string, options: Options): Promise<void> {
  const { key, announcement, trustChain } = options;
  const known = readerOptions({ key, announcement, "trust-chain": trustChain });
  const secret = readJsonFile(secretPath, parseSecretFile);
  const { verification, draw, spent, reveal: message } = await prepareReveal(secret, transcriptChunks(source), known);

  notice(
    ...factLines(factsOf(verification, known)),
    "",
    ...oddsLines(draw.problem()),
    ...warningLines(verification.report),
    "",
  );
  await confirm(
    options,
    () => ["A secret that is revealed cannot be taken back."],
    "Is this the draw that you agreed to?",
  );

  // The binding to this announcement reaches the disk before the secret leaves it.
  if (secret.revealedFor === null) writeWhole(secretPath, `${canonicalJson(spent)}\n`, { mode: 0o600 });
  if (options.out !== undefined) writeWhole(options.out, `${canonicalJson(message)}\n`, { exclusive: true });
  print(canonicalJson(message));
  next(
    `send this reveal to the official${draw.announcement.drand ? `, to arrive before ${draw.announcement.deadline}` : ""}.`,
    `When the result is out: ${LAUNCHER}allot-verify TRANSCRIPT --key KEY --announcement ${draw.hash} --contributor CARDFILE`,
  );
}

export function addReveal(program: Command): void {
  defineCommand(
    program,
    "reveal <secretfile> <transcript>",
    "for a contributor: check the announcement, then reveal your secret for it",
    "allot reveal league.secret council.jsonl --key KEY --out league.reveal.json",
  )
    .option("--key <key>", "the ledger key, from the official notice")
    .option("--announcement <hash>", "the announcement's hash, from the official notice")
    .option("--trust-chain <file>", "the /info reply of a drand chain that you trust besides quicknet", repeated)
    .option("--out <file>", "save the reveal in a new file, as well as printing it")
    .action((secretPath: string, source: string, _options: unknown, command: Command) =>
      reveal(secretPath, source, command.optsWithGlobals()),
    );
}
