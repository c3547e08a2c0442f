import { isTime, unixSeconds } from "../../../../shared/time.ts";
import { announce, planAnnouncement } from "../../../draws/announce.ts";
import { failureOf } from "../../http-error.ts";
import { Checklists } from "../checklists.ts";
import { type Form, fieldOf } from "../form.ts";
import type { Screen } from "../parts.tsx";
import { inLabels } from "../words.ts";
import { removeDraft } from "./discard.ts";
import { fingerprintOf } from "./plan.ts";
import type { Visit } from "./visit.ts";

/** Announces what the form's fingerprint names and nothing else, and only once however often it is sent. */
export async function confirm(visit: Visit, form: Form): Promise<Screen> {
  const { context, draft } = visit;
  const [id, fingerprint, due] = [fieldOf(form, "draw"), fieldOf(form, "fingerprint"), fieldOf(form, "due")];
  const isAnnounced = (): boolean => {
    const draw = context.ledger.findDraw(id);
    return draw !== null && fingerprintOf(draw.announcement) === fingerprint;
  };
  const finish = (): Screen => {
    new Checklists(context.ledger.dir).noteDraft(id, draft.id);
    removeDraft(context, draft.id);
    return { goTo: `draws/${id}?done=announced` };
  };
  if (isAnnounced()) return finish();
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
    if (!isAnnounced()) return visit.review({ confirm: `Nothing was announced. ${inLabels(failureOf(error).words)}` });
  }
  return finish();
}
