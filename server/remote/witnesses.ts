import { setImmediate as nextTurn } from "node:timers/promises";
import { Violation } from "../../shared/faults.ts";
import { type Checkpoint, type Cosignature, openCheckpoint } from "../../shared/log/checkpoint.ts";
import { proveConsistency } from "../../shared/log/consistency.ts";
import { counted } from "../../shared/text.ts";
import { formatTime } from "../../shared/time.ts";
import type { Context } from "../context.ts";
import { lastCosigned, storeCosignature } from "../ledger/cosignatures.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { addCheckpoint, type Unanswered, WITNESS_MS } from "./add-checkpoint.ts";
import { asksToWait, secondsToWait } from "./retry-after.ts";
import { keepWitnessFault, type WitnessFault, waitAskedBy } from "./witness-fault.ts";
import { listWitnesses, type Witness } from "./witness-list.ts";

/** Getting the ledger's head cosigned. No transaction is open while a witness is waited for. */

/** A request is sent again when another process has moved the witness meanwhile, up to this many times in all. */
export const ATTEMPTS = 8;
/** A cosignature may be dated this far from our clock without remark. */
const CLOCK_SLACK_SECONDS = 60;

type Finding = Omit<WitnessFault, "time">;

const SYNC_ASKS_AGAIN = "; allot witness sync asks again";
const THEN_SYNC = ", then run allot witness sync";

/** A fault's message for the console, whose server asks the witness again by itself. */
export function withoutCommand(message: string): string {
  return message.replace(SYNC_ASKS_AGAIN, "").replace(THEN_SYNC, "");
}

function setback(code: WitnessFault["code"], { key }: Witness, why: string): Finding {
  const message = `The witness ${key.name} has not cosigned: ${why}. The ledger has lost nothing${SYNC_ASKS_AGAIN}.`;
  return { code, isAlarm: false, message };
}

function unanswered({ now }: Context, witness: Witness, { why, retryAfter = "" }: Unanswered): Finding {
  const seconds = secondsToWait(retryAfter, now());
  if (seconds === 0) return setback("unanswered", witness, why);
  const waitUntil = formatTime(now() + seconds);
  return { ...setback("unanswered", witness, `${why}, and ${asksToWait(waitUntil)}`), waitUntil };
}

/** Remembers a wait that the witness asked for in its reply to a probe. */
export function keepWait(context: Context, witness: Witness, reply: Unanswered): void {
  const finding = unanswered(context, witness, reply);
  if (finding.waitUntil) keepWitnessFault(context.ledger, witness.key, { ...finding, time: formatTime(context.now()) });
}

function alarm(code: WitnessFault["code"], { key }: Witness, what: string): Finding {
  return { code, isAlarm: true, message: `ALARM: the witness ${key.name} ${what}` };
}

const SECOND_HISTORY =
  "Either this ledger is an old copy, or its key is in use elsewhere. Record nothing more until you know which: " +
  "ask the witness's operator for the checkpoint that it holds.";

/** Verifies the lines that a witness sent, and stores its cosignature. */
function takeCosignature(context: Context, witness: Witness, head: Checkpoint, lines: string): Finding | null {
  const { ledger, now } = context;
  let cosignature: Cosignature | undefined;
  try {
    [cosignature] = openCheckpoint(head.note + lines, ledger.key, [witness.key]).cosignatures;
  } catch (error) {
    if (!(error instanceof Violation)) throw error;
  }
  if (!cosignature?.time) {
    return setback("bad-cosignature", witness, "its reply holds no good cosignature under the key that is listed");
  }
  // The ledger keeps one cosignature for each witness and size, so to keep this one would block a correct one later.
  if (cosignature.time > now() + CLOCK_SLACK_SECONDS) {
    return alarm(
      "future-time",
      witness,
      `dated its cosignature ${formatTime(cosignature.time)}, but this machine's clock says ${formatTime(now())}, so it was not kept. ` +
        `If this clock is slow, a drand round that looks future may be out already. Have the wrong clock set${THEN_SYNC}.`,
    );
  }
  if (cosignature.time < now() - CLOCK_SLACK_SECONDS) {
    context.notify(
      `The witness ${witness.key.name} dated its cosignature ${formatTime(cosignature.time)}, but this machine's clock says ${formatTime(now())}. ` +
        "Have the wrong clock set: a witness whose clock is slow is no proof of timing.",
    );
  }
  return storeCosignature(ledger, head.size, cosignature)
    ? null
    : setback("checkpoint-full", witness, "this checkpoint has no room for another signature, but the next will");
}

