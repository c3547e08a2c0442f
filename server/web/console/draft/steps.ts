import { KIND_NAMES } from "../../../kinds/registry.ts";
import type { Peek } from "../../../tables/peek.ts";
import { HttpError } from "../../http-error.ts";
import type { WorkerContext } from "../../work/context.ts";
import { Checklists } from "../checklists.ts";
import { allOf, type Form, fieldOf, valuesOf } from "../form.ts";
import { takeWitness } from "../office/jobs.ts";
import { WITNESS_FIELDS } from "../office/witnesses.tsx";
import { hasErrors, type Screen } from "../parts.tsx";
import { takeCards } from "./cards.ts";
import { checkPage, listPage } from "./check-page.tsx";
import { confirm, settle } from "./confirm.ts";
import { unreadWith } from "./faults.ts";
import { TIME_FIELDS } from "./plan.ts";
import { ruleNames } from "./rules-page.tsx";
import { Drafts, emptyDraft, MAIN_STEPS, type Step } from "./store.ts";
import { FILE_OPTIONS } from "./table-page.tsx";
import { timePage } from "./time-page.tsx";
import { outdatedAmounts, typedIn, withAnswers } from "./typed.ts";
import { takeUploads } from "./uploads.ts";
import { type StepRequest, Visit } from "./visit.ts";

/** The steps from a file to an announcement, as jobs for a worker. What is typed is saved first, and judged after. */

/**
 * A draft is stored only once its first step is sent; until then `kind` says what it will be. One that has been
 * announced leads to its draw, which is where the browser's Back button then goes.
 */
function open(
  context: WorkerContext,
  { id, step, root }: StepRequest,
  kind: string | null,
  done: string,
): Visit | Screen {
  const { dir } = context.ledger;
  const stored = new Drafts(dir).find(id);
  const visit = stored && new Visit(context, root, stored);
  const draw = visit ? settle(visit) : new Checklists(dir).drawFrom(id);
  if (draw !== null) return { goTo: `draws/${draw}?done=${done}` };
  if (visit) return visit;
  const newKind = KIND_NAMES.find((name) => name === kind);
  if (step === "table" && newKind) return new Visit(context, root, emptyDraft(id, newKind));
  throw new HttpError(404, "no-draft", "This draft has been announced or discarded.");
}

export async function showStep(context: WorkerContext, request: StepRequest): Promise<Screen> {
  const query = new URLSearchParams(request.query);
  const visit = open(context, request, query.get("kind"), "earlier");
  if (!(visit instanceof Visit)) return visit;
  const { step } = request;
  if (step === "table") return visit.tablePage(unreadWith({}));
  if (step === "rules") return visit.rulesPage(unreadWith({}), [...query.keys()][0]);
  if (step === "cards") return visit.cardsPage({});
  if (step === "time") return timePage(visit.frame, visit.draft, context.ledger, {});
  if (step === "review") return visit.review({});
  const table = await visit.table();
  if (!("problem" in table)) return table;
  const page = Math.max(1, Number.parseInt(query.get("page") ?? "", 10) || 1);
  return query.has("list") ? listPage(visit.frame, table, page) : checkPage(visit.frame, visit.draft, table, page);
}

async function peekIfAny(visit: Visit): Promise<Peek | null> {
  const found = await visit.peek();
  return "peek" in found ? found.peek : null;
}

/** The first step may be sent with rules too, and then stands for the second as well. */
function rulesSentWithTable(visit: Visit, form: Form): string[] {
  return ruleNames(visit.draft).filter((name) => allOf(form, name).length > 0);
}

