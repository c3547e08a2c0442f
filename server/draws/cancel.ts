import { reasonSchema } from "../../shared/record/entries.ts";
import type { Draw } from "../../shared/record/state.ts";
import { parseShape } from "../../shared/shapes.ts";
import { quote, tidy } from "../../shared/text.ts";
import type { Context } from "../context.ts";
import { Refusal } from "../faults.ts";
import type { Step } from "../ledger/append.ts";
import type { StoredDraw } from "../ledger/ledger.ts";
import { phrase, setting } from "../phrase.ts";
import { registeredPeople, requireNobodyNamed } from "../receipts/public-reason.ts";
import { entryTime, record } from "./record.ts";

/** The step that would cancel the draw; null if it has been cancelled for this very reason. */
export function planCancellation(context: Context, draw: Draw, typedReason: string): Step | null {
  const { draw: id } = draw.announcement;
  const reason = parseShape(reasonSchema, tidy(typedReason), "the reason");
  if (draw.end?.type === "result") {
    throw new Refusal(
      "draw-closed",
      `The draw "${id}" was drawn at ${draw.end.time}, and a result cannot be undone.`,
      phrase`A new draw can name it with ${setting("replaces")}.`,
    );
  }
  if (draw.end && draw.end.reason !== reason) {
    throw new Refusal(
      "draw-closed",
      `The draw "${id}" was already cancelled at ${draw.end.time}, for the reason ${quote(draw.end.reason)}.`,
    );
  }
  return draw.end
    ? null
    : { entry: { draw: id, reason, time: entryTime(context, draw), type: "cancel" }, document: null };
}

export async function cancel(
  context: Context,
  id: string,
  reason: string,
): Promise<{ draw: StoredDraw; isNew: boolean }> {
  const draw = context.ledger.draw(id);
  if (!draw.end) requireNobodyNamed(reason, registeredPeople(context.ledger, draw));
  const isNew = await record(context, () => planCancellation(context, context.ledger.draw(id), reason));
  return { draw: context.ledger.draw(id), isNew };
}
