import type { Command } from "commander";
import { grouped, isText, quote } from "../../../shared/text.ts";
import { UsageError } from "../../faults.ts";
import { entriesOnBusiestDay } from "../../ledger/queries.ts";
import { allot, defineCommand, type Globals, next, present, wholeNumber } from "../command.ts";
import { withContext } from "../context.ts";

/** `allot witness apply` prints what an application to the public witness network asks for. It sends nothing. */

/** A draw with the most contributors has 66 entries. */
const USUAL_ENTRIES = 75;
/** A question before each entry, and the request for its cosignature. */
const REQUESTS_PER_ENTRY = 2;
/** What `allot serve` sends in a day to a witness that is down while a draw's round comes near. */
const RETRIES_PER_DAY = 350;

interface Options extends Globals {
  readonly entriesPerDay?: number;
  readonly contact?: string;
}

export function addWitnessApplication(parent: Command): void {
  defineCommand(
    parent,
    "apply",
    "print what an application to the public witness network asks for; sends nothing",
    "allot witness apply --contact clerk@example.org",
  )
    .option("--contact <text>", "how the witnesses' operators can reach you")
    .option(
      "--entries-per-day <n>",
      "the most announcements, reveals and results that you expect in a day",
      wholeNumber,
    )
    .action((_options: unknown, command: Command) => {
      const options = command.optsWithGlobals<Options>();
      const { contact = null } = options;
      if (contact !== null && !isText(contact, 200))
        throw new UsageError(`--contact must be one line of at most 200 bytes; found ${quote(contact)}.`);
      return withContext(options, ({ ledger }) => {
        const entries = options.entriesPerDay ?? Math.max(USUAL_ENTRIES, entriesOnBusiestDay(ledger));
        const requestsPerDay = REQUESTS_PER_ENTRY * entries + RETRIES_PER_DAY;
        const { name: origin, text: key } = ledger.key;
        present(
          options,
          () => ({ origin, key, requestsPerDay, contact }),
          () => [
            `origin ${origin}`,
            `vkey ${key}`,
            `qpd ${requestsPerDay}`,
            `contact ${contact ?? "(your e-mail address)"}`,
          ],
        );
        next(
          "send these lines as https://witness-network.org/participate describes, and say which of its lists you want to join.",
          `qpd is requests a day to each witness: enough for ${grouped(entries)} entries, and for retries while a witness is down.`,
          `Once you are accepted, add each witness that you choose: ${allot(options, "witness add URL KEY")}`,
        );
      });
    });
}
