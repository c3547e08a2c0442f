import type { SignatureClaim } from "../../shared/crypto/claims.ts";
import { CannotCheck, Violation } from "../../shared/faults.ts";
import { type Chunks, LineReader } from "../../shared/record/lines.ts";
import { notATranscript } from "../../shared/record/transcript.ts";
import { DeferredChecks } from "./deferred.ts";
import type { Replay } from "./replay.ts";

export type Fault = Violation | CannotCheck;

export function isFault(error: unknown): error is Fault {
  return error instanceof Violation || error instanceof CannotCheck;
}

/** Reads the whole stream and checks every signature. Returns the replay, or the earliest fault. */
export async function readTranscript(
  chunks: Chunks,
  start: (header: string, requireSignature: (claim: SignatureClaim) => void) => Replay,
): Promise<Replay | { fault: Fault; line: number | null }> {
  const lines = new LineReader();
  const deferred = new DeferredChecks();
  let replay = undefined as Replay | undefined;
  /** A fault from a deferred check, of a signature or of a document. It is on or before the line where reading stopped. */
  let deferredFault = null as { fault: unknown; line: number } | null;

  const finishSignatures = async (): Promise<void> => {
    deferredFault ??= await deferred.finish();
    if (deferredFault) throw deferredFault.fault;
  };
  const finishDocument = (): void => {
    const { document, line = 0 } = replay?.unproven ?? {};
    try {
      if (!deferredFault || line < deferredFault.line) document?.parse();
    } catch (fault) {
      deferredFault = { fault, line };
      throw fault;
    }
  };
  const take = (line: string): Promise<void> | undefined => {
    if (replay) replay.take(line, lines.number);
    else replay = start(line, (claim) => deferred.add(claim, lines.number));
    return deferred.isFull() ? finishSignatures() : undefined;
  };

  try {
    // However reading ends, the deferred checks are finished. A fault that they throw replaces any later one.
    await lines.read(chunks, take).finally(finishSignatures).finally(finishDocument);
  } catch (error) {
    if (!isFault(error)) throw error;
    return { fault: error, line: deferredFault?.line ?? lines.number };
  }
  return replay ?? { fault: notATranscript(), line: null };
}
