import type { ComponentChildren, VNode } from "preact";
import { Layout, renderPage } from "../site/layout.tsx";

/** What the console's pages are made of. */

/** A message for each field that is wrong, by the field's name. */
export type Errors = Record<string, string>;
export type Values = Readonly<Record<string, string>>;

/** What a form shows: what was typed, and what is wrong with it. */
export interface FormState {
  readonly values: Values;
  readonly errors: Errors;
}

export const UNTOUCHED: FormState = { values: {}, errors: {} };

export function hasErrors({ errors }: { errors: Errors }): boolean {
  return Object.keys(errors).length > 0;
}

export interface Page {
  readonly status: number;
  readonly html: string;
}

/** A page, or the path below `/console/` to go to instead. */
export type Screen = Page | { readonly goTo: string };

export interface Frame {
  /** The office's name, or failing that the ledger's. */
  readonly origin: string;
  /** The way from this page to the site's root. */
  readonly root: string;
}

interface PageOptions {
  readonly title: string;
  readonly errors?: Errors;
  /** Goes above the heading. */
  readonly above?: VNode;
  /** The links in the masthead. The default is the official's. */
  readonly nav?: "public" | "none";
  /** More for the `head`. */
  readonly head?: VNode;
}

function ErrorSummary({ errors }: { errors: Errors }): VNode {
  return (
    // With no script, the focus is what takes a screen reader to the errors.
    <div class="notice error" role="alert" tabIndex={-1} autofocus>
      <h2>Before you go on</h2>
      <ul>
        {Object.entries(errors).map(([name, message]) => (
          <li key={name}>
            <a href={`#${name}`}>{message.split("\n")[0]}</a>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Navigation({ root, nav }: { root: string; nav: PageOptions["nav"] }): VNode | null {
  if (nav) return nav === "public" ? <a href={root}>Public record</a> : null;
  return (
    <>
      <a href={`${root}console/`}>Console</a>
      <a href={`${root}console/settings`}>Settings</a>
      <a href={root}>Public record</a>
      <form method="post" action={`${root}console/sign-out`}>
        <button type="submit">Sign out</button>
      </form>
    </>
  );
}

export function screen({ origin, root }: Frame, options: PageOptions, body: ComponentChildren): Page {
  const { title, errors = {}, above } = options;
  const isWrong = hasErrors({ errors });
  const head = (
    <>
      <meta name="robots" content="noindex" />
      <link rel="stylesheet" href={`${root}console/console.css`} />
      {options.head}
    </>
  );
  const nav = <Navigation root={root} nav={options.nav} />;
  const html = renderPage(
    <Layout title={isWrong ? `Error: ${title}` : title} origin={origin} root={root} nav={nav} head={head}>
      {above}
      <h1>{title}</h1>
      {isWrong && <ErrorSummary errors={errors} />}
      {body}
    </Layout>,
  );
  return { status: isWrong ? 422 : 200, html };
}

export interface FieldProps {
  readonly form: FormState;
  readonly name: string;
  readonly label: string;
  readonly hint?: ComponentChildren;
}

/** What ties a control to its hint and its error. */
function described({ form, name, hint }: FieldProps): { "aria-describedby"?: string } {
  const ids = [hint && `${name}-hint`, form.errors[name] && `${name}-error`].filter(Boolean).join(" ");
  return ids ? { "aria-describedby": ids } : {};
}

function control(props: FieldProps): { id: string; name: string; "aria-invalid"?: true } {
  const { form, name } = props;
  return { id: name, name, ...described(props), ...(form.errors[name] && { "aria-invalid": true }) };
}

function Remarks({ form, name, hint }: FieldProps): VNode {
  return (
    <>
      {hint && (
        <span class="hint" id={`${name}-hint`}>
          {hint}
        </span>
      )}
      {form.errors[name] && (
        <span class="field-error" id={`${name}-error`}>
          {form.errors[name]}
        </span>
      )}
    </>
  );
}

const classOf = ({ form, name }: FieldProps): string => (form.errors[name] ? "field invalid" : "field");

function Field({ children, ...props }: FieldProps & { children: VNode }): VNode {
  return (
    <div class={classOf(props)}>
      <label for={props.name}>{props.label}</label>
      <Remarks {...props} />
      {children}
    </div>
  );
}

const INPUTS = {
  text: { type: "text" },
  number: { type: "text", inputMode: "numeric" },
  time: { type: "datetime-local" },
  password: { type: "password", autocomplete: "current-password" },
} as const;

export function Input({ kind = "text", ...props }: FieldProps & { kind?: keyof typeof INPUTS }): VNode {
  return (
    <Field {...props}>
      <input {...control(props)} {...(INPUTS[kind] as { type: "text" })} value={props.form.values[props.name]} />
    </Field>
  );
}

export function TextArea({ rows, isCode, ...props }: FieldProps & { rows: number; isCode?: boolean }): VNode {
  return (
    <Field {...props}>
      <textarea
        {...control(props)}
        rows={rows}
        {...(isCode && { class: "code", spellcheck: false })}
        value={props.form.values[props.name]}
      />
    </Field>
  );
}

export function FileInput({ multiple, ...props }: FieldProps & { multiple?: boolean }): VNode {
  return (
    <Field {...props}>
      <input {...control(props)} type="file" multiple={multiple} />
    </Field>
  );
}

export interface Option {
  readonly value: string;
  readonly label: string;
  readonly hint?: string;
  readonly group?: string;
}

/** The inside of a `select`. */
export function Options({ options, chosen }: { options: readonly Option[]; chosen: string | undefined }): VNode {
  const inGroup = (name: string | undefined): VNode[] =>
    options
      .filter(({ group }) => group === name)
      .map(({ value, label }) => (
        <option key={value} value={value} selected={value === chosen}>
          {label}
        </option>
      ));
  return (
    <>
      {inGroup(undefined)}
      {[...new Set(options.flatMap(({ group }) => group ?? []))].map((group) => (
        <optgroup key={group} label={group}>
          {inGroup(group)}
        </optgroup>
      ))}
    </>
  );
}

/** `updates` is the id of a button that a change should press. */
export function Select({
  options,
  updates,
  ...props
}: FieldProps & { options: readonly Option[]; updates?: string }): VNode {
  return (
    <Field {...props}>
      <select {...control(props)} data-updates={updates}>
        <Options options={options} chosen={props.form.values[props.name]} />
      </select>
    </Field>
  );
}

/** Several controls under one label. Whichever has the field's name as its id is where an error's link leads. */
export function Group({ children, ...props }: FieldProps & { children: ComponentChildren }): VNode {
  return (
    <fieldset class={classOf(props)} {...described(props)}>
      <legend>{props.label}</legend>
      <Remarks {...props} />
      {children}
    </fieldset>
  );
}

export function Choices({
  type,
  options,
  isCompact,
  ...props
}: FieldProps & { type: "radio" | "checkbox"; options: readonly Option[]; isCompact?: boolean }): VNode {
  return (
    <Group {...props}>
      <div class={isCompact ? "ticks" : undefined}>
        {options.map(({ value, label, hint }, index) => (
          <label class="choice" key={value}>
            <input
              type={type as "radio"}
              id={index === 0 ? props.name : undefined}
              name={props.name}
              value={value}
              checked={props.form.values[props.name]?.split("\n").includes(value)}
            />
            <span>
              {label} {hint && <span class="hint">{hint}</span>}
            </span>
          </label>
        ))}
      </div>
    </Group>
  );
}

/** The two ways in which a card or a reveal arrives. `takeEach` reads them. */
export function PasteOrUpload({ form, noun }: { form: FormState; noun: string }): VNode {
  return (
    <>
      <FileInput
        form={form}
        name="files"
        label={`Choose ${noun} files`}
        hint="You can choose several at once."
        multiple
      />
      <TextArea
        form={form}
        name="pasted"
        label={`Or paste ${noun}s`}
        hint="Each starts with { and ends with }. Words around them do no harm."
        rows={3}
        isCode
      />
    </>
  );
}

interface TableProps {
  readonly label: string;
  readonly columns: readonly string[];
  /** The columns from this one on hold numbers. */
  readonly numbersFrom?: number;
  /** In place of that, for a table whose numbers are not all on the right. */
  isNumber?(column: number): boolean;
  readonly rows: readonly (readonly ComponentChildren[])[];
}

export function Table({ label, columns, numbersFrom = columns.length, isNumber, rows }: TableProps): VNode {
  const classes = columns.map((_, column) => ((isNumber?.(column) ?? column >= numbersFrom) ? "number" : undefined));
  const align = (column: number): string | undefined => classes[column];
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <section class="scroll" tabIndex={0} aria-label={label}>
      <table>
        <thead>
          <tr>
            {columns.map((column, at) => (
              <th key={column} scope="col" class={align(at)}>
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, at) => (
                <td key={at} class={align(at)}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function Notice({
  tone = "",
  children,
}: {
  tone?: "" | "success" | "warning" | "error";
  children: string;
}): VNode {
  return (
    <div class={`notice ${tone}`}>
      <p>{children}</p>
    </div>
  );
}