async function ask(context: Context, witness: Witness, evenIfCurrent: boolean): Promise<Finding | null> {
  const { ledger } = context;
  const cosignedSize = (): number => lastCosigned(ledger, witness.key.text)?.size ?? -1;
  const wanted = ledger.size();
  const deadline = performance.now() + WITNESS_MS;
  const waitUntil = waitAskedBy(ledger, witness.key, context.now());
  let oldSize = 0;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const known = cosignedSize();
    if (!evenIfCurrent && known >= wanted) return null;
    if (waitUntil) return { ...setback("unanswered", witness, asksToWait(waitUntil)), waitUntil };
    if (attempt === 0) oldSize = Math.max(0, known);
    // The head is read after the witness has named its size, so it includes any entry that another process has sent.
    const head = ledger.head();
    if (oldSize > head.size) {
      const sizes = `says that it has cosigned ${counted(oldSize, "entry", "entries")}, but this ledger has ${head.size}.`;
      return alarm("witness-ahead", witness, `${sizes} ${SECOND_HISTORY}`);
    }
    const request = { oldSize, proof: proveConsistency(oldSize, head.size, ledger.subtree), note: head.note };
    const answer = await addCheckpoint(witness.url, request, deadline - performance.now(), context.signal);
    if (answer.kind === "cosigned") return takeCosignature(context, witness, head, answer.lines);
    if (answer.kind === "failed") return unanswered(context, witness, answer);
    if (answer.kind === "conflict") {
      const what = `has cosigned another history: its first ${counted(oldSize, "entry", "entries")} and this ledger's differ.`;
      return alarm("other-history", witness, `${what} ${SECOND_HISTORY}`);
    }
    if (answer.size < known) {
      context.notify(
        `The witness ${witness.key.name} once cosigned ${counted(known, "entry", "entries")}, and now remembers ${answer.size}. Tell its operator that it has lost state.`,
      );
    }
    oldSize = answer.size;
  }
  return setback("unanswered", witness, `it named another size each of ${ATTEMPTS} times`);
}

/**
 * Asks one witness, and tells the official of any trouble, unless the caller will (`isQuiet`).
 * Never throws. True if it has cosigned.
 */
export async function syncWitness(
  context: Context,
  witness: Witness,
  { evenIfCurrent = true, isQuiet = false } = {},
): Promise<boolean> {
  try {
    const finding = await ask(context, witness, evenIfCurrent);
    if (finding && !isQuiet) context.notify(finding.message);
    keepWitnessFault(context.ledger, witness.key, finding && { ...finding, time: formatTime(context.now()) });
    return finding === null;
  } catch (error) {
    context.notify(`Asking the witness ${witness.key.name} failed on this machine: ${(error as Error).message}`);
    return false;
  }
}

/** For each ledger, the sync that is about to start. Entries that are logged together share it. */
const starting = new WeakMap<Ledger, Promise<void>>();

async function syncAll(context: Context): Promise<void> {
  await nextTurn();
  starting.delete(context.ledger);
  try {
    await Promise.all(
      listWitnesses(context.ledger).map((witness) => syncWitness(context, witness, { evenIfCurrent: false })),
    );
  } catch (error) {
    context.notify(`The witnesses could not be asked: ${(error as Error).message}`);
  }
}

/**
 * Asks every witness that is behind, all at once, and waits at most five seconds for them. It never throws:
 * trouble goes to `context.notify`, and shows in `witnessStates` until it is over.
 */
export function syncWitnesses(context: Context): Promise<void> {
  const sync = starting.get(context.ledger) ?? syncAll(context);
  starting.set(context.ledger, sync);
  return sync;
}