/** Each saves its step's form. It returns a screen only if the step cannot be left yet. */
const TAKE: Record<Step, (visit: Visit, form: Form) => Promise<Screen | null>> = {
  async table(visit, form) {
    const rules = rulesSentWithTable(visit, form);
    visit.saveValues(typedIn(form, visit.draft, [...FILE_OPTIONS, ...rules]));
    visit.saveValues(withAnswers(visit.draft, form, null));
    const errors = takeUploads(visit, form);
    return hasErrors({ errors }) ? visit.tablePage(unreadWith(errors)) : null;
  },

  async rules(visit, form) {
    const peek = await peekIfAny(visit);
    const before = visit.draft;
    visit.saveValues(typedIn(form, before, ruleNames(before)));
    visit.saveValues(withAnswers(visit.draft, form, peek));
    const errors = takeUploads(visit, form);
    if (hasErrors({ errors })) return visit.rulesPage(unreadWith(errors));
    const [outdated] = outdatedAmounts(before, visit.draft, peek);
    if (outdated === undefined) return null;
    visit.saveValues({ [outdated]: "" });
    return fieldOf(form, "go") === "" ? visit.goTo("rules", `?${outdated}#${outdated}`) : null;
  },

  check: takeRemedy,
  review: takeRemedy,

  async time(visit, form) {
    visit.saveValues(valuesOf(form, TIME_FIELDS));
    return null;
  },

  async cards(visit, form) {
    const errors = { ...(await takeCards(visit, form)), ...(await takeWitness(visit.context, form)) };
    return hasErrors({ errors }) ? visit.cardsPage(errors, valuesOf(form, WITNESS_FIELDS)) : null;
  },
};

/** A button under a note changes the rules, and so what was checked must be checked again. */
async function takeRemedy(visit: Visit, form: Form): Promise<Screen | null> {
  if (!fieldOf(form, "answer-button")) return null;
  visit.saveValues(withAnswers(visit.draft, form, await peekIfAny(visit)));
  return visit.goTo("check");
}

/** What must hold before the official goes forward from a step. */
async function judge(visit: Visit, step: Step): Promise<Screen | null> {
  const checks = {
    table: () => visit.peek(),
    rules: () => visit.table(),
    check: () => visit.table(),
    time: () => visit.terms(),
  };
  const found = step === "cards" || step === "review" ? null : await checks[step]();
  if (!found || !("html" in found)) return null;
  // Work that is still going on is no error, and has its page at the next step.
  return found.status === 200 ? visit.goTo("check") : found;
}

/** Buttons that change something on a page, and stay there. */
const STAYING = ["remove", "pick", "invite", "removeWitness"];

function stepAfter(step: Step, go: string): Step {
  if (go === "cards") return "cards";
  if (go !== "" && go !== "back") return step;
  return step === "cards" ? "time" : (MAIN_STEPS[MAIN_STEPS.indexOf(step) + (go === "" ? 1 : -1)] ?? step);
}

export async function takeStep(context: WorkerContext, request: StepRequest & { form: Form }): Promise<Screen> {
  const { form } = request;
  const pressed = STAYING.some((name) => fieldOf(form, name)) ? "stay" : fieldOf(form, "go");
  const [, go = "", field] = /^([a-z]*)(?:#(\w+))?/.exec(pressed) ?? [];
  const isConfirming = request.step === "review" && go === "" && !fieldOf(form, "answer-button");
  const visit = open(context, request, fieldOf(form, "kind"), isConfirming ? "announced" : "earlier");
  if (!(visit instanceof Visit)) return visit;
  if (isConfirming) return confirm(visit, form);
  const refused = await TAKE[request.step](visit, form);
  if (refused) return refused;
  if (fieldOf(form, "isWorking") && go === "") return visit.goTo("check");

  const step = request.step === "table" && rulesSentWithTable(visit, form).length > 0 ? "rules" : request.step;
  const unsettled = go === "" ? await judge(visit, step) : null;
  const to = unsettled ? step : stepAfter(step, go);
  visit.note(() => ({ step: to }));
  return unsettled ?? (go === "later" ? { goTo: "" } : visit.goTo(to, field ? `?${field}#${field}` : ""));
}
