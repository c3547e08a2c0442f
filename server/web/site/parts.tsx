import { type ComponentChildren, Fragment, type VNode } from "preact";

/** The small pieces that pages are made of. */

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
