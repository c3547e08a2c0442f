import { once } from "node:events";
import type { AddressInfo } from "node:net";
import type { Command } from "commander";
import { counted, quote } from "../../../shared/text.ts";
import { formatTime } from "../../../shared/time.ts";
import { factLines, notice, shellWord } from "../../../verifier/terminal/terminal.ts";
import { systemClock } from "../../context.ts";
import { Refusal, UsageError } from "../../faults.ts";
import { type Evidence, listEvidence } from "../../witness/evidence.ts";
import { allowLedger, denyLedger, knownLedgers, latestHead, parseLedgerKey } from "../../witness/ledgers.ts";
import { createWitness, type OwnWitness, openWitness } from "../../witness/state.ts";
import { defineCommand, type Globals, LAUNCHER, next, present, repeated, wholeNumber } from "../command.ts";

/** The operator's half of `allot witness`: running one. None of it touches a ledger. */

const USUAL_DIR = process.env.ALLOT_WITNESS_DIR || "./allot-witness";
/** How long a request that is under way may go on, once the witness is told to stop. */
const GRACE_MS = 1_000;

/** `--dir` names the witness's folder here, and ALLOT_DIR, which names a ledger's, does not. */
function optionsOf<Options>(command: Command): Globals & Options {
  const options = command.optsWithGlobals<Globals>() as Globals & Options;
  return command.getOptionValueSourceWithGlobals("dir") === "cli" ? options : { ...options, dir: USUAL_DIR };
}

function suggest({ dir }: Globals, words: string): string {
  return `${LAUNCHER}allot witness ${words}${dir === USUAL_DIR ? "" : ` --dir ${shellWord(dir)}`}`;
}

async function withWitness(
  options: Globals,
  work: (witness: OwnWitness, options: Globals) => void | Promise<void>,
): Promise<void> {
  const witness = openWitness(options.dir);
  try {
    await work(witness, options);
  } finally {
    witness.store.db.close();
  }
}

function show({ store, signer: { key } }: OwnWitness, options: Globals): void {
  const ledgers = knownLedgers(store).map((ledger) => {
    const head = latestHead(store, ledger.origin);
    return { ...ledger, cosigned: head && { size: head.size, time: formatTime(head.time) } };
  });
  const evidence = listEvidence(store).length;
  const facts = ledgers.map(({ origin, key, allowed, cosigned }): [string, string] => [
    allowed ? "Ledger" : "Denied",
    `${key}${key.startsWith(`${origin}+`) ? "" : ` (origin ${quote(origin)})`}: ${cosigned ? `${counted(cosigned.size, "entry", "entries")} cosigned at ${cosigned.time}` : "nothing cosigned yet"}`,
  ]);
  present(
    options,
    () => ({ name: key.name, key: key.text, ledgers, evidence }),
    () => factLines([["Folder", options.dir], ["Witness key (public)", key.text], ...facts]),
  );
  if (evidence > 0) next(`look at ${counted(evidence, "refused checkpoint")}: ${suggest(options, "evidence")}`);
  else if (!ledgers.some(({ allowed }) => allowed))
    next(`name a ledger to serve: ${suggest(options, "allow LEDGERKEY")}`);
  else next(`keep the witness running (${suggest(options, "serve")}), and publish its key.`);
}

function evidenceLines({ origin, kind, time, cosigned, refused }: Evidence): string[] {
  const meaning =
    kind === "fork"
      ? `FORK: ${origin} signed two different histories of the same size. These two checkpoints prove it.`
      : `Unproven: a larger checkpoint of ${origin} came with a proof that failed. It is a fork if no transcript verifies with both as --pin.`;
  return [`${time}  ${meaning}`, "", "Cosigned:", cosigned, "Refused:", refused];
}

function showEvidence({ store }: OwnWitness, options: Globals): void {
  const evidence = listEvidence(store);
  present(
    options,
    () => ({ evidence }),
    () => (evidence.length > 0 ? evidence.flatMap(evidenceLines) : ["No ledger has sent a conflicting checkpoint."]),
  );
  next(
    evidence.length > 0
      ? "save each checkpoint in a file, check the ledger against it (allot-verify URL --pin FILE), and ask the official to explain."
      : `keep the witness running: ${suggest(options, "serve")}`,
  );
}

