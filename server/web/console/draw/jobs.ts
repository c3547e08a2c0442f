import { announcedOptions, requireCorrectable } from "../../../draws/correct.ts";
import { forget } from "../../../receipts/forget.ts";
import { type LetterOptions, lettersHtml } from "../../../receipts/letters.tsx";
import { receiptsCsv, receiptsOf, registerCsv } from "../../../receipts/receipts.ts";
import type { WorkerContext } from "../../work/context.ts";
import { Checklists } from "../checklists.ts";
import { writeDownload } from "../downloads.ts";
import { fieldsFrom } from "../draft/options.ts";
import { forgetPeeks } from "../draft/peeking.ts";
import { forgetReadings } from "../draft/reading.ts";
import { Drafts, emptyDraft, newDraftId } from "../draft/store.ts";
import { Visit } from "../draft/visit.ts";

/** What the console does about an announced draw's people, as jobs for a worker. */

interface Download {
  readonly id: string;
  readonly path: string;
}

export function writeReceipts({ ledger, baseUrl }: WorkerContext, { id, path }: Download): void {
  writeDownload(path, receiptsCsv(receiptsOf(ledger, id, baseUrl)));
}

export function writeRegister({ ledger }: WorkerContext, { id, path }: Download): void {
  writeDownload(path, registerCsv(ledger, id));
}

export function writeLetters(context: WorkerContext, job: Download & LetterOptions & { numbers: string[] }): void {
  const receipts = receiptsOf(context.ledger, job.id, context.baseUrl, job.numbers);
  writeDownload(job.path, lettersHtml(context, receipts, job));
}

/** Gives the id of the draft that corrects a draw. A new one starts with the draw's title and rules. */
export function startCorrection(context: WorkerContext, id: string): string {
  const { ledger } = context;
  const draw = ledger.draw(id);
  requireCorrectable(context, draw);
  const begun = new Drafts(ledger.dir).all().find(({ corrects }) => corrects === id);
  if (begun) return begun.id;
  const { kind } = draw.problem();
  const rules = { ...new Checklists(ledger.dir).of(id).rules, ...announcedOptions(ledger, draw) };
  const visit = new Visit(context, "", emptyDraft(newDraftId(), kind));
  const { values, wanted } = fieldsFrom(kind, rules);
  visit.save({ corrects: id, values: { ...values, title: draw.announcement.title }, wanted });
  return visit.draft.id;
}

export function erasePeople(context: WorkerContext, id: string): void {
  forget(context, id);
  forgetReadings();
  forgetPeeks();
}
