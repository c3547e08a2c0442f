import type { Member } from "../../../shared/kinds/panel/problem.ts";
import { counted, grouped, quote } from "../../../shared/text.ts";
import { phrase, setting } from "../../phrase.ts";
import { columnOf, type NamedRow, type Table } from "../../tables/form.ts";
import type { HeadedColumn } from "../../tables/layout.ts";
import { nameKey } from "../../tables/names.ts";
import { stop } from "../../tables/table-error.ts";
import { textOf } from "../../tables/values.ts";
import type { FlexibleCategory } from "./quotas.ts";
import { SEATED_COLUMN } from "./volunteers.ts";

/** A draw of replacements: what is left of a panel once some people have their seats. */

/** The volunteers, with the row of each, and what they are drawn for. */
export interface Request {
  readonly categories: readonly FlexibleCategory[];
  readonly members: Member[];
  readonly rows: readonly NamedRow[];
  readonly size: number;
}

/** `condition` is COLUMN=VALUE. The people in such rows leave the pool, and so does everybody who lives with them. */
export function withoutSeated(table: Table, whole: Request, condition: string): Request {
  const { findings } = table;
  const column = columnOf(table, SEATED_COLUMN.role) as HeadedColumn;
  const wanted = nameKey(condition.slice(condition.indexOf("=") + 1));
  const isSeated = whole.rows.map((row) => nameKey(textOf(table, row, column)) === wanted);
  const seated = whole.members.filter((_, at) => isSeated[at]);
  const option = setting("seated", quote(condition));
  if (seated.length === 0) stop("nobody-seated", phrase`No row meets ${option}.`, { option: "seated" });
  if (seated.length >= whole.size) {
    const cause = phrase`By ${option}, ${counted(seated.length, "person has", "people have")} a seat on a panel of ${whole.size}, so none is left to draw.`;
    stop("no-seat-left", cause, {
      remedy: phrase`Leave out those who declined, with ${setting("exclude")}.`,
      option: "seated",
    });
  }

  const categories = whole.categories.map(({ name: category, values }, at) => ({
    name: category,
    values: values.map(({ name, minimum, maximum, flex }) => {
      const taken = seated.filter((member) => member.values[at] === name).length;
      if (taken > maximum) {
        const cause = `${counted(taken, "person", "people")} with ${quote(name)} for ${quote(category)} already have a seat, and the maximum is ${maximum}.`;
        findings.fault({ code: "bad-quota", cause, remedy: "Raise that maximum.", option: "quotas" });
      }
      const less = (seats: number): number => Math.max(0, seats - taken);
      const flexLeft = flex && { least: less(flex.least), most: less(flex.most) };
      return { name, minimum: less(minimum), maximum: less(maximum), flex: flexLeft };
    }),
  }));

  const housed = new Set(seated.flatMap(({ household }) => household ?? []));
  const stays = whole.members.map(({ household }, at) => {
    const { index, name } = whole.rows[at] as NamedRow;
    if (isSeated[at]) findings.leaveOut("as they already have a seat", index + 1, name);
    else if (household !== null && housed.has(household)) {
      findings.leaveOut("as somebody at their address has a seat", index + 1, name);
    } else return true;
    return false;
  });
  const size = whole.size - seated.length;
  findings.notice(
    "seated",
    `Of the ${grouped(whole.size)} seats, ${grouped(seated.length)} ${seated.length === 1 ? "is" : "are"} taken. This draw is for the other ${grouped(size)}, with what is left of each quota.`,
  );
  const [members, rows] = [whole.members.filter((_, at) => stays[at]), whole.rows.filter((_, at) => stays[at])];
  return { categories, members, rows, size };
}
