import { counted, listed } from "../../shared/text.ts";
import type { Report, Warning } from "../check/report.ts";
import { READERS_PART } from "../check/warnings.ts";
import type { When } from "./times.ts";
import { askedDraw } from "./verdict.ts";
import { someDraws } from "./warnings.ts";

/** A verdict for somebody who never asked for cryptography: no flags, and none of the protocol's words. */

/** Green, amber, red, or none. Amber is for a warning about the draw. The words always say the same as the colour. */
export type Tone = "good" | "warning" | "bad" | "plain";

export interface Headline {
  readonly tone: Tone;
  readonly words: string;
  /** The reason for a verdict other than valid. */
  readonly reason: string | null;
}

export interface PlainWarning {
  readonly code: Warning["code"];
  readonly words: string;
}

/** Whether only the reader can clear it. That includes a timing for which they have named no witness. */
export function isReadersPart(warning: Warning): boolean {
  return READERS_PART.includes(warning.code) || (warning.code === "timing-unproven" && warning.gaps.length === 0);
}

function doubtInWords(warning: Warning, when: When): string {
  switch (warning.code) {
    case "untrusted-chain":
      return "Its random number did not come from the usual public source. Whoever runs the other source could have known it beforehand.";
    case "missing-reveal":
      return `It was drawn without the secret of ${listed(warning.contributors)}. The rules allow that once time is up, but the office could have left it out on purpose. Ask whether it was sent in time.`;
    case "cancelled":
      return `The office gave this reason for cancelling: “${warning.reason}” If the list was corrected, there is a new draw with a new link: ask the office for it. This record cannot show whether the office knew the result when it cancelled.`;
    case "overdue":
      return `It was due on ${when(warning.due)}, and this copy has no result. Somebody may be holding it up, or the copy is out of date.`;
    case "rerun": {
      const others =
        warning.otherReruns.ids.length > 0 ? ` So does ${someDraws(warning.otherReruns)}, and only one can count.` : "";
      return `It takes the place of an earlier draw, "${warning.replaces}".${others} That is how a list is corrected, but it could also be a second try. If the office has not told you why, ask.`;
    }
    case "replaced":
      return `It has been replaced by ${someDraws(warning.by)}, so it may no longer count. Ask whether a second try was allowed.`;
    case "repeated-problem":
      return `The same list was also announced as the draw "${warning.others[0]}". The notice from before the draw says which one counts.`;
    default:
      return warning.message;
  }
}

/** The warnings about the draws themselves. In a whole ledger, each starts with its draw's id. */
export function plainWarningsOf(report: Report, when: When): PlainWarning[] {
  const worded = (warnings: readonly Warning[], place: string): PlainWarning[] =>
    warnings.flatMap((warning) =>
      isReadersPart(warning) ? [] : { code: warning.code, words: place + doubtInWords(warning, when) },
    );
  return [
    ...worded(report.warnings, ""),
    ...report.draws.flatMap(({ id, warnings }) => worded(warnings, report.scope === "ledger" ? `${id}: ` : "")),
  ];
}

function whatWasProved(report: Report): string {
  const draw = askedDraw(report);
  if (!draw) {
    const checked = report.draws.filter(({ status }) => status !== "unchecked");
    const drawn = checked.filter(({ status }) => status === "drawn").length;
    const redone =
      drawn > 0
        ? `: this browser worked out ${drawn === 1 ? "the one result" : `all ${counted(drawn, "result")}`} again`
        : "";
    return `The record of ${counted(checked.length, "draw")} follows every rule${redone}.`;
  }
  if (draw.status === "cancelled") return "This draw was cancelled, and has no result. Its record follows every rule.";
  if (draw.status === "drawn") {
    return `The result is correct: this browser worked it out again.${report.receipt ? " Your entry was in the draw." : ""}`;
  }
  return report.receipt
    ? "Your entry checks out: this browser found it in the signed list."
    : "The announcement follows every rule. There is no result in it yet.";
}

const KEEP = "Keep this link, and contact the office.";

/** What a person with a receipt is told, by the fault's code. The exact reason is on the page too, further down. */
const RECEIPT_FAULTS: Record<string, string> = {
  "not-entered": `The office signed this receipt, but this entry is not in its list. ${KEEP}`,
  "link-contradicted": `The office signed this link for one list, and its record has another. ${KEEP}`,
  "link-mismatch":
    "The link and the record are not of the same draw, or not from the same office. Ask the office about the link.",
};

/** These come from what else the reader gave, or from the verifier's age. The record itself may be sound. */
const NOT_OF_THE_RECORD = /^(?:strict|newer|usage|other-key|announcement-.*|pin-.*)$/;

function reasonOf({ error, receipt, verdict }: Report): string | null {
  if (!error) return null;
  if (error.code === "link-damaged")
    return "The link is damaged. Open it again from the message that it came in, or copy all of it.";
  if (!receipt || NOT_OF_THE_RECORD.test(error.code)) return error.message;
  const general =
    verdict === "invalid"
      ? `This copy of the draw’s record breaks the rules. ${KEEP}`
      : "The draw’s record could not be fetched or read. Try again later, or ask the office.";
  return RECEIPT_FAULTS[error.code] ?? general;
}

export function headlineOf(report: Report, warnings: number): Headline {
  const reason = reasonOf(report);
  if (report.error?.isLikelyTypo) return { tone: "plain", words: "That is probably a typing mistake.", reason };
  if (report.verdict === "invalid") return { tone: "bad", words: "This does not check out.", reason };
  if (report.verdict === "cannot-check") return { tone: "plain", words: "This could not be checked.", reason };
  if (warnings === 0) return { tone: "good", words: whatWasProved(report), reason };
  const but =
    askedDraw(report)?.status === "cancelled"
      ? ""
      : ` But there ${warnings === 1 ? "is something" : `are ${warnings} things`} that you should know.`;
  return { tone: "warning", words: whatWasProved(report) + but, reason };
}
