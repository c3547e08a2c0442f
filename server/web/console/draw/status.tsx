import type { VNode } from "preact";
import { counted, listed } from "../../../../shared/text.ts";
import type { DrawStatus } from "../../../draws/status.ts";
import type { Ledger } from "../../../ledger/ledger.ts";
import { fromNow } from "../../../time/zones.ts";
import { officeTime } from "../office/office.ts";

export function Badge({ draw: { status, overdue } }: { draw: DrawStatus }): VNode {
  if (status === "open") return <span class={overdue ? "badge warning" : "badge"}>{overdue ? "Overdue" : "Open"}</span>;
  return status === "drawn" ? <span class="badge success">Drawn</span> : <span class="badge error">Cancelled</span>;
}

export function statusInWords({ ended, ready, takesReveals, awaited, drand }: DrawStatus, now: number): string {
  if (ended) return fromNow(ended, now);
  if (ready) return drand ? "Waiting for drand's number" : "Being drawn";
  if (takesReveals)
    return `Waiting for ${awaited.length > 3 ? counted(awaited.length, "contributor") : awaited.join(", ")}`;
  return `To be drawn ${fromNow(drand?.time ?? "", now)}`;
}

/** What the witnesses' signatures show about a drand draw. */
export function timingInWords(ledger: Ledger, { timing }: DrawStatus): string | null {
  if (!timing) return null;
  const { state, by, provenBy, awaited, missed } = timing;
  const sentences = [
    provenBy.length > 0 && `${listed(provenBy)} signed in time.`,
    awaited.length > 0 && `${listed(awaited)} must sign by ${officeTime(ledger, by)}.`,
    missed.length > 0 && `${listed(missed)} did not sign by ${officeTime(ledger, by)}.`,
    state === "unprovable" && "Checkers will be told that the witnesses do not prove the timing.",
  ];
  return sentences.filter(Boolean).join(" ");
}
