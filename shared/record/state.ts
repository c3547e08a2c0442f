import type { Chain } from "../beacon/drand.ts";
import type { SignatureClaim } from "../crypto/claims.ts";
import type { Problem } from "../kinds/registry.ts";
import type { Announcement, Cancel, Card, Result, Reveal } from "./entries.ts";

/** `unchecked` is a draw that is newer than this code. */
export type Status = "open" | "drawn" | "cancelled" | "unchecked";

/** A draw, as far as its entries have got. */
export interface Draw {
  readonly announcement: Announcement;
  /** A: the announcement's leaf hash. */
  readonly hash: string;
  /** A function, so that the problem, which may be large, is read only by the steps that need it. */
  readonly problem: () => Problem;
  /** In the order in which they were logged. */
  readonly reveals: readonly Reveal[];
  readonly end: Result | Cancel | null;
}

/** What the rules may ask about the entries so far. The ledger answers from SQLite, the verifier from memory. */
export interface History {
  readonly origin: string;
  /** False in one draw's transcript, which lacks the entries before it. */
  readonly isWhole: boolean;
  /** The drand chains that the reader trusts. */
  readonly chains: readonly Chain[];
  status(id: string): Status | undefined;
  /** Asked only of a draw whose status is `open`. */
  openDraw(id: string): Draw;
  hasCommitment(commitment: string): boolean;
  /** The ledger checks the signature now, and throws its fault. The verifier lists it, and its verdict waits for it. */
  requireSignature(claim: SignatureClaim): void;
}

export function statusOf({ end }: Draw): Exclude<Status, "unchecked"> {
  if (end === null) return "open";
  return end.type === "result" ? "drawn" : "cancelled";
}

/** The draw with one more entry, which `advance` has judged, now or when it was logged. */
export function withEntry(draw: Draw, entry: Reveal | Result | Cancel): Draw {
  return entry.type === "reveal" ? { ...draw, reveals: [...draw.reveals, entry] } : { ...draw, end: entry };
}

export function lastTime(draw: Draw): string {
  return (draw.end ?? draw.reveals.at(-1) ?? draw.announcement).time;
}

/** Each listed contributor's secret, in the announcement's order; null where it is not revealed. */
export function secretsOf({ announcement, reveals }: Draw): (string | null)[] {
  return announcement.contributors.map(({ key }) => reveals.find((reveal) => reveal.key === key)?.secret ?? null);
}

/** The listed contributors who have not revealed. */
export function awaited({ announcement, reveals }: Draw): Card[] {
  return announcement.contributors.filter(({ key }) => !reveals.some((reveal) => reveal.key === key));
}
