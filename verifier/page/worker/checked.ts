import { formatTime } from "../../../shared/time.ts";
import { heldBy, isHeldInTime, parseHeldSince } from "../../check/held.ts";
import type { VerifyOptions } from "../../check/reader.ts";
import type { Report } from "../../check/report.ts";
import { DEFAULT_MARGIN } from "../../check/timing.ts";
import { dueTime } from "../../check/warnings.ts";
import { viewOf } from "../../kinds/registry.ts";
import type { Verification } from "../../verify.ts";
import { type ChecklistItem, checklistOf } from "../../wording/checklist.ts";
import { type Headline, headlineOf, type PlainWarning, plainWarningsOf } from "../../wording/plain.ts";
import { rowOfReceipt } from "../../wording/receipt.ts";
import type { When } from "../../wording/times.ts";
import { caveatsOf, factsOf, verdictLine } from "../../wording/verdict.ts";

/** All that the page shows of a check, apart from its table, as plain data. */

export interface ShownDraw {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly rules: string[];
  readonly hash: string;
  readonly status: "open" | "drawn" | "cancelled";
  /** When the result is due, in words. */
  readonly due: string;
  readonly hasRound: boolean;
}

export interface Receipt {
  readonly name: string;
  readonly details: string;
  /** The result or the entry, in brief and in full. Null unless the check was passed and the draw not cancelled. */
  readonly words: { readonly brief: string; readonly full: string } | null;
}

export interface Checked extends Pick<Report, "verdict" | "scope" | "origin"> {
  readonly headline: Headline;
  /** The verdict as the command gives it. */
  readonly line: string;
  readonly warnings: PlainWarning[];
  readonly checklist: ChecklistItem[];
  readonly facts: [string, string][];
  /** For a file with a fault, what that does not show. */
  readonly caveats: string[];
  readonly draw: ShownDraw | null;
  readonly receipt: Receipt | null;
  /** If it would prove more that the reader had their link or hash by some time: that time, and the same in words. */
  readonly heldBy: { readonly time: string; readonly words: string } | null;
}

function receiptCase(verification: Verification): Receipt["words"] {
  const { report, shown } = verification;
  if (!report.valid || !shown || shown.draw.end?.type === "cancel") return null;
  const { draw, outcome } = shown;
  const [problem, row] = [draw.problem(), rowOfReceipt(verification)];
  const cases =
    draw.end?.type === "result" && outcome
      ? viewOf(problem).results(problem, { seed: draw.end.seed, outcome })
      : viewOf(problem).entries(problem);
  const full = "sentence" in cases ? cases.sentence(row) : cases.entry(row);
  return { brief: cases.brief?.(row) ?? full, full };
}

function shownDraw({ shown }: Verification, when: When): ShownDraw | null {
  if (!shown) return null;
  const { announcement, hash, end } = shown.draw;
  const problem = shown.draw.problem();
  return {
    id: announcement.draw,
    title: announcement.title,
    summary: viewOf(problem).summary(problem),
    rules: viewOf(problem).rules(problem),
    hash,
    status: end ? (end.type === "result" ? "drawn" : "cancelled") : "open",
    due: when(formatTime(dueTime(announcement))),
    hasRound: announcement.drand !== null,
  };
}

/** A link always needs the reader's date. A hash needs it only for the timing, which it cannot prove with a secret missing. */
function timeToAskAbout(
  { report, shown }: Verification,
  options: VerifyOptions,
  checklist: ChecklistItem[],
): string | null {
  if (!report.valid || shown?.draw.end?.type !== "result") return null;
  const { draw } = shown;
  const { notice, announcement, heldSince, margin = DEFAULT_MARGIN } = options;
  if (heldSince !== undefined && isHeldInTime(draw, parseHeldSince(heldSince), margin)) return null;
  const lacks = (wanted: string): boolean => checklist.some(({ code }) => code === wanted);
  const canProveTiming = lacks("timing-unproven") && draw.reveals.length === draw.announcement.contributors.length;
  const isUseful = notice ? lacks("announcement-unchecked") || canProveTiming : announcement && canProveTiming;
  return isUseful ? formatTime(heldBy(draw, margin) as number) : null;
}

export function checkedOf(verification: Verification, options: VerifyOptions, when: When): Checked {
  const { report } = verification;
  const [warnings, checklist] = [plainWarningsOf(report, when), checklistOf(report, options, when)];
  const time = timeToAskAbout(verification, options, checklist);
  return {
    verdict: report.verdict,
    scope: report.scope,
    origin: report.origin,
    headline: headlineOf(report, warnings.length),
    line: verdictLine(report),
    warnings,
    checklist,
    facts: factsOf(verification, options, when),
    caveats: report.scope === null ? caveatsOf(report) : [],
    draw: shownDraw(verification, when),
    receipt: report.receipt ? { ...report.receipt, words: receiptCase(verification) } : null,
    heldBy: time ? { time, words: when(time) } : null,
  };
}
