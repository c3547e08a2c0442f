import { readFileSync, writeFileSync } from "node:fs";
import { here, type Table } from "./measure.ts";

/** `npm run bench -- --write`: puts measured tables into docs/performance.md. */

const PATH = here("../../docs/performance.md");

/** The page gives figures only. Whether a target is met is for whoever runs the benchmark. */
function markdownOf({ columns, rows }: Table): string {
  const line = (cells: string[]) =>
    `| ${cells.filter((_, at) => columns[at] !== "target").join(" | ")} |\n`.replaceAll(" (missed)", "");
  const width = columns.filter((column) => column !== "target").length;
  return `${line(columns)}|${"---|".repeat(width)}\n${rows.map(line).join("")}`;
}

/** Replaces the table in the section that has this table's title, or adds it at the section's end. */
export function writeTable(table: Table): void {
  const sections = readFileSync(PATH, "utf8").split(/^(?=#+ )/m);
  const at = sections.findIndex((section) => section.replace(/^#+ /, "").startsWith(`${table.title}\n`));
  if (at < 0) throw new Error(`docs/performance.md has no section "${table.title}". Add one that gives the method.`);
  const old = /(^\|.*\n)+/m;
  sections[at] = old.test(sections[at])
    ? sections[at].replace(old, () => markdownOf(table))
    : `${sections[at].trimEnd()}\n\n${markdownOf(table)}${at < sections.length - 1 ? "\n" : ""}`;
  writeFileSync(PATH, sections.join(""));
}
