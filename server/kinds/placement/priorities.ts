import { listed, quote } from "../../../shared/text.ts";
import { joined, phrase, setting } from "../../phrase.ts";
import { handleOf } from "../../tables/columns.ts";
import { columnOf, type NamedRow, type Table } from "../../tables/form.ts";
import type { HeadedColumn } from "../../tables/layout.ts";
import { given } from "../../tables/options.ts";
import { columnLabel } from "../../tables/reading.ts";
import { stop } from "../../tables/table-error.ts";
import { readNumbers, rowsOf, textOf } from "../../tables/values.ts";
import { TIERS } from "../ranking/columns.ts";
import { isYesNo } from "./columns.ts";
import { readGroups, refuseUnmet, requireUsableNames } from "./groups.ts";
import { parseCondition } from "./option-values.ts";
import type { PlacementOptions } from "./options.ts";
import type { Offer } from "./places.ts";
import { THE_REST } from "./privacy.ts";
import type { Wish } from "./wishes.ts";

/** Who goes first: from named priorities, or from a column of numbered tiers. */

export interface Priorities {
  /** For tiers 1, 2 and so on. Numbered tiers have none. */
  readonly names: readonly string[];
  /** The worst tier that there is. */
  readonly last: number;
  tierOf(wish: Wish): number;
}

/** Stops with one fault for a column of tiers that holds words, where each row would otherwise get its own. */
function refuseWordedTiers(table: Table, rows: readonly NamedRow[], column: HeadedColumn): void {
  const values = [...new Set(rows.slice(0, 1_000).map((row) => textOf(table, row, column)))].filter(Boolean);
  if (values.length === 0 || !values.every((value) => /\p{L}/u.test(value))) return;
  const handle = column.heading || handleOf(column, table.layout.columns);
  const settings = isYesNo(values) ? [handle] : values.slice(0, 2).map((value) => `${handle}=${value}`);
  const example = joined(settings.map((value) => setting("priority", quote(value))));
  const cause = `Column ${columnLabel(column)} holds ${listed(values.map(quote), 8)}, which are not numbered tiers.`;
  const choices = [{ option: "priority", value: handle, label: "Those with a yes go first" }];
  stop("worded-tiers", cause, {
    remedy: phrase`Say who goes first, the best first, as in ${example}.`,
    question:
      isYesNo(values) && given(table.options, ["tierColumn"]).length === 0 ? { text: cause, choices } : undefined,
  });
}

/** For a ranking, which has only numbered tiers: says how to give priority to those with a yes. */
export function refuseYesNoTiers(table: Table): void {
  const [column, rows] = [columnOf(table, TIERS.role), rowsOf(table).slice(0, 1_000)];
  if (column && isYesNo(rows.map((row) => textOf(table, row, column)))) refuseWordedTiers(table, rows, column);
}

function numbered(table: Table, rows: readonly NamedRow[], { siblingPriority }: PlacementOptions): Priorities {
  const column = columnOf(table, TIERS.role);
  // With no priorities, brothers and sisters need one to be lifted to.
  if (!column && siblingPriority === 1) return { names: ["Sibling", THE_REST], last: 2, tierOf: () => 2 };
  if (column) refuseWordedTiers(table, rows, column);
  const tiers = readNumbers(table, rows, TIERS);
  const last = tiers.reduce((worst: number, tier) => Math.max(worst, tier ?? 1), 1);
  if (siblingPriority !== undefined && siblingPriority >= last) {
    table.findings.fault({
      code: "lifts-nobody",
      cause: phrase`${setting("siblingPriority", siblingPriority)} would lift nobody, as nobody has a worse tier than ${last}.`,
      remedy: "Give a better one, or leave it out.",
      option: "siblingPriority",
    });
  }
  return { names: [], last, tierOf: ({ at }) => tiers[at] ?? 1 };
}

export function readPriorities(
  table: Table,
  rows: readonly NamedRow[],
  offers: readonly Offer[],
  options: PlacementOptions,
): Priorities {
  const { priority = [], priorityName, siblingPriority } = options;
  if (priority.length === 0) return numbered(table, rows, options);
  const groups = readGroups(table, rows, offers, "priority", priority.map(parseCondition), priorityName);
  for (const [at, group] of groups.entries()) {
    if (group.isMet) continue;
    if (at + 1 !== siblingPriority) refuseUnmet(table, "priority", priority[at] as string, group);
    else {
      const words = `Nobody in column ${columnLabel(group.column)} has the priority ${quote(group.name)}. Only those who are lifted during the draw will have it.`;
      table.findings.warn("matches-nobody", words);
    }
  }
  const names = [...groups.map(({ name }) => name), THE_REST];
  requireUsableNames(table, "priorityName", names);
  return {
    names,
    last: names.length,
    tierOf: (wish) => groups.findIndex((group) => group.has(wish)) + 1 || names.length,
  };
}
