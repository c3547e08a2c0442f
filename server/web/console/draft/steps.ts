import { rmSync } from "node:fs";
import { quote } from "../../../../shared/text.ts";
import { isTime, unixSeconds } from "../../../../shared/time.ts";
import { announce, planAnnouncement } from "../../../draws/announce.ts";
import { MAX_FILE_BYTES } from "../../../tables/limits.ts";
import { tooLarge } from "../../guards/bodies.ts";
import { failureOf, HttpError } from "../../http-error.ts";
import type { WorkerContext } from "../../work/context.ts";
import { type Form, fieldOf, UPLOAD_FIELD } from "../form.ts";
import type { Errors, Frame, Screen } from "../parts.tsx";
import { takeEach } from "../pasted.ts";
import { plain } from "../plain.ts";
import { cardsPage } from "./cards-page.tsx";
import { checkPage } from "./check-page.tsx";
import { checkCards, fingerprintOf, type Terms, TIME_FIELDS, termsOf, withCard } from "./plan.ts";
import { reviewPage } from "./review-page.tsx";
import { type Draft, Drafts, STEPS, type Step } from "./store.ts";
import { forgetTable, readTable, TABLE_FIELDS, type Table, withAnswers } from "./table.ts";
import { tablePage } from "./table-page.tsx";
import { timePage } from "./time-page.tsx";

/** The steps from a file to an announcement, as jobs for a worker. What is typed is saved first, and judged after. */

export interface StepRequest {
  readonly id: string;
  readonly step: Step;
  readonly root: string;
  readonly query: string;
}

/** One request's view of a draft. */
class Visit {
  readonly context: WorkerContext;
  readonly drafts: Drafts;
  readonly frame: Frame;
  draft: Draft;

  /** A draft is stored only once its first step is sent; until then `kind` says what it will be. */
  constructor(context: WorkerContext, { id, step, root }: StepRequest, kind: string | null) {
    this.context = context;
    this.drafts = new Drafts(context.ledger.dir);
    this.frame = { origin: context.ledger.key.name, root };
    const isNew = step === "table" && (kind === "apportionment" || kind === "ranking");
    const draft = this.drafts.find(id) ?? (isNew ? { id, kind, step, values: {}, fileName: null, cards: [] } : null);
    if (!draft) throw new HttpError(404, "no-draft", "This draft has been announced or discarded.");
    this.draft = draft;
  }

  save(changes: Partial<Draft>): void {
    this.draft = { ...this.draft, ...changes };
    this.drafts.save(this.draft);
  }

  saveFields(form: Form, names: readonly string[]): void {
    const typed = Object.fromEntries(names.map((name) => [name, fieldOf(form, name)]));
    this.save({ values: withAnswers({ ...this.draft.values, ...typed }, form) });
  }

  goTo(step: Step, query = ""): Screen {
    return { goTo: `drafts/${this.draft.id}/${step}${query}` };
  }

  /** The table, or the first step with what is wrong with it. */
  async table(): Promise<Table | Screen> {
    const read = await readTable(this.draft, this.drafts.tablePath(this.draft.id));
    return "problem" in read ? read : tablePage(this.frame, this.draft, read, false);
  }

  cardsPage(errors: Errors): Screen {
    return cardsPage(this.frame, this.draft, this.context.baseUrl, { values: this.draft.values, errors });
  }

  /** The terms, or the step that is wrong. Another draw may have used a card since, and times pass. */
  terms(): Terms | Screen {
    try {
      checkCards(this.context, this.draft, this.draft.cards);
    } catch (error) {
      return this.cardsPage({ files: failureOf(error).message });
    }
    const terms = termsOf(this.context, this.draft);
    return "errors" in terms ? timePage(this.frame, this.draft, this.context.ledger, terms.errors) : terms;
  }

  async review(errors: Errors): Promise<Screen> {
    const table = await this.table();
    if (!("problem" in table)) return table;
    const terms = this.terms();
    if (!("title" in terms)) return terms;
    const { entry } = planAnnouncement(this.context, { ...terms, problem: table.problem });
    return reviewPage(this.frame, this.context, { draft: this.draft, table, entry }, errors);
  }
}

export async function showStep(context: WorkerContext, request: StepRequest): Promise<Screen> {
  const query = new URLSearchParams(request.query);
  const visit = new Visit(context, request, query.get("kind"));
  const { frame, draft } = visit;
  if (request.step === "table") return tablePage(frame, draft, { errors: {}, questions: [] }, query.has("columns"));
  if (request.step === "cards") return visit.cardsPage({});
  if (request.step === "time") return timePage(frame, draft, context.ledger, {});
  if (request.step === "review") return visit.review({});
  const table = await visit.table();
  const page = Math.max(1, Number.parseInt(query.get("page") ?? "", 10) || 1);
  return "problem" in table ? checkPage(frame, draft, table, page) : table;
}

