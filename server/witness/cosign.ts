import { Violation } from "../../shared/faults.ts";
import { checkConsistency } from "../../shared/log/consistency.ts";
import type { NoteKey } from "../../shared/log/keys.ts";
import { foldRoots } from "../../shared/log/merkle.ts";
import { openNote } from "../../shared/log/note.ts";
import { cosign } from "../../shared/log/signer.ts";
import { counted, quote } from "../../shared/text.ts";
import { keepEvidence } from "./evidence.ts";
import { allowedKey, latestHead } from "./ledgers.ts";
import { parseRequest, SIZE_TYPE } from "./request.ts";
import type { OwnWitness } from "./state.ts";

/** The witness's one decision: C2SP tlog-witness's add-checkpoint, with its checks in the order that it gives. */

export interface Answer {
  readonly status: number;
  readonly body: string;
  /** Plain text, unless it says otherwise. */
  readonly type?: string;
  /** For the operator's log. */
  readonly news?: string;
}

export function refusal(status: number, why: string): Answer {
  return { status, body: `${why}\n` };
}

function unlessViolated<T>(attempt: () => T): T | Violation {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Violation) return error;
    throw error;
  }
}

/** The note with the ledger's signature and no other, so that strangers' lines are never stored. */
function signedBy(key: NoteKey, note: string): { text: string; note: string } {
  const { text, signatures } = openNote(note, [key]);
  if (signatures[0]) return { text, note: `${text}\n${signatures[0].line}` };
  throw new Violation("unsigned-checkpoint", `The checkpoint is not signed with the key ${key.text}.`);
}

/** Answers one request. A cosigned checkpoint is on the disk before this returns. `now` is in Unix seconds. */
export function answerRequest({ store, signer }: OwnWitness, body: Uint8Array, now: () => number): Answer {
  const request = unlessViolated(() => parseRequest(body));
  if (request instanceof Violation) return refusal(400, request.message);
  const { oldSize, proof, claimed: head } = request;
  const { origin, size, root } = head;
  const key = allowedKey(store, origin);
  if (!key) return refusal(404, `This witness does not serve ${quote(origin)}.`);
  const signed = unlessViolated(() => signedBy(key, request.note));
  if (signed instanceof Violation) return refusal(403, signed.message);
  if (oldSize > size) return refusal(400, `The old size, ${oldSize}, is above the checkpoint's, ${size}.`);

  // Comparing and storing are one transaction, so two requests cannot both extend the same checkpoint.
  return store.write((): Answer => {
    const time = now();
    if (time <= 0) throw new Error("the clock is not set");
    const held = latestHead(store, origin) ?? { size: 0, root: foldRoots([]) };
    const twin = store.value<string>("SELECT root FROM cosigned WHERE origin = ? AND size = ?", origin, size);
    const entries = counted(size, "entry", "entries");
    const keep = (what: string): string | undefined =>
      keepEvidence(store, head, signed.note, held.size, time)
        ? `${what} allot witness evidence shows both checkpoints.`
        : undefined;

    // Two roots for one size are evidence, whatever else is wrong with the request.
    let news =
      twin === null || twin === root ? undefined : keep(`ALARM: ${origin} has signed two histories of ${entries}.`);
    if (oldSize !== held.size) return { status: 409, type: SIZE_TYPE, body: `${held.size}\n`, news };
    if (!checkConsistency(held, head, proof)) {
      if (twin === null && held.size > 0)
        news = keep(`Refused ${entries} of ${origin}: the proof failed, so it may be a fork.`);
      return { ...refusal(422, "The proof does not show that this checkpoint extends the one last cosigned."), news };
    }
    const line = cosign(signer, signed.text, time);
    store.run("INSERT OR REPLACE INTO cosigned VALUES (?, ?, ?, ?, ?)", origin, size, root, time, signed.note + line);
    return { status: 200, body: line, news: twin === null ? `Cosigned ${entries} of ${origin}.` : undefined };
  });
}
