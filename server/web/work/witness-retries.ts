import { roundTime } from "../../../shared/beacon/drand.ts";
import { DEFAULT_MARGIN } from "../../../verifier/check/timing.ts";
import type { Context } from "../../context.ts";
import { Refusal } from "../../faults.ts";
import { lastCosigned } from "../../ledger/cosignatures.ts";
import type { Ledger, StoredDraw } from "../../ledger/ledger.ts";
import { sizeWithInputs } from "../../ledger/transcript.ts";
import { WITNESS_MS } from "../../remote/add-checkpoint.ts";
import { lastWitnessFault, waitAskedBy } from "../../remote/witness-fault.ts";
import { listWitnesses, type Witness } from "../../remote/witness-list.ts";
import { syncWitness } from "../../remote/witnesses.ts";
import { Retried } from "./retried.ts";

/** When the server asks again a witness that has not cosigned the whole ledger. */

/** The pause grows to an hour. While a draw needs the cosignature, it is at most a sixtieth of the time that is left. */
const LONGEST_PAUSE_SECONDS = 60 * 60;
const URGENT_PAUSE_SECONDS = 30;
const ATTEMPTS_IN_TIME_LEFT = 60;
/** Whoever logs an entry asks the witnesses, and is given this long before the server asks too. */
const WRITERS_TURN_SECONDS = WITNESS_MS / 1000 + 1;

interface Behind {
  readonly retried: Retried;
  /** The size that the witness had cosigned, and when it was first seen to be behind at that size. */
  readonly cosigned: number;
  readonly since: number;
}

const behindByLedger = new WeakMap<Ledger, Map<string, Behind>>();

/** Seconds until the nearest moment after which the witness can no longer prove an open draw's timing. */
function timeLeft(open: readonly StoredDraw[], cosigned: number, now: number): number {
  return open.reduce((nearest, draw) => {
    const { drand } = draw.announcement;
    const left = drand && cosigned < sizeWithInputs(draw) ? roundTime(drand) - DEFAULT_MARGIN - now : -1;
    return left >= 0 ? Math.min(nearest, left) : nearest;
  }, Number.POSITIVE_INFINITY);
}

async function askAgain(context: Context, witness: Witness, retried: Retried): Promise<void> {
  const news: string[] = []; // Held back, so that a long outage is one line in the log.
  const hasCosigned = await syncWitness({ ...context, notify: (message) => news.push(message) }, witness);
  if (!hasCosigned) throw new Refusal("witness-behind", news.join(" "));
  for (const message of news) context.notify(message);
  if (retried.failure) context.notify(`The witness ${witness.key.name} has caught up.`);
}

/** Asks each witness that is behind and whose pause is over. The promise is for those requests, and never rejects. */
export function retryWitnesses(context: Context, open: readonly StoredDraw[]): Promise<unknown> {
  const { ledger } = context;
  const now = context.now();
  const behind = behindByLedger.get(ledger) ?? new Map<string, Behind>();
  behindByLedger.set(ledger, behind);
  const requests: Promise<void>[] = [];
  for (const witness of listWitnesses(ledger)) {
    const { name, text: key } = witness.key;
    const cosigned = lastCosigned(ledger, key)?.size ?? -1;
    const fault = lastWitnessFault(ledger, witness.key);
    const earlier = behind.get(key);
    if (cosigned >= ledger.size() && !fault?.isAlarm) {
      if (earlier?.retried.failure) context.notify(`The witness ${name} has caught up.`);
      behind.delete(key);
      continue;
    }
    const retried = earlier?.retried ?? new Retried();
    const since = earlier?.cosigned === cosigned ? earlier.since : now;
    behind.set(key, { retried, cosigned, since });

    const left = timeLeft(open, cosigned, now);
    const isWritersTurn = !fault && Math.abs(now - since) < WRITERS_TURN_SECONDS && left > URGENT_PAUSE_SECONDS;
    if (isWritersTurn || waitAskedBy(ledger, witness.key, now)) continue;
    const maxPause = Math.min(LONGEST_PAUSE_SECONDS, Math.max(URGENT_PAUSE_SECONDS, left / ATTEMPTS_IN_TIME_LEFT));
    requests.push(
      retried.attempt(context, `Asking the witness ${name}`, maxPause, () => askAgain(context, witness, retried)),
    );
  }
  return Promise.all(requests);
}
