import type { VNode } from "preact";
import { grouped } from "../../../../shared/text.ts";
import { type Control, columnNamed, nameOfColumn } from "../../../kinds/form.ts";
import { nameKey } from "../../../tables/names.ts";
import type { Peek } from "../../../tables/peek.ts";
import { Choices, type FieldProps, Group, Input, type Option, Options, Table, TextArea } from "../parts.tsx";
import { linesOf } from "./options.ts";

/** The controls that are filled from the official's file. `typed.ts` reads what they send. */

/** With more names than this, a form would be too long to fill in. */
const MAX_AMOUNTS = 60;
const EXAMPLE_LENGTH = 24;

/** The id of the button that shows the form anew, with the names in the columns that are now chosen. */
export const UPDATE_BUTTON = "update";

export const amountField = (name: string): string => `${name}-amount`;
export const orderField = (name: string): string => `${name}-order`;

type Props<Type> = FieldProps & { readonly peek: Peek; readonly control: Extract<Control, { type: Type }> };

export function columnOptions(peek: Peek): Option[] {
  return peek.columns.map((column) => {
    const example = column.values[0]?.value.slice(0, EXAMPLE_LENGTH);
    const name = column.heading || `Column ${column.letter}`;
    return { value: nameOfColumn(peek, column), label: example ? `${name} (such as ${example})` : name };
  });
}

/** In the spelling that `columnOptions` has for it, if it is one of the file's columns. */
export function asOffered(peek: Peek, name: string): string {
  const column = columnNamed(peek, name);
  return column ? nameOfColumn(peek, column) : name;
}

/** A value that came from a rules file may be none of those offered. It is shown, and never dropped in silence. */
export function withChosen(options: readonly Option[], chosen: readonly string[]): Option[] {
  const others = chosen.filter((value) => value !== "" && !options.some((option) => option.value === value));
  return [...options, ...others.map((value) => ({ value, label: value }))];
}

export function Ticks({ peek, ...props }: Omit<Props<"ticks">, "control">): VNode {
  const chosen = linesOf(props.form.values[props.name]).map((name) => asOffered(peek, name));
  const columns = peek.columns.map((column) => ({
    value: nameOfColumn(peek, column),
    label: column.heading || `Column ${column.letter}`,
  }));
  // The ticked ones come first and in their own order, which is the order in which the form sends them back.
  const rank = ({ value }: Option): number => (chosen.includes(value) ? chosen.indexOf(value) : chosen.length);
  const options = withChosen(columns, chosen).toSorted((one, other) => rank(one) - rank(other));
  const form = { ...props.form, values: { [props.name]: chosen.join("\n") } };
  return <Choices {...props} form={form} type="checkbox" options={options} isCompact />;
}

function splitAmount(line: string, separator: string | undefined): [thing: string, amount: string] {
  const at = separator === undefined ? -1 : line.lastIndexOf(separator);
  return at < 0 ? [line, ""] : [line.slice(0, at).trim(), line.slice(at + 1).trim()];
}

export function List({ peek, control, updates, ...props }: Props<"list"> & { updates?: string }): VNode {
  const { name, form } = props;
  const { item, amount } = control;
  const offers = [{ value: "", label: "None" }, ...control.offers(peek)];
  const lines = linesOf(form.values[name]);
  return (
    <Group {...props}>
      {[...lines, "", ...(lines.length === 0 && !amount ? [""] : [])].map((line, at) => {
        const [thing, typed] = splitAmount(line, amount?.separator);
        const chosen = offers.some(({ value }) => value === thing) ? thing : asOffered(peek, thing);
        const id = at === 0 ? name : `${name}-${at + 1}`;
        return (
          <div class="item" key={id}>
            <label for={id}>{`${item} ${at + 1}`}</label>
            <select id={id} name={name} data-updates={updates}>
              <Options options={withChosen(offers, [chosen])} chosen={chosen} />
            </select>
            {amount && (
              <label>
                {amount.label}{" "}
                <input
                  type="text"
                  class="amount"
                  name={amountField(name)}
                  value={typed}
                  aria-label={`${amount.label}: ${item} ${at + 1}`}
                />
              </label>
            )}
          </div>
        );
      })}
      <button type="submit" class="link" name="go" value={`stay#${name}`} aria-label={`Add another: ${item}`}>
        Add another
      </button>
    </Group>
  );
}

export function Amounts({ peek, control, ...props }: Props<"amounts">): VNode {
  const chosen = control.from.flatMap((option) => linesOf(props.form.values[option]));
  const names = control.namesIn(chosen.flatMap((name) => columnNamed(peek, name) ?? []));
  const found = new Map(names.map((each) => [nameKey(each.name), each]));
  const lines = linesOf(props.form.values[props.name]);
  if (found.size === 0 && lines.length < 2) {
    return <Input {...props} kind="number" hint={undefined} />;
  }
  const listed = lines.filter((line) => line.includes("=")).map((line) => splitAmount(line, "="));
  const keys = new Set(listed.map(([name]) => nameKey(name)));
  const unlisted = [...found].flatMap(([key, { name }]) => (keys.has(key) ? [] : name));
  const amounts = [...listed, ...unlisted.map((name) => [name, ""] as const)];
  if (amounts.length > MAX_AMOUNTS) {
    const hint = `There are ${grouped(found.size)} or more. Choose a file with their numbers below, or type one to a line, such as ${amounts[0]?.[0]}=20.`;
    return <TextArea {...props} rows={5} hint={hint} />;
  }
  const [, , amountHeading, orderHeading] = control.headings;
  const number = { type: "text", inputMode: "numeric", class: "amount" } as const;
  const rows = amounts.map(([name, amount], at) => [
    <>
      {name}
      <input type="hidden" name={props.name} value={name} />
    </>,
    grouped(found.get(nameKey(name))?.count ?? 0),
    <input
      key="amount"
      {...number}
      id={at === 0 ? props.name : undefined}
      name={amountField(props.name)}
      value={amount}
      aria-label={`${amountHeading}: ${name}`}
    />,
    <input
      key="order"
      {...number}
      name={orderField(props.name)}
      value={at + 1}
      aria-label={`${orderHeading}: ${name}`}
    />,
  ]);
  return (
    <Group {...props}>
      <Table label={props.label} columns={control.headings} numbersFrom={1} rows={rows} />
    </Group>
  );
}
