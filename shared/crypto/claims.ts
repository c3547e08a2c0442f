import type { Beacon } from "../beacon/drand.ts";
import type { Violation } from "../faults.ts";
import { signatureHolds } from "./ed25519.ts";

/**
 * Signatures are the slow part of checking a ledger. So a rule does not check one itself: it states which signature
 * must hold, and what the fault is if it does not. The ledger checks each at once. The verifier lists them and
 * checks many together, before it gives a verdict (`verifier/check/deferred.ts`).
 */

export interface Ed25519Claim {
  readonly scheme: "ed25519";
  readonly key: string;
  readonly message: string;
  readonly signature: string;
  readonly fault: () => Violation;
}

export interface DrandClaim extends Beacon {
  readonly scheme: "drand";
  readonly fault: () => Violation;
}

export type SignatureClaim = Ed25519Claim | DrandClaim;

/** Throws the claim's fault unless its signature holds. */
export function requireEd25519({ key, message, signature, fault }: Ed25519Claim): void {
  if (!signatureHolds(key, message, signature)) throw fault();
}
