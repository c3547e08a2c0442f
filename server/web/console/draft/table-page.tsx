import type { VNode } from "preact";
import { quote } from "../../../../shared/text.ts";
import { formOf } from "../../../kinds/registry.ts";
import { UPLOAD_FIELD, uploadFieldOf } from "../form.ts";
import { FileInput, type FormState, type Frame, type Page } from "../parts.tsx";
import { labelOf } from "../words.ts";
import type { Unread } from "./faults.ts";
import { OptionField } from "./option-field.tsx";
import { Questions } from "./questions.tsx";
import { stepPage } from "./step-page.tsx";
import type { Draft } from "./store.ts";

/** The options without which the file's columns cannot be seen. The others are asked for at the next step. */
export const FILE_OPTIONS = ["sheet", "encoding"];

export const RULES_FIELD = uploadFieldOf("rules");

export function TableInput({ draft, form }: { draft: Draft; form: FormState }): VNode {
  const hint = draft.fileName
    ? `${quote(draft.fileName)} is uploaded. Choose a file only to replace it.`
    : `An Excel, OpenDocument or CSV file ${formOf(draft.kind).file}. Titles, notes and other columns can stay in it.`;
  return <FileInput form={form} name={UPLOAD_FIELD} label="Spreadsheet" hint={hint} />;
}

export function tablePage(frame: Frame, draft: Draft, { errors, questions }: Unread): Page {
  const form = { values: draft.values, errors };
  return stepPage(
    frame,
    { step: "table", title: draft.corrects ? "Choose the corrected spreadsheet" : "Choose your spreadsheet", errors },
    <>
      <input type="hidden" name="kind" value={draft.kind} />
      <p>Nothing is public until you confirm at the last step, and the file itself never is.</p>
      {draft.corrects && (
        <p>It must have the whole list, and not only the changes. You will see who is added, dropped or changed.</p>
      )}
      <TableInput draft={draft} form={form} />
      <Questions questions={questions} />
      <details open={Boolean(errors[RULES_FIELD])}>
        <summary>Start from an earlier draw's rules</summary>
        <FileInput
          form={form}
          name={RULES_FIELD}
          label={labelOf("rules")}
          hint="A file that you saved from an earlier draw. It fills in the next step, where you can change it."
        />
      </details>
      <details open={FILE_OPTIONS.some((name) => errors[name] || draft.values[name])}>
        <summary>Choose the sheet or the encoding yourself</summary>
        {FILE_OPTIONS.map((name) => (
          <OptionField key={name} draft={draft} form={form} name={name} peek={null} />
        ))}
      </details>
    </>,
  );
}