async function serve(witness: OwnWitness, options: Globals & { port: number; host: string }): Promise<void> {
  const { host } = options;
  if (options.port > 65_535) throw new UsageError("--port must be from 0 to 65535.");
  const { witnessServer } = await import("../../witness/http.ts");
  const server = witnessServer(witness, systemClock, (news) => notice(`${formatTime(systemClock())} ${news}`));
  const stopping = Promise.race([once(process, "SIGTERM"), once(process, "SIGINT")]);
  await once(server.listen(options.port, host), "listening").catch((error: NodeJS.ErrnoException) => {
    const why = error.code === "EADDRINUSE" ? "another program has that port" : error.message;
    throw new Refusal(
      "cannot-listen",
      `Cannot listen on ${host}, port ${options.port}: ${why}. Choose another --port or --host.`,
    );
  });

  const url = `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
  const { name, text: key } = witness.signer.key;
  present(
    options,
    () => ({ url, name, key }),
    () => [`The witness ${name} is listening at ${url}`],
  );
  next(
    "have each official run this, with the address at which they can reach you:",
    `  allot witness add ${url} ${shellWord(key)}`,
    `It cosigns for the ledgers that ${suggest(options, "show")} lists, with this machine's time: keep the clock right.`,
  );

  await stopping;
  const closed = once(server.close(), "close");
  setTimeout(() => server.closeAllConnections(), GRACE_MS).unref();
  await closed;
}

export function addOwnWitness(parent: Command): void {
  const define = (usage: string, description: string, example: string): Command =>
    defineCommand(parent, usage, description, `allot witness ${example}`).addHelpText(
      "after",
      "\nHere --dir is the witness's folder (or ALLOT_WITNESS_DIR; default ./allot-witness).",
    );
  const changing =
    (change: (witness: OwnWitness, argument: string) => void) =>
    (argument: string, _options: unknown, command: Command): Promise<void> =>
      withWitness(optionsOf(command), (witness, options) => {
        change(witness, argument);
        show(witness, options);
      });

  define("init", "make a witness and its key; never overwrites", "init --name witness.example.net --ledger LEDGERKEY")
    .requiredOption("--name <name>", "the witness's permanent public name")
    .option("--ledger <key>", "the key of a ledger to serve (repeatable)", repeated)
    .action((_options: unknown, command: Command) => {
      const options = optionsOf<{ name: string; ledger?: string[] }>(command);
      const keys = (options.ledger ?? []).map(parseLedgerKey);
      createWitness(options.dir, options.name);
      return withWitness(options, (witness) => {
        for (const key of keys) allowLedger(witness.store, key);
        show(witness, options);
      });
    });
  define("serve", "cosign the allowed ledgers' checkpoints, until stopped", "serve --host 0.0.0.0 --port 7380")
    .option("--port <n>", "the port; 0 takes any free one", wholeNumber, 7380)
    .option("--host <host>", "the address to listen on", "127.0.0.1")
    .action((_options: unknown, command: Command) => {
      const options = optionsOf<{ port: number; host: string }>(command);
      return withWitness(options, (witness) => serve(witness, options));
    });
  define("allow <ledgerkey>", "serve one more ledger, with no restart", "allow LEDGERKEY")
    .option("--origin <line>", "the first line of the log's checkpoints, if that is not its key's name")
    .action((key: string, { origin }: { origin?: string }, command: Command) =>
      changing(({ store }) => allowLedger(store, parseLedgerKey(key), origin))(key, null, command),
    );
  define("deny <ledger>", "stop serving the ledger with this name or key", "deny draws.example.org").action(
    changing(({ store }, which) => denyLedger(store, which)),
  );
  define("show", "show the witness's key, its ledgers and what it has cosigned", "show").action(
    (_options: unknown, command: Command) => withWitness(optionsOf(command), show),
  );
  define("evidence", "show the signed checkpoints that conflict with cosigned ones", "evidence").action(
    (_options: unknown, command: Command) => withWitness(optionsOf(command), showEvidence),
  );
}
