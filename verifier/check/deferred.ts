import type { DrandClaim, SignatureClaim } from "../../shared/crypto/claims.ts";
import { signatureHoldsAsync } from "../../shared/crypto/ed25519.ts";
import type { Violation } from "../../shared/faults.ts";

/** Reading stops to wait for the checks when this many are listed. It bounds the memory that they take. */
const MOST_LISTED = 2048;

interface Check {
  readonly claim: SignatureClaim;
  readonly line: number;
  /** An Ed25519 check starts when it is listed, on another thread where there is one. Null for drand. */
  readonly holds: Promise<boolean> | null;
}

/** drand signatures are checked together, with one pairing for each chain. */
async function firstBadDrandClaim(claims: readonly DrandClaim[]): Promise<DrandClaim | undefined> {
  if (claims.length === 0) return undefined;
  const { firstBadBeacon } = await import("../../shared/beacon/bls.ts"); // Slow to load, and many files have no use for it.
  return firstBadBeacon(claims, () => crypto.getRandomValues(new Uint8Array(16)));
}

/** The signatures that the rules have asked for and that are not yet known to hold, in the file's order. */
export class DeferredChecks {
  private readonly checks: Check[] = [];

  add(claim: SignatureClaim, line: number): void {
    const holds = claim.scheme === "ed25519" ? signatureHoldsAsync(claim.key, claim.message, claim.signature) : null;
    this.checks.push({ claim, line, holds });
  }

  isFull(): boolean {
    return this.checks.length >= MOST_LISTED;
  }

  /** Finishes every check and empties the list. Returns the earliest fault, or null if every signature holds. */
  async finish(): Promise<{ fault: Violation; line: number } | null> {
    const checks = this.checks.splice(0);
    const [badDrand, results] = await Promise.all([
      firstBadDrandClaim(checks.map(({ claim }) => claim).filter((claim) => claim.scheme === "drand")),
      Promise.all(checks.map(({ holds }) => holds)),
    ]);
    const failed = checks.find(({ claim }, at) => (claim.scheme === "drand" ? claim === badDrand : !results[at]));
    return failed ? { fault: failed.claim.fault(), line: failed.line } : null;
  }
}
