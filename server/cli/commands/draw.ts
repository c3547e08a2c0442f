import type { Command } from "commander";
import { parseChainInfo } from "../../../shared/beacon/chain-info.ts";
import { readJsonFile } from "../../../verifier/files/read.ts";
import { factLines, notice } from "../../../verifier/terminal/terminal.ts";
import type { Context } from "../../context.ts";
import { complete, rememberChain, requireDrawable } from "../../draws/complete.ts";
import { statusOfDraw } from "../../draws/status.ts";
import { problemBytes } from "../../ledger/queries.ts";
import { hasRegister } from "../../ledger/registers/files.ts";
import { allot, confirm, defineCommand, type Globals, next, present } from "../command.ts";
import { withContext } from "../context.ts";
import { nextStep, noticeTiming, resultLines } from "../draw-lines.ts";
import { type RelayOptions, relayOption } from "../relays.ts";

interface Options extends Globals, RelayOptions {
  readonly chain?: string;
  readonly drandSignature?: string;
}

/** A problem of about 100,000 rows. */
const SLOW_BYTES = 4_000_000;

async function run(context: Context, id: string, options: Options): Promise<void> {
  const before = context.ledger.draw(id);
  if (options.chain !== undefined) rememberChain(context.ledger, before, readJsonFile(options.chain, parseChainInfo));
  requireDrawable(before, context.now());
  const { title, awaited } = statusOfDraw(before, context.now());
  if (!before.end) {
    if (awaited.length > 0) context.notify(`The draw goes ahead without the secret of ${awaited.join(", ")}.`);
    await confirm(
      options,
      () => [`${title}: the result is already fixed by the draw's randomness, and is final.`],
      "Log it?",
    );
    if (process.stderr.isTTY && problemBytes(context.ledger, id) > SLOW_BYTES)
      notice("Drawing. A problem this large takes some seconds…");
  }

  const { draw, result, outcome, isNew } = await complete(context, id, options.drandSignature);
  if (!isNew) context.notify(`This draw was made at ${result.time}. This is that result; nothing more was recorded.`);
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
  const status = statusOfDraw(draw, context.now(), context.ledger);
  noticeTiming(status, context.ledger);
  const results = `Then send each person their result: ${allot(options, `receipts ${id} --out results.csv`)}, or --out results.html`;
  next(nextStep(options, status, context.ledger), ...(hasRegister(context.ledger, draw) ? [results] : []));
}

export function addDraw(program: Command): void {
  defineCommand(
    program,
    "draw <id>",
    "make the draw and show its result; if you run it again, it shows the same result",
    "allot draw council-2027",
  )
    .option("--drand-signature <hex>", "the announced round's signature, for a machine with no network")
    .addOption(relayOption())
    .option("--chain <file>", "the /info reply of the draw's drand chain, if a restored ledger has lost it")
    .action((id: string, _options: unknown, command: Command) => {
      const options = command.optsWithGlobals<Options>();
      return withContext(options, (context) => run(context, id, options));
    });
}
