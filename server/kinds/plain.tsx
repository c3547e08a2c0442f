import type { ResultTable } from "../../shared/kinds/kind.ts";
import { kindOf, type Outcome, type Problem } from "../../shared/kinds/registry.ts";
import { range, Table } from "../web/site/parts.tsx";
import type { Account } from "./pages.ts";

const NO_ROWS: ResultTable = { columns: [], nameColumn: 0, length: 0, row: () => [] };

/** For a kind of problem with no account of its own: its table, once it has a result. */
export function plainAccount(problem: Problem, outcome: Outcome | null): Account {
  const table = outcome ? kindOf(problem).table(problem, outcome) : NO_ROWS;
  const names = range(0, table.length).map((row) => `${table.row(row)[table.nameColumn]}`);
  const others = <Cell,>(cells: readonly Cell[]): Cell[] => cells.filter((_, column) => column !== table.nameColumn);
  return {
    noun: "row",
    names,
    lead: `A draw of ${kindOf(problem).summary(problem)}.`,
    table: (rows, places) => (
      <Table label="The result" columns={[table.columns[table.nameColumn] as string, ...others(table.columns)]}>
        {rows.map((row) => (
          <tr key={row} id={places.rowId(row)}>
            <th scope="row">{names[row]}</th>
            {others(table.row(row)).map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </Table>
    ),
    sequence: null,
    method: null,
    certified: {
      title: "Result",
      length: table.length,
      line: (row) => [names[row] as string, others(table.row(row)).join(", ")],
    },
  };
}
