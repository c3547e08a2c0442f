import { counted } from "../../../../shared/text.ts";
import { optionsOfKind } from "../../../kinds/options.ts";
import { formOf, inputOf } from "../../../kinds/registry.ts";
import { joined, settingsIn } from "../../../phrase.ts";
import { type Choice, type FaultReport, type Question, TableError } from "../../../tables/table-error.ts";
import { failureOf } from "../../http-error.ts";
import { UPLOAD_FIELD } from "../form.ts";
import type { Errors } from "../parts.tsx";
import { inLabels } from "../words.ts";
import { answerField } from "./options.ts";
import { remediesIn } from "./remedies.ts";
import type { Draft } from "./store.ts";

/** Why a draft's table was not read, arranged for its form. */
export interface Unread {
  /** By field. What must be mended in the file itself is under the file's field. */
  readonly errors: Errors;
  readonly questions: readonly Question[];
  /** Settings that the errors advise, and that one press can make. */
  readonly remedies: readonly Choice[];
}

export function unreadWith(errors: Errors): Unread {
  return { errors, questions: [], remedies: [] };
}

/** By a fault's code, where the way out is another one in a form than on a command line. */
const REMEDIES: Readonly<Record<string, string>> = {
  "unexpected-total": "To see what is read and what is left out, empty this field and continue.",
};

function fromReport({ faults, more, questions }: FaultReport, draft: Draft): Unread {
  const errors: Errors = {};
  const add = (field: string, text: string): void => {
    errors[field] = [errors[field], text].filter(Boolean).join("\n");
  };
  const unasked = faults.filter(({ question }) => !question);
  for (const { code, option, cause, remedy } of unasked) {
    const field = option !== undefined && option in optionsOfKind(draft.kind) ? option : UPLOAD_FIELD;
    add(field, inLabels(joined([cause, REMEDIES[code] ?? remedy]), draft.kind));
  }
  if (more > 0) add(UPLOAD_FIELD, `There ${more === 1 ? "is" : "are"} ${counted(more, "more fault")}.`);
  for (const [index, { text }] of questions.entries()) errors[answerField(index)] = text;
  return { errors, questions, remedies: remediesIn(joined(unasked.map(({ remedy }) => remedy)), draft) };
}

/** The field that a kind cannot do without, such as the number of seats. */
function mainField({ kind }: Draft): string {
  return inputOf(kind).chosenBy[0]?.[0] as string;
}

export function unreadFrom(error: unknown, draft: Draft): Unread {
  if (error instanceof TableError) return fromReport(error.report, draft);
  const { status, words } = failureOf(error);
  if (status >= 500) throw error;
  const named = settingsIn(words).find(({ option }) => option in optionsOfKind(draft.kind))?.option;
  const errors = { [named ?? mainField(draft)]: inLabels(words, draft.kind) };
  return { errors, questions: [], remedies: remediesIn(words, draft) };
}

/** For a form that does not say enough to choose any kind. */
export function nothingToDraw(draft: Draft): Unread {
  return unreadWith({ [mainField(draft)]: formOf(draft.kind).whenEmpty });
}
