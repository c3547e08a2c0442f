import type { DrawReport } from "../../check/report.ts";
import type { NamedTable } from "../../kinds/view.ts";

/** What stands where there is no result to show. */

export function drawsTable(draws: readonly DrawReport[]): NamedTable {
  return {
    columns: ["draw", "title", "status", "drand"],
    nameColumn: 0,
    length: draws.length,
    row(index) {
      const { id, title, status, drand } = draws[index] as DrawReport;
      const vouched = drand?.vouchedBy.length ? `, timing vouched for by ${drand.vouchedBy.join(", ")}` : "";
      return [id, title ?? "", status, drand ? `round ${drand.round} at ${drand.time}${vouched}` : "not used"];
    },
  };
}
