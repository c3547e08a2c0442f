import { type Control, columnNamed } from "../../../kinds/form.ts";
import { optionsOfKind } from "../../../kinds/options.ts";
import { formOf } from "../../../kinds/registry.ts";
import type { Peek } from "../../../tables/peek.ts";
import { allOf, type Form } from "../form.ts";
import type { Values } from "../parts.tsx";
import { amountField, asOffered, orderField } from "./controls.tsx";
import { linesOf } from "./options.ts";
import type { Draft } from "./store.ts";

/** From what a form sends to a draft's fields. */

/** A field's controls may send several values, each with an amount and a place in the order. */
function textFor(form: Form, name: string, control: Control | undefined): string {
  const [things, amounts, order] = [allOf(form, name), allOf(form, amountField(name)), allOf(form, orderField(name))];
  if (amounts.length === 0) return things.filter((thing) => thing !== "").join("\n");
  const separator = (control?.type === "list" && control.amount?.separator) || "=";
  return things
    .map((thing, at) => ({ thing, amount: amounts[at]?.trim() ?? "", place: Number(order[at]) || at + 1 }))
    .filter(({ thing, amount }) => thing !== "" && (amount !== "" || control?.type === "list"))
    .sort((one, other) => one.place - other.place)
    .map(({ thing, amount }) => thing + separator + amount)
    .join("\n");
}

export function typedIn(form: Form, { kind }: Draft, names: readonly string[]): Values {
  return Object.fromEntries(names.map((name) => [name, textFor(form, name, formOf(kind).controls?.[name])]));
}

/** Writes a form's answers into the fields that they are about, where they can be changed. */
export function withAnswers({ kind, values }: Draft, { fields }: Form, peek: Peek | null): Values {
  const specs = optionsOfKind(kind);
  const changed = { ...values };
  for (const [name, answer] of fields) {
    const [, option = "", sign, value = ""] = /^(\w+)([:=])(.*)$/s.exec(answer) ?? [];
    const spec = name.startsWith("answer-") && Object.hasOwn(specs, option) ? specs[option] : undefined;
    if (!spec) continue;
    // The question may have been about a column that the file does not have, which the answer then replaces.
    const isSound = (line: string): boolean =>
      spec.type !== "column" || !peek || columnNamed(peek, spec.columnIn?.(line) ?? line) !== undefined;
    const kept = spec.isRepeated && sign === ":" ? linesOf(changed[option]).filter(isSound) : [];
    changed[option] = [...new Set([...kept, value])].join("\n");
  }
  return changed;
}

/** The fields of amounts whose names came from other columns than are now chosen, and so must be asked for again. */
export function outdatedAmounts(before: Draft, after: Draft, peek: Peek | null): string[] {
  const columnsIn = ({ values }: Draft, options: readonly string[]): string =>
    options
      .flatMap((option) => linesOf(values[option]).map((name) => (peek ? asOffered(peek, name) : name)))
      .join("\n");
  return Object.entries(formOf(after.kind).controls ?? {}).flatMap(([name, control]) =>
    control.type === "amounts" &&
    !after.tables[name] &&
    columnsIn(before, control.from) !== columnsIn(after, control.from)
      ? [name]
      : [],
  );
}
