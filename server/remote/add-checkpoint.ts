import { quote } from "../../shared/text.ts";
import { NetworkError, requestText } from "../../verifier/http/request.ts";
import { type AddCheckpoint, formatRequest, parseSize, SIZE_TYPE } from "../witness/request.ts";

/** One call of C2SP tlog-witness, and what its reply means. Nothing in a reply is verified here. */

export type Answer =
  | { readonly kind: "cosigned"; readonly lines: string }
  /** It last cosigned another size than the request supposed. */
  | { readonly kind: "size"; readonly size: number }
  /** It holds a checkpoint of the supposed size that this ledger's history does not pass through. */
  | { readonly kind: "conflict" }
  | Unanswered;

export interface Unanswered {
  readonly kind: "failed";
  /** A clause with no full stop. */
  readonly why: string;
  /** The reply's Retry-After header, if it had one. */
  readonly retryAfter?: string;
}

/** How long one witness is given. */
export const WITNESS_MS = 5_000;

const REFUSALS: Record<number, string> = {
  403: "it does not know this ledger's key. Send its operator the ledger key",
  404: "it does not know this ledger, or the address is wrong. Send its operator the ledger key",
  429: "it is too busy",
};

export async function addCheckpoint(
  url: string,
  request: AddCheckpoint,
  ms: number,
  signal?: AbortSignal,
): Promise<Answer> {
  const post = { type: "text/plain; charset=utf-8", body: formatRequest(request) };
  try {
    const { status, type, retryAfter, text } = await requestText(`${url}/add-checkpoint`, ms, { post, signal });
    if (status === 200) return { kind: "cosigned", lines: text };
    if (status === 409 && type === SIZE_TYPE) {
      const size = parseSize(text.replace(/\n$/, ""));
      if (size === null) return { kind: "failed", why: `it gave ${quote(text)} as a size` };
      return size === request.oldSize ? { kind: "conflict" } : { kind: "size", size };
    }
    // Version 1.0.0 of the protocol says 409 for another root at the same size; later ones say 422.
    if (status === 409 || status === 422) return { kind: "conflict" };
    const why = `HTTP ${status}${status in REFUSALS ? `: ${REFUSALS[status]}` : ""}`;
    return { kind: "failed", why, ...(retryAfter && { retryAfter }) };
  } catch (error) {
    if (error instanceof NetworkError) return { kind: "failed", why: error.why };
    throw error;
  }
}
