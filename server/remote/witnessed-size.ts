import { sha256 } from "../../shared/crypto/hash.ts";
import { Violation } from "../../shared/faults.ts";
import { type Checkpoint, openCheckpoint } from "../../shared/log/checkpoint.ts";
import { NetworkError, requestText } from "../../verifier/http/request.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { type Answer, addCheckpoint, type Unanswered, WITNESS_MS } from "./add-checkpoint.ts";

/**
 * Probes: questions to a witness that cannot move it to this copy's history. A witness with no record of a log may
 * cosign any checkpoint that it is shown, whatever old size the request claims. This copy may be a fork, so a probe
 * shows only the empty tree, or a checkpoint of the very size that the witness has just said it holds.
 */

type Size = Extract<Answer, { kind: "size" }>;

/** No proof may follow `old 0`, so a witness that holds nothing refuses a request with this one, and stores nothing. */
const SURPLUS_PROOF = ["00".repeat(32)];

/**
 * The size that the witness last cosigned, as its unsigned word. The request offers the empty tree, with which every
 * history starts, and a witness that holds more answers with its size. Another process may append meanwhile, so
 * compare the answer with the ledger's size as read afterwards.
 */
export async function askWitnessedSize(
  ledger: Ledger,
  url: string,
  { signal, isReadOnly = true }: { signal?: AbortSignal; isReadOnly?: boolean } = {},
): Promise<Size | Unanswered> {
  const request = { oldSize: 0, proof: isReadOnly ? SURPLUS_PROOF : [], note: ledger.signedNote(0) };
  const answer = await addCheckpoint(url, request, WITNESS_MS, signal);
  if (answer.kind === "size" || answer.kind === "failed") return answer;
  // The protocol compares sizes before it looks at the proof, so a refused proof also means that the size is 0.
  if (answer.kind === "cosigned" || isReadOnly) return { kind: "size", size: 0 };
  return { kind: "failed", why: "it refused the empty ledger's checkpoint, and did not say what it holds" };
}

/** The checkpoint that the witness shows to monitors, if it offers that and the ledger's key has signed it. */
export async function fetchWitnessed(ledger: Ledger, url: string, signal?: AbortSignal): Promise<Checkpoint | null> {
  try {
    const { status, text } = await requestText(`${url}/${sha256(ledger.key.name)}/checkpoint`, WITNESS_MS, { signal });
    return status === 200 ? openCheckpoint(text, ledger.key) : null;
  } catch (error) {
    if (error instanceof NetworkError || error instanceof Violation) return null;
    throw error;
  }
}

/**
 * Offers the ledger's checkpoint of the size that the witness has just named. It cosigns that only if it is the one
 * that it holds already, and answers `conflict` if it holds another.
 */
export function offerSameSize(ledger: Ledger, url: string, size: number, signal?: AbortSignal): Promise<Answer> {
  return addCheckpoint(url, { oldSize: size, proof: [], note: ledger.signedNote(size) }, WITNESS_MS, signal);
}