/** Each `take…` saves its step's form, and returns a screen only if something must be put right. */

function takeTable(visit: Visit, form: Form): Screen | null {
  const { upload } = form;
  visit.saveFields(form, TABLE_FIELDS);
  if (upload?.isTooLarge) {
    const errors = { [UPLOAD_FIELD]: tooLarge(quote(upload.name), MAX_FILE_BYTES).message };
    return tablePage(visit.frame, visit.draft, { errors, questions: [] }, false);
  }
  if (upload) {
    visit.drafts.keepTable(visit.draft.id, upload.path);
    // Leave to publish personal data was given for another file.
    visit.save({ fileName: upload.name.slice(0, 200), values: { ...visit.draft.values, allowPersonalData: "" } });
  }
  return null;
}

async function takeCards(visit: Visit, form: Form): Promise<Screen | null> {
  visit.save({ cards: visit.draft.cards.filter(({ key }) => key !== fieldOf(form, "remove")) });
  const add = (value: unknown): void => visit.save({ cards: withCard(visit.context, visit.draft, value) });
  const { errors, pasted } = await takeEach(form, "card", add);
  visit.save({ values: { ...visit.draft.values, pasted } });
  return Object.keys(errors).length > 0 ? visit.cardsPage(errors) : null;
}

/** Announces what the form's fingerprint names and nothing else, and only once however often it is sent. */
async function confirm(context: WorkerContext, request: StepRequest, form: Form): Promise<Screen> {
  const [id, fingerprint, due] = [fieldOf(form, "draw"), fieldOf(form, "fingerprint"), fieldOf(form, "due")];
  const isAnnounced = (): boolean => {
    const draw = context.ledger.findDraw(id);
    return draw !== null && fingerprintOf(draw.announcement) === fingerprint;
  };
  const finish = (): Screen => {
    discardDraft(context, request.id);
    return { goTo: `draws/${id}?done=announced` };
  };
  if (isAnnounced()) return finish();
  const visit = new Visit(context, request, null);
  if (fieldOf(form, "confirm") !== "yes") return visit.review({ confirm: "Tick the box to confirm." });
  const table = await visit.table();
  if (isAnnounced()) return finish(); // A second click may have had its turn during that wait.
  if (!("problem" in table)) return table;
  const terms = visit.terms();
  if (!("title" in terms)) return terms;

  try {
    // A deadline that was left empty counts from the review, not from now.
    const deadline = terms.deadline ?? (terms.drandAt === undefined && isTime(due) ? unixSeconds(due) : undefined);
    const plan = planAnnouncement(context, { ...terms, deadline, problem: table.problem });
    if (fingerprintOf(plan.entry) !== fingerprint) {
      return visit.review({
        confirm: "The draft was changed after you opened this page, so nothing was announced. Review it again.",
      });
    }
    await announce(context, plan);
  } catch (error) {
    if (!isAnnounced()) return visit.review({ confirm: `Nothing was announced. ${plain(failureOf(error).message)}` });
  }
  return finish();
}

async function judge(visit: Visit, step: Step): Promise<Screen | null> {
  const found = step === "table" ? await visit.table() : step === "time" ? visit.terms() : null;
  return found && "html" in found ? found : null;
}

export async function takeStep(context: WorkerContext, request: StepRequest & { form: Form }): Promise<Screen> {
  const { step, form } = request;
  const go = fieldOf(form, "remove") ? "stay" : fieldOf(form, "go");
  try {
    if (step === "review" && go === "") return await confirm(context, request, form);
    const visit = new Visit(context, request, fieldOf(form, "kind"));
    if (step === "time") visit.saveFields(form, TIME_FIELDS);
    const refused = step === "table" ? takeTable(visit, form) : step === "cards" ? await takeCards(visit, form) : null;
    if (refused) return refused;
    const to = STEPS[STEPS.indexOf(step) + (go === "" ? 1 : go === "back" ? -1 : 0)] ?? step;
    visit.save({ step: to });
    if (go === "later") return { goTo: "" };
    return (go === "" && (await judge(visit, step))) || visit.goTo(to);
  } finally {
    if (form.upload) rmSync(form.upload.path, { force: true });
  }
}

export function discardDraft({ ledger }: WorkerContext, id: string): void {
  new Drafts(ledger.dir).discard(id);
  forgetTable();
}
