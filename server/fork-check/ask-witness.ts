import { shellWord } from "../../verifier/terminal/terminal.ts";
import type { Context } from "../context.ts";
import { Refusal } from "../faults.ts";
import { isConfirmed } from "../ledger/confirmation.ts";
import { firstCosigned, lastCosigned } from "../ledger/cosignatures.ts";
import { behind, conflictWith, forked } from "../ledger/latest.ts";
import type { Unanswered } from "../remote/add-checkpoint.ts";
import { asksToWait } from "../remote/retry-after.ts";
import { lastWitnessFault, waitAskedBy } from "../remote/witness-fault.ts";
import type { Witness } from "../remote/witness-list.ts";
import { askWitnessedSize, fetchWitnessed, offerSameSize } from "../remote/witnessed-size.ts";
import { ATTEMPTS, keepWait } from "../remote/witnesses.ts";
import type { ForkAnswer } from "./answer.ts";

/** `check` only reads, and stores nothing here or at the witness. `sign` comes before a new entry. */
export type Purpose = "check" | "sign";

/**
 * For this long, a cosignature on the ledger's head counts as the witness's answer, so a run of entries costs one
 * request each. After it the witness is asked, as a whole machine may have been put back to an earlier snapshot.
 */
const FRESH_SECONDS = 10 * 60;

function hasObjected({ ledger }: Context, { key }: Witness): boolean {
  const code = lastWitnessFault(ledger, key)?.code;
  return code === "witness-ahead" || code === "other-history";
}

function hasJustCosigned({ ledger, now }: Context, { key }: Witness): boolean {
  const last = lastCosigned(ledger, key.text);
  return last?.size === ledger.size() && Math.abs(now() - last.time) <= FRESH_SECONDS;
}

/** A refusal if the witness has seen more entries or other ones, and null if its history is a part of this one. */
async function compare(
  context: Context,
  witness: Witness,
  who: string,
  purpose: Purpose,
): Promise<Refusal | Unanswered | null> {
  const { ledger, signal } = context;
  const isReadOnly = purpose === "check";
  const isSuspect = hasObjected(context, witness) || (!isReadOnly && !isConfirmed(ledger));
  if (!isReadOnly && !isSuspect && hasJustCosigned(context, witness)) return null;
  const waitUntil = waitAskedBy(ledger, witness.key, context.now());
  if (waitUntil) return { kind: "failed", why: asksToWait(waitUntil) };

  let answer = await askWitnessedSize(ledger, witness.url, { signal, isReadOnly });
  for (let attempt = 0; answer.kind === "size"; attempt++) {
    if (attempt === ATTEMPTS) return { kind: "failed", why: `it named another size each of ${ATTEMPTS} times` };
    const { size } = answer;
    if (size > ledger.size()) return behind(ledger, who, size);
    if (size === 0) return null;
    const shown = isReadOnly ? await fetchWitnessed(ledger, witness.url, signal) : null;
    if (shown && shown.size >= size) return conflictWith(ledger, shown, who);
    if (!isSuspect && firstCosigned(ledger, witness.key.text, size)?.size === size) return null;
    const reply = await offerSameSize(ledger, witness.url, size, signal);
    if (reply.kind === "cosigned") return null;
    if (reply.kind === "conflict") return forked("the ledger", who, size);
    answer = reply; // Another process has moved the witness meanwhile, or it has stopped answering.
  }
  return answer;
}

export async function askWitness(context: Context, witness: Witness, purpose: Purpose): Promise<ForkAnswer> {
  const who = `the witness ${witness.key.name}`;
  const removal = `allot witness remove ${shellWord(witness.key.name)}`;
  const found = await compare(context, witness, who, purpose);
  if (found === null) return { who, removal, silence: null, conflict: null };
  if (found instanceof Refusal) {
    const caveat = `This is the witness's word. If its operator can show no such signed checkpoint: ${removal}`;
    return { who, removal, silence: null, conflict: new Refusal(found.code, `${found.message}\n${caveat}`) };
  }
  if (purpose === "sign") keepWait(context, witness, found);
  return { who, removal, silence: found.why, hasObjected: hasObjected(context, witness), conflict: null };
}
