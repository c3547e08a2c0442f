import { existsSync } from "node:fs";
import { formatTime } from "../../../../shared/time.ts";
import { viewOf } from "../../../../verifier/kinds/registry.ts";
import { formOf, inputOf, KIND_NAMES } from "../../../kinds/registry.ts";
import { given } from "../../../tables/options.ts";
import { failureOf } from "../../http-error.ts";
import type { WorkerContext } from "../../work/context.ts";
import { UPLOAD_FIELD } from "../form.ts";
import { officeName, withOfficeTimes } from "../office/office.ts";
import { type Errors, type Frame, hasErrors, type Page, type Screen, type Values } from "../parts.tsx";
import { inLabels } from "../words.ts";
import { cardsPage } from "./cards-page.tsx";
import { workingPage } from "./check-page.tsx";
import { nothingToDraw, type Unread, unreadWith } from "./faults.ts";
import { optionsOf } from "./options.ts";
import { type Peeked, peekDraft } from "./peeking.ts";
import { checkCards, type Terms, termsOf } from "./plan.ts";
import { propose } from "./proposal.ts";
import { type ReadDraft, readDraft } from "./reading.ts";
import { reviewPage } from "./review-page.tsx";
import { rulesPage } from "./rules-page.tsx";
import { type Draft, Drafts, type Step } from "./store.ts";
import { tablePage } from "./table-page.tsx";
import { timePage } from "./time-page.tsx";

export interface StepRequest {
  readonly id: string;
  readonly step: Step;
  readonly root: string;
  readonly query: string;
}

function choosesAKind(options: object): boolean {
  return KIND_NAMES.some((kind) => inputOf(kind).chosenBy.some((set) => given(options, set).length === set.length));
}

/** One request's view of a draft. Each method gives what a step has settled, or else the page that asks for it. */
export class Visit {
  readonly context: WorkerContext;
  readonly drafts: Drafts;
  readonly frame: Frame;
  draft: Draft;

  constructor(context: WorkerContext, root: string, draft: Draft) {
    this.context = context;
    this.drafts = new Drafts(context.ledger.dir);
    this.frame = { origin: officeName(context.ledger), root };
    this.draft = draft;
  }

  save(changes: Partial<Draft>): void {
    this.draft = { ...this.draft, ...changes, saved: formatTime(this.context.now()) };
    this.drafts.save(this.draft);
  }

  saveValues(values: Values): void {
    this.save({ values: { ...this.draft.values, ...values } });
  }

  /** For what is learnt after a wait, in which another request may have changed the draft or discarded it. */
  note(changes: (draft: Draft) => Partial<Draft>): void {
    const stored = this.drafts.find(this.draft.id);
    if (stored) this.drafts.save({ ...stored, ...changes(stored) });
    this.draft = { ...this.draft, ...changes(this.draft) };
  }

  goTo(step: Step, rest = ""): Screen {
    return { goTo: `drafts/${this.draft.id}/${step}${rest}` };
  }

  tablePage(unread: Unread): Page {
    return tablePage(this.frame, this.draft, unread);
  }

  async peek(): Promise<Peeked | Page> {
    if (this.draft.fileName === null || !existsSync(this.drafts.tablePath(this.draft.id))) {
      return this.tablePage(unreadWith({ [UPLOAD_FIELD]: "Choose a file." }));
    }
    const found = await peekDraft(this.drafts, this.draft);
    if (!("peek" in found)) return this.tablePage(found);
    // Suggestions fill only the fields that were never sent, so they follow the file until the official has answered.
    const suggested = found.peek && formOf(this.draft.kind).suggest?.(found.peek);
    this.draft = { ...this.draft, values: { ...suggested, ...this.draft.values } };
    return found;
  }

  async rulesPage(unread: Unread, opened?: string): Promise<Page> {
    const found = await this.peek();
    return "peek" in found ? rulesPage(this.frame, this.draft, found.peek, unread, opened) : found;
  }

  async table(): Promise<ReadDraft | Page> {
    const found = await this.peek();
    if (!("peek" in found)) return found;
    const typed = optionsOf(this.draft);
    if (found.peek && !hasErrors(typed) && !choosesAKind(typed.options))
      return this.rulesPage(nothingToDraw(this.draft));
    const read = await readDraft(this.drafts, this.draft);
    if ("status" in read) return workingPage(this.frame, read.status);
    if ("errors" in read) return this.rulesPage(read);
    const summary = viewOf(read.problem).summary(read.problem);
    if (summary !== this.draft.summary) this.note(() => ({ summary }));
    return read;
  }

  cardsPage(errors: Errors, typed: Values = {}): Page {
    return cardsPage(this.frame, this.context, this.draft, { values: { ...this.draft.values, ...typed }, errors });
  }

  /** Another draw may have used a card since it was added, and times pass. */
  terms(): Terms | Page {
    try {
      checkCards(this.context, this.draft, this.draft.cards);
    } catch (error) {
      return this.cardsPage({ files: failureOf(error).message });
    }
    const terms = termsOf(this.context, this.draft);
    return "errors" in terms ? timePage(this.frame, this.draft, this.context.ledger, terms.errors) : terms;
  }

  async review(errors: Errors): Promise<Page> {
    const table = await this.table();
    if (!("problem" in table)) return table;
    const terms = this.terms();
    if (!("title" in terms)) return terms;
    try {
      const proposal = propose(this.context, this.draft, table, terms);
      return reviewPage(this.frame, this.context, { draft: this.draft, table, proposal }, errors);
    } catch (error) {
      const { status, code, words } = failureOf(error);
      if (status >= 500) throw error;
      const message = withOfficeTimes(this.context.ledger, inLabels(words, this.draft.kind));
      if (code === "people-needed") return this.rulesPage(unreadWith({ personColumn: message }));
      if (code === "nothing-to-correct") return this.tablePage(unreadWith({ [UPLOAD_FIELD]: message }));
      const field = code === "personal-reason" ? "reason" : "drandAt";
      return timePage(this.frame, this.draft, this.context.ledger, { [field]: message });
    }
  }
}
