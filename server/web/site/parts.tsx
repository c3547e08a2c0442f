import { type ComponentChildren, Fragment, type VNode } from "preact";
import { Layout, renderPage } from "./layout.tsx";
import type { Site } from "./resource.ts";

/** The small pieces that pages are made of. */

const MONTHS = "January February March April May June July August September October November December".split(" ");

/** `2026-12-21T09:30:00Z` as "21 December 2026". */
export function dateInWords(time: string): string {
  return `${Number(time.slice(8, 10))} ${MONTHS[Number(time.slice(5, 7)) - 1]} ${time.slice(0, 4)}`;
}

export function Time({ at }: { at: string }): VNode {
  return <time datetime={at}>{`${dateInWords(at)}, ${at.slice(11, 19)}\u00a0UTC`}</time>;
}

/** "A, B and C". */
export function listed(names: readonly string[]): string {
  return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
}

export function range(start: number, end: number): number[] {
  return Array.from({ length: Math.max(0, end - start) }, (_, at) => start + at);
}

export type Fact = readonly [label: string, value: ComponentChildren];

/** A fact with no value is left out. */
export function Facts({ facts }: { facts: readonly Fact[] }): VNode {
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => value)
        .map(([label, value]) => (
          <Fragment key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}

interface TableProps {
  readonly label: string;
  /** Each column's heading. One that starts with # is over numbers. */
  readonly columns: readonly string[];
  /** A row of headings above those. */
  readonly above?: ComponentChildren;
  readonly children: ComponentChildren;
}

/** On a narrow screen it scrolls by itself, by keyboard too, and the page does not. */
export function Table({ label, columns, above, children }: TableProps): VNode {
  return (
    <section class="scroll" tabindex={0} aria-label={label}>
      <table>
        <thead>
          {above}
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col" class={column.startsWith("#") ? "number" : undefined}>
                {column.replace(/^#/, "")}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </section>
  );
}

export function Numbers({ cells }: { cells: readonly ComponentChildren[] }): VNode {
  return (
    <>
      {cells.map((cell, column) => (
        <td key={column} class="number">
          {cell}
        </td>
      ))}
    </>
  );
}

/** A plain file server sends no policy, so the page carries its own. */
const POLICY =
  "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; connect-src 'self'; " +
  "form-action 'self'; base-uri 'none'";

export function publicPage({ ledger }: Site, title: string, root: string, content: ComponentChildren): string {
  const head = (
    <>
      <meta http-equiv="Content-Security-Policy" content={POLICY} />
      <link rel="stylesheet" href={`${root}assets/record.css`} />
      <script type="module" src={`${root}assets/site.js`} />
    </>
  );
  return renderPage(
    <Layout title={title} origin={ledger.key.name} root={root} head={head}>
      {content}
    </Layout>,
  );
}
