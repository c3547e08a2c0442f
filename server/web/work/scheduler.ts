import { awaited } from "../../../shared/record/state.ts";
import { unixSeconds } from "../../../shared/time.ts";
import type { Context } from "../../context.ts";
import { complete, obstacle } from "../../draws/complete.ts";
import type { StoredDraw } from "../../ledger/ledger.ts";
import { changeCount } from "../../ledger/queries.ts";
import type { HttpFailure } from "../http-error.ts";
import { isLargeDraw } from "../large-draws.ts";
import { Retried } from "./retried.ts";
import { retryWitnesses } from "./witness-retries.ts";

/**
 * Completes each draw as soon as it can be, and asks again each witness that is behind. All that it needs is in the
 * ledger, so a restart loses nothing.
 */

/** The longest pause between two attempts at a result. */
const MAX_PAUSE_SECONDS = 30;
/** A large draw holds the write lock for many seconds, so it is put off while another draw's reveals close this soon. */
const CLOSING_SOON_SECONDS = 60;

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
  return draw.announcement.drand !== null && left > 0 && left <= CLOSING_SOON_SECONDS && awaited(draw).length > 0;
}

/** Starts whatever is due, without waiting for it. Returns why each draw that is stuck is stuck. */
export function runDueWork(context: Context, _: null): Map<string, HttpFailure> {
  const now = context.now();
  const draws = openDraws(context);
  void retryWitnesses(context, draws);
  const isAnyClosing = draws.some((draw) => closesSoon(draw, now));
  for (const draw of draws) {
    const id = draw.announcement.draw;
    if (obstacle(draw, now) || (isAnyClosing && isLargeDraw(context.ledger, id))) continue;
    const result = results.get(id) ?? new Retried();
    results.set(id, result);
    void result.attempt(context, `The draw "${id}"`, MAX_PAUSE_SECONDS, async () => {
      if ((await complete(context, id)).isNew) context.notify(`The draw "${id}" has its result.`);
    });
  }
  return new Map([...results].flatMap(([id, { failure }]) => (failure === null ? [] : [[id, failure] as const])));
}
