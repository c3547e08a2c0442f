import type { VNode } from "preact";
import { quote } from "../../../../shared/text.ts";
import type { Control } from "../../../kinds/form.ts";
import { optionsOfKind } from "../../../kinds/options.ts";
import { formOf } from "../../../kinds/registry.ts";
import type { OptionSpec } from "../../../tables/options.ts";
import type { Peek } from "../../../tables/peek.ts";
import { uploadFieldOf } from "../form.ts";
import { Choices, type FieldProps, FileInput, type FormState, Input, Select, TextArea } from "../parts.tsx";
import { labelOf } from "../words.ts";
import { Amounts, asOffered, columnOptions, List, Ticks, UPDATE_BUTTON, withChosen } from "./controls.tsx";
import type { Draft } from "./store.ts";

/** An option's field, made from its description. */

interface Props {
  readonly draft: Draft;
  readonly form: FormState;
  readonly name: string;
  /** Null where the columns are not known. They are then typed. */
  readonly peek: Peek | null;
}

export const dropField = (option: string): string => `drop-${option}`;

const COLUMN_LIST: Control = { type: "list", item: "Column", offers: columnOptions };

function FurtherFile({ draft, name, field }: Pick<Props, "draft" | "name"> & { field: FieldProps }): VNode {
  const uploaded = draft.tables[name];
  const fileField = uploadFieldOf(name);
  const form = { values: {}, errors: { [fileField]: field.form.errors[name] ?? field.form.errors[fileField] ?? "" } };
  const named = uploaded ?? draft.wanted[name];
  const ifWanted = named && `The earlier rules used ${quote(named)}. Choose that file, or a newer one.`;
  const hint = uploaded
    ? `${quote(uploaded)} is uploaded. Choose a file only to replace it.`
    : (ifWanted ?? field.hint);
  return (
    <div id={uploaded || !optionsOfKind(draft.kind)[name]?.isFile ? name : undefined}>
      <FileInput form={form} name={fileField} label={field.label} hint={hint} />
      {named && (
        <label class="choice field">
          <input type="checkbox" name={dropField(name)} value="yes" /> <span>{`Do without ${quote(named)}`}</span>
        </label>
      )}
    </div>
  );
}

function Typed({ draft, name, peek, field, spec }: Props & { field: FieldProps; spec: OptionSpec }): VNode {
  const { controls = {} } = formOf(draft.kind);
  const isPlainColumn = spec.type === "column" && !spec.columnIn;
  const control = controls[name] ?? (isPlainColumn && spec.isRepeated ? COLUMN_LIST : undefined);
  const isSource = Object.values(controls).some((each) => each.type === "amounts" && each.from.includes(name));
  const updates = isSource ? UPDATE_BUTTON : undefined;
  const typed = field.form.values[name] ?? "";
  if (peek && control?.type === "ticks") return <Ticks {...field} peek={peek} />;
  if (peek && control?.type === "list") return <List {...field} peek={peek} control={control} updates={updates} />;
  if (peek && control?.type === "amounts") return <Amounts {...field} peek={peek} control={control} />;
  if (peek && isPlainColumn) {
    const chosen = asOffered(peek, typed);
    const options = withChosen([{ value: "", label: "None chosen" }, ...columnOptions(peek)], [chosen]);
    return (
      <Select {...field} form={{ ...field.form, values: { [name]: chosen } }} options={options} updates={updates} />
    );
  }
  if (spec.choices) {
    const options = [...(spec.hasNoDefault ? [{ value: "", label: "Let Allot work it out" }] : []), ...spec.choices];
    const values = { [name]: typed || (options[0]?.value ?? "") };
    return <Choices {...field} form={{ ...field.form, values }} type="radio" options={options} />;
  }
  if (spec.type === "switch") return <Choices {...field} type="checkbox" options={[{ value: "true", label: "Yes" }]} />;
  if (spec.isRepeated) return <TextArea {...field} rows={2} />;
  return <Input {...field} kind={spec.type === "whole" ? "number" : "text"} />;
}

export function OptionField(props: Props): VNode {
  const { draft, form, name } = props;
  const spec = optionsOfKind(draft.kind)[name] as OptionSpec;
  const { hint } = formOf(draft.kind).questions?.[name] ?? spec;
  const field = { form, name, label: labelOf(name, draft.kind), hint };
  if (spec.type !== "table") return <Typed {...props} field={field} spec={spec} />;
  if (!spec.isFile || draft.tables[name]) return <FurtherFile draft={draft} name={name} field={field} />;
  const instead = { form: { ...form, errors: { ...form.errors, [name]: "" } }, name, label: `File of ${name}` };
  return (
    <>
      <Typed {...props} field={field} spec={spec} />
      <details open={Boolean(form.errors[uploadFieldOf(name)] || draft.wanted[name])}>
        <summary>{`Take the ${name} from a file instead`}</summary>
        <FurtherFile draft={draft} name={name} field={instead} />
      </details>
    </>
  );
}
