import type { VNode } from "preact";
import { quote } from "../../../../shared/text.ts";
import type { Question } from "../../../tables/table-error.ts";
import { UPLOAD_FIELD } from "../form.ts";
import { Choices, FileInput, type FormState, type Frame, Input, type Screen, TextArea } from "../parts.tsx";
import { LABELS, type Labelled, plain } from "../plain.ts";
import { stepPage } from "./step-page.tsx";
import type { Draft } from "./store.ts";
import { answerField, answerValue, type Unread } from "./table.ts";

const RULE_OPTIONS = [
  {
    value: "keep-quota",
    label: "keep-quota: nobody gets less than its share rounded down",
    hint: "The usual choice. The minimums are paid for out of the other units' chances of an extra seat.",
  },
  {
    value: "equal",
    label: "equal: all other units give up the same proportion",
    hint: "A large unit may then get less than its share rounded down. The next step shows who, and how likely.",
  },
  {
    value: "scaled",
    label: "scaled: every chance of an extra seat shrinks by the same proportion",
    hint: "Nobody gets less than its share rounded down.",
  },
];

const PERSONAL_DATA_ADVICE =
  "It is better to give each applicant a number, tell them theirs before the announcement, and upload the numbers.";

function Asked({ question: { text, choices }, name }: { question: Question; name: string }): VNode {
  const option = choices[0]?.option;
  const options = choices.map((choice) => ({ value: answerValue(choice), label: choice.label }));
  const hint = { where: "Choose one or more.", allowPersonalData: PERSONAL_DATA_ADVICE }[option as string];
  const type = choices.length === 1 || option === "where" ? "checkbox" : "radio";
  const error =
    choices.length === 1 ? "Choose a corrected file above or, if you are sure, tick the box." : "Choose an answer.";
  const form = { values: {}, errors: { [name]: error } };
  return <Choices form={form} name={name} label={plain(text)} hint={hint} type={type} options={options} />;
}

/** A fold is open if it holds anything that has been set or is wrong. */
function isInUse({ values, errors }: FormState, names: readonly string[]): boolean {
  return names.some((name) => errors[name] || (values[name] && values[name] !== "keep-quota"));
}

export function tablePage(frame: Frame, draft: Draft, { errors, questions }: Unread, isOpen: boolean): Screen {
  const form = { values: { rule: "keep-quota", ...draft.values }, errors };
  const field = (name: Labelled): { form: FormState; name: string; label: string } => ({
    form,
    name,
    label: LABELS[name],
  });
  const isRanking = draft.kind === "ranking";
  const columns: Labelled[] = isRanking ? ["tierColumn", "weightColumn"] : ["populationColumn", "minimumColumn"];
  const folded = ["sheet", "nameColumn", ...columns, "where", "exclude", "keep", "encoding", "allowPersonalData"];
  const contents = isRanking
    ? "with a row for each applicant: an application number and, if you use them, a priority tier and a number of tickets"
    : "with a row for each unit: its name and its population";
  const fileHint = draft.fileName
    ? `${quote(draft.fileName)} is uploaded. Choose a file only to replace it.`
    : `An Excel, OpenDocument or CSV file ${contents}. Titles, notes and other columns can stay in it.`;

  return stepPage(
    frame,
    { step: "table", title: isRanking ? "Who applies, for how many places?" : "Who shares how many seats?", errors },
    <>
      <input type="hidden" name="kind" value={draft.kind} />
      <p>Nothing is public until you confirm at the last step.</p>
      <FileInput form={form} name={UPLOAD_FIELD} label="Table" hint={fileHint} />
      {questions.map((question, index) => (
        <Asked key={answerField(index)} question={question} name={answerField(index)} />
      ))}
      {isRanking ? (
        <Input {...field("winners")} kind="number" hint="Everybody else goes on a waiting list, in the order drawn." />
      ) : (
        <>
          <Input {...field("seats")} kind="number" />
          <Input {...field("minimum")} kind="number" hint="Optional. Seats that a unit gets however small it is." />
        </>
      )}
      <Input
        {...field("expectTotal")}
        kind="number"
        hint={`Optional. If you know the total of the ${isRanking ? "tickets" : "populations"}, any other is refused.`}
      />
      {!isRanking && (
        <details open={isInUse(form, ["rule"])}>
          <summary>Choose who pays for the minimums</summary>
          <Choices
            {...field("rule")}
            type="radio"
            options={RULE_OPTIONS}
            hint="It matters only if a unit's exact share is below its minimum."
          />
        </details>
      )}
      <details open={isOpen || isInUse(questions.length > 0 ? { values: {}, errors } : form, folded)}>
        <summary>Choose the sheet, columns and rows yourself</summary>
        <p class="hint">Leave these empty to have them worked out. Name a column by its heading or its letter.</p>
        <Input {...field("sheet")} hint="Its name or number." />
        <TextArea {...field("nameColumn")} rows={2} hint="To join several into one name, put each on its own line." />
        {columns.map((name) => (
          <Input key={name} {...field(name)} />
        ))}
        <TextArea {...field("where")} rows={2} hint="Such as Year=2020. One condition to a line." />
        <TextArea {...field("exclude")} rows={2} hint="One name to a line." />
        <TextArea {...field("keep")} rows={2} hint="Rows that look like totals but are not. One name to a line." />
        <Input {...field("encoding")} hint="For a CSV file whose accents come out wrong, such as windows-1250." />
        {draft.values.allowPersonalData && (
          <Choices
            {...field("allowPersonalData")}
            type="checkbox"
            options={[{ value: "true", label: "Yes, for good" }]}
          />
        )}
      </details>
    </>,
  );
}
