import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { Command } from "commander";
import { parseSecretFile } from "../../../shared/beacon/contributor.ts";
import { canonicalJson } from "../../../shared/record/json.ts";
import { unixSeconds } from "../../../shared/time.ts";
import { readerOptions } from "../../../verifier/cli/arguments.ts";
import { warningLines } from "../../../verifier/cli/layout.ts";
import { prepareReveal } from "../../../verifier/contribute/reveal.ts";
import { readJsonFile, readSmallText } from "../../../verifier/files/read.ts";
import { transcriptChunks } from "../../../verifier/files/source.ts";
import { removeDeadDrafts, writeWhole } from "../../../verifier/files/write.ts";
import { isUrl, NetworkError } from "../../../verifier/http/request.ts";
import { factLines, notice, print, shellWord } from "../../../verifier/terminal/terminal.ts";
import { factsOf } from "../../../verifier/wording/verdict.ts";
import { systemClock } from "../../context.ts";
import { Refusal } from "../../faults.ts";
import { postReveal } from "../../remote/post-reveal.ts";
import { confirm, defineCommand, type Globals, LAUNCHER, next, repeated } from "../command.ts";
import { oddsLines } from "../problem.ts";

interface Options extends Globals {
  readonly key?: string;
  readonly announcement?: string;
  readonly trustChain?: string[];
  readonly out?: string;
}

/** Never overwrites, but a second try may find the file that the first one saved. */
function save(path: string, text: string): void {
  if (!existsSync(path) || readSmallText(path) !== text) writeWhole(path, text, { exclusive: true });
  else removeDeadDrafts(dirname(path));
}

async function reveal(secretPath: string, source: string, options: Options): Promise<void> {
  const { key, announcement, trustChain } = options;
  const known = readerOptions({ key, announcement, "trust-chain": trustChain });
  const secret = readJsonFile(secretPath, parseSecretFile);
  const prepared = await prepareReveal(secret, transcriptChunks(source), known).catch((error: unknown) => {
    if (!(error instanceof NetworkError)) throw error;
    throw new Refusal(
      "unreachable",
      `${error.message} Your secret was not revealed. Try again, or ask for the transcript as a file.`,
    );
  });
  const { verification, draw, spent, reveal: message } = prepared;
  const { deadline, drand } = draw.announcement;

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

  // The deadline is checked again, as it may have passed while the question was on the screen.
  if (drand && systemClock() >= unixSeconds(deadline)) {
    throw new Refusal("late-reveal", `Reveals closed at ${deadline}. Your secret was not revealed.`);
  }

  // It is read again, as it may have been used from another terminal meanwhile.
  const { revealedFor } = readJsonFile(secretPath, parseSecretFile);
  if (revealedFor !== null && revealedFor !== draw.hash) {
    throw new Refusal(
      "secret-spent",
      `This secret has just been revealed for another announcement, ${revealedFor}, so it was not revealed for this one. Keep both transcripts as evidence.`,
    );
  }
  // The file is marked as used for this announcement before the secret is shown, so that it is never used for another.
  if (revealedFor === null) writeWhole(secretPath, `${canonicalJson(spent)}\n`, { mode: 0o600 });
  if (options.out !== undefined) save(options.out, `${canonicalJson(message)}\n`);
  print(canonicalJson(message));

  const delivery = isUrl(source) ? await postReveal(source, verification.report.scope, message) : null;
  const isLogged = delivery?.state === "logged";
  if (delivery) notice("", isLogged ? delivery.message : `Your reveal was NOT delivered. ${delivery.message}`);
  if (delivery?.state === "failed") process.exitCode = 1;
  next(
    isLogged
      ? `see for yourself that the ledger has it: ${LAUNCHER}allot-verify ${shellWord(source)} --announcement ${draw.hash}`
      : `send this reveal to the official${delivery ? " by hand" : ""}${drand ? `, to arrive before ${deadline}` : ""}.`,
    `When the result is out: ${LAUNCHER}allot-verify TRANSCRIPT --key KEY --announcement ${draw.hash} --contributor CARDFILE`,
  );
}

export function addReveal(program: Command): void {
  defineCommand(
    program,
    "reveal <secretfile> <transcript>",
    "for a contributor: check the announcement, then reveal your secret for it; given a URL, send it there too",
    "allot reveal league.secret council.jsonl --key KEY --out league.reveal.json",
    "allot reveal league.secret https://draws.example.org/draws/council-2027/ --key KEY",
  )
    .option("--key <key>", "the ledger key, from the official notice")
    .option("--announcement <hash>", "the announcement's hash, from the official notice")
    .option("--trust-chain <file>", "the /info reply of a drand chain that you trust besides quicknet", repeated)
    .option("--out <file>", "save the reveal in a new file, as well as printing it")
    .action((secretPath: string, source: string, _options: unknown, command: Command) =>
      reveal(secretPath, source, command.optsWithGlobals()),
    );
}
