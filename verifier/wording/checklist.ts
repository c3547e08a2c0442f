import { listed } from "../../shared/text.ts";
import type { VerifyOptions } from "../check/reader.ts";
import type { DrawReport, Report, Warning } from "../check/report.ts";
import { isReadersPart } from "./plain.ts";
import type { When } from "./times.ts";
import { askedDraw } from "./verdict.ts";

/** What a valid record leaves for the reader to check, and how. Nothing here counts against the draw. */

export interface ChecklistItem {
  readonly title: string;
  readonly isDone: boolean;
  /** What was checked, or else why it matters and what would check it. */
  readonly words: string;
  /** The option that would check it. */
  readonly needs?: "key" | "announcement" | "contributor" | "witness" | "whole-ledger";
  /** The warning that stands while it is not done. */
  readonly code?: Warning["code"];
}

export const TIMING_TITLE = "That everything was fixed before the random number came out";

type Lacks = (code: Warning["code"]) => boolean;

function keySource({ key, notice }: VerifyOptions): string {
  if (key) return "the key that you gave";
  if (notice === undefined) return "a key that your policy accepts";
  return "the key in your link. That is the office’s key if the link came from the office";
}

function signerItem({ origin }: Report, options: VerifyOptions, lacks: Lacks): ChecklistItem {
  const title = "Who signed it";
  if (lacks("key-unchecked")) {
    const words =
      "Anybody can sign a made-up record. To check that this one is the office’s, enter the ledger key from its official notice.";
    return { title, isDone: false, words, needs: "key", code: "key-unchecked" };
  }
  return { title, isDone: true, words: `It is signed as ${origin}, with ${keySource(options)}.` };
}

function noticeItem({ notice, announcement }: VerifyOptions, draw: DrawReport, lacks: Lacks): ChecklistItem {
  const title = "That it is the draw that was published beforehand";
  if (lacks("announcement-unchecked")) {
    const how = notice
      ? "Only a link that you had before the draw rules that out."
      : "To rule that out, open the link on the notice that was published before the draw, or enter the announcement’s hash from it.";
    const words = `An office could announce many draws and show only the best. ${how}`;
    return { title, isDone: false, words, code: "announcement-unchecked", ...(!notice && { needs: "announcement" }) };
  }
  const byLink =
    draw.status === "open"
      ? "It matches your link. Keep the link, and open it again after the draw."
      : "It matches the link that you had before the draw.";
  return { title, isDone: true, words: announcement ? "It matches the announcement’s hash that you gave." : byLink };
}

function timingItem(draw: DrawReport | undefined, when: When, lacks: Lacks): ChecklistItem[] {
  const title = TIMING_TITLE;
  if (lacks("timing-unproven")) {
    const own = draw?.warnings.some(({ code }) => code === "missing-reveal")
      ? "With a secret missing, only a witness can prove it."
      : "Anybody who had the notice or a receipt beforehand can prove it with their link.";
    const words = `So far that is the office’s word. ${own} If a witness whom you trust watched the record, enter its key.`;
    return [{ title, isDone: false, words, needs: "witness", code: "timing-unproven" }];
  }
  const { vouchedBy = [], heldSince } = draw?.drand ?? {};
  if (vouchedBy.length > 0) return [{ title, isDone: true, words: `It rests on the word of ${listed(vouchedBy)}.` }];
  if (!heldSince) return [];
  return [
    {
      title,
      isDone: true,
      words: `It rests on your own word that you had the link or the hash by ${when(heldSince)}.`,
    },
  ];
}

function contributorItem(draw: DrawReport | undefined, lacks: Lacks): ChecklistItem[] {
  const title = "That the office did not choose the randomness";
  if (lacks("contributors-unchecked")) {
    const words =
      "The office could have played every contributor’s part. To rule that out, get the card of one contributor whom you trust, from that contributor.";
    return [{ title, isDone: false, words, needs: "contributor", code: "contributors-unchecked" }];
  }
  if (draw?.status !== "drawn" || draw.drand) return [];
  return [{ title, isDone: true, words: "The secret of a contributor whose card you hold went into it." }];
}

function scopeItem({ scope }: Report): ChecklistItem {
  if (scope === "draw") {
    const words =
      "One draw’s record cannot show that it was the only try, or that it was never replaced. The record of all the office’s draws can.";
    return { title: "That there was no other try", isDone: false, words, needs: "whole-ledger" };
  }
  const words =
    "A saved record cannot show that nothing was added since. Compare it with the checkpoint on the office’s site.";
  return { title: "That this is the latest record", isDone: false, words };
}

const FIGURES: ChecklistItem = {
  title: "That the list is the true one",
  isDone: false,
  words:
    "No program can tell whether the figures are true, whether every entry and contributor is a real person, whether everybody was shown the same list, or whether this is the draw that the law called for. Compare it with the public notice, and ask who audited the list.",
};

const NOTICE_ONLY: ChecklistItem = {
  title: "That a particular person was entered",
  isDone: false,
  words: "Your link is the draw’s notice, which does not show that anybody was entered. A person’s own receipt does.",
};

/** What is done comes first. */
export function checklistOf(report: Report, options: VerifyOptions, when: When): ChecklistItem[] {
  if (report.scope === null) return [];
  const draw = askedDraw(report);
  const open = [...report.warnings, ...report.draws.flatMap(({ warnings }) => warnings)].filter(isReadersPart);
  const codes = new Set(open.map(({ code }) => code));
  const lacks: Lacks = (code) => codes.has(code);
  // A whole ledger raises no warning for a draw that was only picked by its id, but nothing has been compared either.
  const isPinned = options.notice !== undefined || options.announcement !== undefined;
  const items = [
    signerItem(report, options, lacks),
    ...(draw && (isPinned || lacks("announcement-unchecked")) ? [noticeItem(options, draw, lacks)] : []),
    ...timingItem(draw, when, lacks),
    ...contributorItem(draw, lacks),
    ...(report.receipt === null ? [NOTICE_ONLY] : []),
    scopeItem(report),
    FIGURES,
  ];
  return [...items.filter(({ isDone }) => isDone), ...items.filter(({ isDone }) => !isDone)];
}
