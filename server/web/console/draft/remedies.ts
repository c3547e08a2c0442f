import { quote } from "../../../../shared/text.ts";
import { nameOfColumn } from "../../../kinds/form.ts";
import { optionsOfKind } from "../../../kinds/options.ts";
import { settingsIn, type Words } from "../../../phrase.ts";
import type { Column } from "../../../tables/reading.ts";
import type { Choice } from "../../../tables/table-error.ts";
import { labelOf } from "../words.ts";
import type { Draft } from "./store.ts";

/**
 * The settings that a message advises and one press can make: a switch, one of an option's listed values, or one of
 * the file's `columns`. Any other value may be only an example.
 */
export function remediesIn(words: Words, { kind, values }: Draft, columns: readonly Column[] = []): Choice[] {
  const specs = optionsOfKind(kind);
  const choices = settingsIn(words).flatMap(({ option, value }): Choice[] => {
    const [spec, label] = [specs[option], labelOf(option, kind)];
    if (spec?.type === "switch") return values[option] ? [] : [{ option, value: true, label }];
    const choice = spec?.choices?.find((each) => each.value === value && each.value !== values[option]);
    if (choice) return [{ option, value: choice.value, label: `${label}: ${choice.label}` }];
    const column = spec?.type === "column" && columns.find(({ letter }) => letter === value);
    if (!column) return [];
    const name = column.heading ? quote(column.heading) : `column ${column.letter}`;
    return [{ option, value: nameOfColumn({ columns }, column), label: `Use ${name} for “${label}”` }];
  });
  return [...new Map(choices.map((choice) => [choice.label, choice])).values()];
}
