import { parseNoteKey } from "../../shared/log/keys.ts";
import { statusOf } from "../../shared/record/state.ts";
import { formatTime } from "../../shared/time.ts";
import {
  type CosignatureTimes,
  canStillClose,
  cosignBy,
  DEFAULT_MARGIN,
  timingGap,
} from "../../verifier/check/timing.ts";
import { cosigners, firstCosigned } from "../ledger/cosignatures.ts";
import type { Ledger, StoredDraw } from "../ledger/ledger.ts";
import { sizeAtEnd, sizeWithInputs } from "../ledger/transcript.ts";
import { noticeWitnesses, witnessKeys } from "../ledger/witnesses.ts";

/** Tells the office what the verifier, with the default margin, finds of each witness's proof of a draw's timing. */

type State = "proven" | "pending" | "unprovable";

export interface Timing {
  /** `pending` while any witness can still be got to prove it. An open draw is `proven` as far as it has got. */
  readonly state: State;
  /** The last moment for a witness to cosign the announcement and the reveals. The result has no such limit. */
  readonly by: string;
  /** The witnesses' names: those that prove it, those that still can, and those that no longer can. */
  readonly provenBy: string[];
  readonly awaited: string[];
  readonly missed: string[];
  /** All that in plain words. */
  readonly message: string;
}

export function cosignatureTimes(ledger: Ledger): CosignatureTimes {
  return { firstCosigned: (witness, size) => firstCosigned(ledger, witness.text, size)?.time ?? null };
}

function stateFor(ledger: Ledger, draw: StoredDraw, witness: string, by: number, now: number): State {
  const progress = { status: statusOf(draw), sizeWithInputs: sizeWithInputs(draw), sizeAtEnd: sizeAtEnd(draw) };
  const gap = timingGap(progress, parseNoteKey("witness", witness), by, cosignatureTimes(ledger));
  if (gap === null) return "proven";
  return canStillClose(gap, by, now) ? "pending" : "unprovable";
}

function inWords({ state, by, provenBy, awaited, missed }: Omit<Timing, "message">, isDrawn: boolean): string {
  const late = `${missed.join(", ")} did not cosign the announcement and the reveals by ${by}${isDrawn ? " and the result after that" : ""}`;
  if (state === "unprovable") {
    const why = missed.length > 0 ? late : `no witness cosigned the announcement and the reveals by ${by}`;
    return `Can no longer be proven: ${why}. Checkers will be warned of that.`;
  }
  const rest = missed.length > 0 ? ` ${late}, so checkers who rely on that will be warned.` : "";
  if (state === "proven") return `Proven${isDrawn ? "" : " so far"} by ${provenBy.join(", ")}.${rest}`;
  if (awaited.length === 0) return `Not yet proven: the ledger has no witness. One must cosign by ${by}.`;
  const needed = isDrawn ? "the result" : `the announcement and the reveals by ${by}`;
  const already = provenBy.length > 0 ? ` (${provenBy.join(", ")} did)` : "";
  return `Not yet proven: ${awaited.join(", ")} must still cosign ${needed}${already}.${rest}`;
}

/** Null for a draw that has no timing to prove: one without drand, or a cancelled one. */
export function timingOf(ledger: Ledger, draw: StoredDraw, now: number): Timing | null {
  const { drand } = draw.announcement;
  if (!drand || draw.end?.type === "cancel") return null;
  const by = cosignBy(drand, DEFAULT_MARGIN);
  const [inNotice, listed] = [noticeWitnesses(ledger, draw), witnessKeys(ledger)];
  const names: Record<State, string[]> = { proven: [], pending: [], unprovable: [] };
  for (const witness of new Set([...inNotice, ...listed, ...cosigners(ledger)])) {
    let state = stateFor(ledger, draw, witness, by, now);
    // A witness that was removed is asked no more, so only a proof that it has finished counts.
    if (!listed.includes(witness) && !(state === "proven" && draw.end)) state = "unprovable";
    // Checkers take their witnesses from the notice, so nobody will miss one that it does not name.
    if (state !== "unprovable" || inNotice.includes(witness)) names[state].push(parseNoteKey("witness", witness).name);
  }
  let state: State = names.proven.length > 0 ? "proven" : "unprovable";
  if (names.pending.length > 0 || (listed.length === 0 && !draw.end && now <= by)) state = "pending";
  const facts = { state, by: formatTime(by), provenBy: names.proven, awaited: names.pending, missed: names.unprovable };
  return { ...facts, message: inWords(facts, draw.end !== null) };
}
