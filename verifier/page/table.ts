import { grouped } from "../../shared/text.ts";
import type { Background } from "./background.ts";
import { button, type Child, element } from "./dom.ts";
import type { TableHead } from "./worker/tasks.ts";

const PAGE = 100;
const FIGURE = /^[\d.,%/ ]*$/;

/** The worker's table, a page at a time. `named` may make more of a row's name than its text. */
export async function pagedTable(
  background: Background,
  { columns, nameColumn, length }: TableHead,
  label: string,
  named: (name: string) => Child = (name) => name,
): Promise<HTMLElement> {
  const first = await background.ask("rows", 0, PAGE);
  const isFigure = (column: number): boolean =>
    column !== nameColumn && first.every((row) => FIGURE.test(`${row[column]}`));
  const kinds = columns.map((_, column) => ({ class: isFigure(column) ? "figure" : "words" }));
  const cell = (value: string | number, column: number): HTMLElement =>
    column === nameColumn
      ? element("th", { scope: "row", dir: "auto", class: "words" }, [named(`${value}`)])
      : element("td", kinds[column], [typeof value === "number" ? grouped(value) : value]);
  const heads = columns.map((column, index) => element("th", { scope: "col", ...kinds[index] }, [column]));
  const body = element("tbody");
  const place = element("span", { "aria-live": "polite" });

  let start = 0;
  async function turnTo(wanted: number): Promise<void> {
    if (wanted < 0 || wanted >= length) return;
    start = wanted;
    const rows = await background.ask("rows", wanted, PAGE);
    body.replaceChildren(...rows.map((row) => element("tr", {}, row.map(cell))));
    place.textContent = `Rows ${grouped(wanted + 1)} to ${grouped(wanted + rows.length)} of ${grouped(length)}`;
    // A button that is truly disabled would drop the keyboard's focus.
    previous.setAttribute("aria-disabled", `${wanted === 0}`);
    next.setAttribute("aria-disabled", `${wanted + PAGE >= length}`);
  }
  const previous = button("Previous rows", () => turnTo(start - PAGE));
  const next = button("Next rows", () => turnTo(start + PAGE));
  await turnTo(0);

  const table = element("table", { "aria-label": label }, [element("thead", {}, [element("tr", {}, heads)]), body]);
  return element("div", {}, [
    ...(length > PAGE ? [element("p", { class: "row" }, [previous, next, place])] : []),
    element("div", { class: "scroll", role: "group", tabindex: "0", "aria-label": `${label}, scrollable` }, [table]),
  ]);
}
