import { Fragment } from "preact";
import { counted, quote } from "../../../../shared/text.ts";
import type { FormSection } from "../../../kinds/form.ts";
import { optionsOfKind } from "../../../kinds/options.ts";
import { formOf } from "../../../kinds/registry.ts";
import { sheetOptionOf, TABLE_OPTIONS } from "../../../tables/options.ts";
import type { Peek } from "../../../tables/peek.ts";
import { UPLOAD_FIELD, uploadFieldOf } from "../form.ts";
import type { Errors, Frame, Page } from "../parts.tsx";
import { UPDATE_BUTTON } from "./controls.tsx";
import type { Unread } from "./faults.ts";
import { OptionField } from "./option-field.tsx";
import { optionsOf } from "./options.ts";
import { Questions, Remedies } from "./questions.tsx";
import { stepPage } from "./step-page.tsx";
import type { Draft } from "./store.ts";
import { FILE_OPTIONS, TableInput } from "./table-page.tsx";

const COLUMNS_AND_ROWS = "Choose the columns and rows yourself";

/** The options that this step has fields for. */
export function ruleNames({ kind }: Draft): string[] {
  return Object.keys(optionsOfKind(kind)).filter((name) => !FILE_OPTIONS.includes(name));
}

/** Every option is in one section. */
function sectionsOf(draft: Draft, errors: Errors): FormSection[] {
  const specs = optionsOfKind(draft.kind);
  const { sections = [], onlyIfSet = [] } = formOf(draft.kind);
  // These are given in answer to a question, and shown only so that the answer can be taken back.
  const onDemand = [...onlyIfSet, "allowPersonalData", ...Object.keys(specs).map(sheetOptionOf)];
  const shown = ruleNames(draft).filter((name) => !onDemand.includes(name) || draft.values[name] || errors[name]);
  const others = shown.filter((name) => !sections.some(({ options }) => options.includes(name)));
  const isInView = (name: string): boolean => sections.length === 0 && specs[name]?.isProminent === true;
  const folded = others.filter((name) => !isInView(name));
  const isOfTable = (name: string): boolean => name in TABLE_OPTIONS || specs[name]?.type === "column";
  return [
    ...sections.map((section) => ({ ...section, options: section.options.filter((name) => shown.includes(name)) })),
    { title: "", options: others.filter(isInView) },
    { title: "More rules", options: folded.filter((name) => !isOfTable(name)), isFolded: true },
    { title: COLUMNS_AND_ROWS, options: folded.filter(isOfTable), isFolded: true },
  ].filter(({ options }) => options.length > 0);
}

/** `opened` is a field to open the fold of, or `columns` for the fold of columns and rows. */
export function rulesPage(frame: Frame, draft: Draft, peek: Peek | null, unread: Unread, opened = ""): Page {
  const { errors, questions, remedies } = unread;
  const form = { values: draft.values, errors };
  const set = optionsOf(draft).options;
  const { question, controls = {} } = formOf(draft.kind);
  const isInUse = (name: string): boolean => {
    return Boolean(
      name in set || name in draft.wanted || errors[name] || errors[uploadFieldOf(name)] || name === opened,
    );
  };
  const updated = Object.entries(controls).find(([, { type }]) => type === "amounts")?.[0];
  const file = quote(draft.fileName);
  return stepPage(
    frame,
    { step: "rules", title: question, errors },
    <>
      {updated && <button type="submit" id={UPDATE_BUTTON} name="go" value={`stay#${updated}`} hidden />}
      <Questions questions={questions} />
      <Remedies choices={remedies} />
      {errors[UPLOAD_FIELD] || questions.length > 0 ? (
        <TableInput draft={draft} form={form} />
      ) : (
        <p>{peek ? `${file} has ${counted(peek.rows, "row")}.` : `${file} has its own rules, so you can go on.`}</p>
      )}
      {sectionsOf(draft, errors).map(({ title, options, isFolded }) => {
        const fields = options.map((name) => (
          <OptionField key={name} draft={draft} form={form} name={name} peek={peek} />
        ));
        const isAskedFor = title === COLUMNS_AND_ROWS && opened === "columns";
        return isFolded ? (
          <details key={title} open={isAskedFor || options.some(isInUse)}>
            <summary>{title}</summary>
            {title === COLUMNS_AND_ROWS && (
              <p class="hint">Where you choose none, Allot works the column out or asks.</p>
            )}
            {fields}
          </details>
        ) : (
          <Fragment key={options[0]}>
            {title && <h2 class="near">{title}</h2>}
            {fields}
          </Fragment>
        );
      })}
    </>,
  );
}
