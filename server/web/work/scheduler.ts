import { awaited } from "../../../shared/record/state.ts";
import { unixSeconds } from "../../../shared/time.ts";
import type { Context } from "../../context.ts";
import { complete, obstacle } from "../../draws/complete.ts";
import { Refusal } from "../../faults.ts";
import type { StoredDraw } from "../../ledger/ledger.ts";
import { changeCount } from "../../ledger/queries.ts";
import { listWitnesses, witnessStates } from "../../remote/witness-list.ts";
import { syncWitness } from "../../remote/witnesses.ts";
import { failureOf, type HttpFailure } from "../http-error.ts";
import { isLargeDraw } from "../probes.ts";

/**
 * Completes each draw as soon as it can be, and asks again each witness that is behind. All that it needs is in the
 * ledger, so a restart loses nothing.
 */

const MAX_PAUSE_SECONDS = 30;
/** A large draw holds the write lock for many seconds, so it lets a deadline that is this near go first. */
const RIGHT_OF_WAY_SECONDS = 60;

/** A task that is never run twice at once, and is tried less often the longer it fails. */
class Retried {
  /** Why the last attempt failed. */
  failure: HttpFailure | null = null;
  #failures = 0;
  #pausedAt: number | null = null;
  #isRunning = false;

  async attempt(context: Context, subject: string, task: () => Promise<void>): Promise<void> {
    const pause = Math.min(MAX_PAUSE_SECONDS, 2 ** (this.#failures - 1));
    // The clock may have been set back, and that must not lengthen the pause.
    if (this.#isRunning || (this.#pausedAt !== null && Math.abs(context.now() - this.#pausedAt) < pause)) return;
    this.#isRunning = true;
    try {
      await task();
      [this.failure, this.#failures, this.#pausedAt] = [null, 0, null];
    } catch (error) {
      const failure = failureOf(error);
      const { message } = failure;
      if (message !== this.failure?.message) context.notify(`${subject} failed, and will be tried again. ${message}`);
      [this.failure, this.#failures, this.#pausedAt] = [failure, this.#failures + 1, context.now()];
    }
    this.#isRunning = false;
  }
}

const results = new Map<string, Retried>();
let open = { changes: -1, size: -1, draws: [] as StoredDraw[] };

function openDraws({ ledger }: Context): StoredDraw[] {
  const [changes, size] = [changeCount(ledger), ledger.size()];
  if (changes === open.changes && size === open.size) return open.draws;
  const ids = new Set(ledger.openDrawIds());
  open = { changes, size, draws: [...ids].map((id) => ledger.draw(id)).filter((draw) => !draw.end) };
  for (const id of results.keys()) if (!ids.has(id)) results.delete(id);
  return open.draws;
}

function closesSoon(draw: StoredDraw, now: number): boolean {
  const left = unixSeconds(draw.announcement.deadline) - now;
  return draw.announcement.drand !== null && left > 0 && left <= RIGHT_OF_WAY_SECONDS && awaited(draw).length > 0;
}

const cosignings = new Map<string, Retried>();

function chaseWitnesses(context: Context): void {
  const states = new Map(witnessStates(context.ledger).map(({ key, state }) => [key, state]));
  for (const witness of listWitnesses(context.ledger)) {
    const { name, text: key } = witness.key;
    if (states.get(key) === "current") {
      if (cosignings.get(key)?.failure) context.notify(`The witness ${name} has caught up.`);
      cosignings.delete(key);
      continue;
    }
    const cosigning = cosignings.get(key) ?? new Retried();
    cosignings.set(key, cosigning);
    void cosigning.attempt(context, `Asking the witness ${name}`, async () => {
      const news: string[] = []; // Held back, so that a long outage is one line in the log.
      const hasCosigned = await syncWitness({ ...context, notify: (message) => news.push(message) }, witness);
      if (!hasCosigned) throw new Refusal("witness-behind", news.join(" "));
      for (const message of news) context.notify(message);
      if (cosigning.failure) context.notify(`The witness ${name} has caught up.`);
    });
  }
}

/** Starts whatever is due, without waiting for it. Returns why each draw that is stuck is stuck. */
export function runDueWork(context: Context, _: null): Map<string, HttpFailure> {
  chaseWitnesses(context);
  const now = context.now();
  const draws = openDraws(context);
  const mustGiveWay = draws.some((draw) => closesSoon(draw, now));
  for (const draw of draws) {
    const id = draw.announcement.draw;
    if (obstacle(draw, now) || (mustGiveWay && isLargeDraw(context.ledger, id))) continue;
    const result = results.get(id) ?? new Retried();
    results.set(id, result);
    void result.attempt(context, `The draw "${id}"`, async () => {
      if ((await complete(context, id)).isNew) context.notify(`The draw "${id}" has its result.`);
    });
  }
  return new Map([...results].flatMap(([id, { failure }]) => (failure === null ? [] : [[id, failure] as const])));
}
