import { isTime, unixSeconds } from "../../../../shared/time.ts";
import { failureOf } from "../../http-error.ts";
import { Checklists } from "../checklists.ts";
import { type Form, fieldOf } from "../form.ts";
import { withOfficeTimes } from "../office/office.ts";
import type { Screen } from "../parts.tsx";
import { inLabels } from "../words.ts";
import { removeDraft } from "./discard.ts";
import { propose } from "./proposal.ts";
import { lastingRules } from "./rules-file.ts";
import type { Visit } from "./visit.ts";

/** The last step: a draft is announced as it was reviewed, and only once however often its form is sent. */

/** By draft. A second click waits for the first one's answer. */
const underWay = new Map<string, Promise<Screen>>();

/** If the draft's announcement is in the ledger, this removes the draft and gives the draw's id. A crash can leave one so. */
export function settle({ context, draft }: Visit): string | null {
  const { attempt } = draft;
  if (!attempt || context.ledger.findDraw(attempt.draw)?.announcement.problem !== attempt.problem) return null;
  const checklists = new Checklists(context.ledger.dir);
  const { contact = "" } = draft.corrects ? checklists.of(draft.corrects).letters : {};
  checklists.change(attempt.draw, { draft: draft.id, rules: lastingRules(draft), letters: { contact } });
  removeDraft(context, draft.id);
  return attempt.draw;
}

async function announceOnce(visit: Visit, form: Form): Promise<Screen> {
  if (fieldOf(form, "confirm") !== "yes") return visit.review({ confirm: "Tick the box to confirm." });
  const table = await visit.table();
  if (!("problem" in table)) return table;
  const terms = visit.terms();
  if (!("title" in terms)) return terms;

  let failure = "";
  try {
    // A deadline that was left empty counts from the review, not from now.
    const due = fieldOf(form, "due");
    const deadline = terms.deadline ?? (terms.drandAt === undefined && isTime(due) ? unixSeconds(due) : undefined);
    const { entry, fingerprint, record } = propose(visit.context, visit.draft, table, { ...terms, deadline });
    if (fingerprint !== fieldOf(form, "fingerprint")) {
      return visit.review({
        confirm: "The draft was changed after you opened this page, so nothing was announced. Review it again.",
      });
    }
    visit.note(() => ({ attempt: { draw: entry.draw, problem: entry.problem } }));
    await record();
  } catch (error) {
    failure = withOfficeTimes(visit.context.ledger, inLabels(failureOf(error).words));
  }
  const id = settle(visit);
  if (id !== null) return { goTo: `draws/${id}?done=${visit.draft.corrects ? "corrected" : "announced"}` };
  visit.note(() => ({ attempt: null }));
  return visit.review({ confirm: `Nothing was announced. ${failure}` });
}

export function confirm(visit: Visit, form: Form): Promise<Screen> {
  const { id } = visit.draft;
  const answer = underWay.get(id) ?? announceOnce(visit, form).finally(() => underWay.delete(id));
  underWay.set(id, answer);
  return answer;
}
