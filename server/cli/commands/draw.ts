import type { Command } from "commander";
import { parseChainInfo } from "../../../shared/beacon/chain-info.ts";
import { readJsonFile } from "../../../verifier/node/files.ts";
import { factLines, notice } from "../../../verifier/node/terminal.ts";
import { complete, rememberChain, requireDrawable } from "../../draws/complete.ts";
import type { Office } from "../../draws/office.ts";
import { statusOfDraw } from "../../draws/status.ts";
import { allot, confirm, defineCommand, type Globals, next, present } from "../command.ts";
import { nextStep, noticeTiming, resultLines } from "../draw-lines.ts";
import { withOffice } from "../office.ts";
import { type RelayOptions, relayOption } from "../relays.ts";

interface Options extends Globals, RelayOptions {
  readonly chain?: string;
  readonly drandSignature?: string;
}

/** A problem of about 100,000 rows. */
const SLOW_BYTES = 4_000_000;

async function run(office: Office, id: string, options: Options): Promise<void> {
  const before = office.ledger.draw(id);
  if (options.chain !== undefined) rememberChain(office.ledger, before, readJsonFile(options.chain, parseChainInfo));
  requireDrawable(before, office.now());
  const { title, awaited } = statusOfDraw(before, office.now());
  if (!before.end) {
    if (awaited.length > 0) office.notify(`The draw goes ahead without the secret of ${awaited.join(", ")}.`);
    await confirm(
      options,
      () => [`${title}: the result is already fixed by the draw's randomness, and is final.`],
      "Log it?",
    );
    const { problem } = before.announcement;
    const bytes = office.ledger.store.value<number>("SELECT octet_length(body) FROM documents WHERE hash = ?", problem);
    if (process.stderr.isTTY && (bytes ?? 0) > SLOW_BYTES) notice("Drawing. A problem this large takes some seconds…");
  }

  const { draw, result, outcome, isNew } = await complete(office, id, options.drandSignature);
  if (!isNew) office.notify(`This draw was made at ${result.time}. This is that result; nothing more was recorded.`);
  present(
    options,
    () => ({ id, seed: result.seed, outcome }),
    () => [
      title,
      "",
      ...resultLines(draw.problem(), outcome, `${allot(options, `export ${id} --format csv`)} has them all`),
      "",
      ...factLines([
        ["Seed", result.seed],
        ["Drawn", result.time],
      ]),
    ],
  );
  const status = statusOfDraw(draw, office.now(), office.ledger);
  noticeTiming(status);
  next(nextStep(options, status));
}

export function addDraw(program: Command): void {
  defineCommand(
    program,
    "draw <id>",
    "log a draw's result and show it; run again, it shows the same one",
    "allot draw council-2027",
  )
    .option("--drand-signature <hex>", "the announced round's signature, for a machine with no network")
    .addOption(relayOption())
    .option("--chain <file>", "the /info reply of the draw's drand chain, if a restored ledger has lost it")
    .action((id: string, _options: unknown, command: Command) => {
      const options = command.optsWithGlobals<Options>();
      return withOffice(options, (office) => run(office, id, options));
    });
}
