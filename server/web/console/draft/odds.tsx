import type { VNode } from "preact";
import { grouped } from "../../../../shared/text.ts";
import type { Cell, Table as Rows, Section } from "../../../../verifier/kinds/view.ts";
import { Notice, Table } from "../parts.tsx";
import { asHeading } from "../words.ts";

/** Lays out what a kind says of its problem. */

const PAGE_ROWS = 100;

interface PagedProps {
  readonly label: string;
  readonly rows: Rows;
  readonly page: number;
  /** The address of a page, less its number. */
  readonly href: string;
}

const isFigure = (cell: Cell): boolean =>
  typeof cell !== "string" || /^((about |over |under )?[<>]?[\d.,]+%?|)$/.test(cell);

export function Paged({ label, rows, page: asked, href }: PagedProps): VNode {
  const pages = Math.max(1, Math.ceil(rows.length / PAGE_ROWS));
  const page = Math.min(asked, pages);
  const [start, end] = [(page - 1) * PAGE_ROWS, Math.min(rows.length, page * PAGE_ROWS)];
  const shown = Array.from({ length: end - start }, (_, at) => rows.row(start + at));
  const links = Object.entries({ First: 1, Previous: page - 1, Next: page + 1, Last: pages });
  return (
    <>
      {pages > 1 && (
        <nav class="actions" aria-label={`Pages of ${label}`}>
          <span>{`Rows ${grouped(start + 1)} to ${grouped(end)} of ${grouped(rows.length)}`}</span>
          {links
            .filter(([, to]) => to >= 1 && to <= pages && to !== page)
            .map(([name, to]) => (
              <a key={name} href={`${href}${to}#rows`}>
                {name}
              </a>
            ))}
        </nav>
      )}
      <Table
        label={label}
        columns={rows.columns.map((column) => asHeading(column) || "Note")}
        isNumber={(column) => column !== rows.nameColumn && shown.every((cells) => isFigure(cells[column] ?? ""))}
        rows={shown.map((cells) => cells.map((cell) => (typeof cell === "string" ? cell : grouped(cell))))}
      />
    </>
  );
}

function Part({ section, number, page }: { section: Section; number: number; page: number }): VNode {
  const { text, table, note, isWarning } = section;
  return (
    <>
      {text && (isWarning ? <Notice tone="warning">{text}</Notice> : <p>{text}</p>)}
      {table && <Paged label={`Chances, part ${number}`} rows={table} page={page} href="check?page=" />}
      {note && <p>{note}</p>}
    </>
  );
}

/** Warnings come first, so that no long table hides them. With `mostRows`, a longer table is only linked to. */
export function Odds(props: { sections: readonly Section[]; page?: number; mostRows?: number }): VNode {
  const { sections, page = 1, mostRows = Number.POSITIVE_INFINITY } = props;
  const isLong = ({ table }: Section): boolean => table !== undefined && table.length > mostRows;
  const ordered = sections.toSorted((one, other) => Number(other.isWarning ?? 0) - Number(one.isWarning ?? 0));
  return (
    <>
      {ordered.map((section, at) => (
        <Part
          key={at}
          section={isLong(section) ? { ...section, table: undefined } : section}
          number={at + 1}
          page={page}
        />
      ))}
      {sections.some(isLong) && (
        <p>
          <a href="check#rows">See the whole table of chances</a>
        </p>
      )}
    </>
  );
}

export function Sentences({ sentences }: { sentences: readonly string[] }): VNode {
  return (
    <ul>
      {sentences.map((sentence) => (
        <li key={sentence}>{sentence}</li>
      ))}
    </ul>
  );
}
