import { type Draw, lastTime } from "../../shared/record/state.ts";
import { formatTime } from "../../shared/time.ts";
import type { Context } from "../context.ts";
import { requireNoFork } from "../fork-check/fork-check.ts";
import { append, type Step } from "../ledger/append.ts";
import { syncWitnesses } from "../remote/witnesses.ts";

/** The time for a draw's next entry. It never goes back, even if the clock has. */
export function entryTime(context: Context, draw: Draw): string {
  const now = formatTime(context.now());
  return now < lastTime(draw) ? lastTime(draw) : now;
}

/**
 * Logs a step or several, as `append` does. Every operation ends here. Before it, witnesses and sites are asked whether the
 * ledger is behind them; after it, witnesses are asked to cosign, even on a second try, as the first may have died.
 */
export async function record(context: Context, plan: () => Step | Step[] | null, known?: Draw): Promise<boolean> {
  let isNew = false;
  if (!known?.end) {
    await requireNoFork(context);
    isNew = append(context.ledger, plan, known, context.notify);
  }
  await syncWitnesses(context);
  return isNew;
}
