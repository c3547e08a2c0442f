import { expectedOf, type Unit } from "../../../shared/kinds/apportionment/expected.ts";
import type { ResultTable } from "../../../shared/kinds/kind.ts";
import type { Entrant } from "../../../shared/kinds/ranking/rules.ts";
import type { Problem } from "../../../shared/kinds/registry.ts";
import { formatDecimal, shareAt } from "../../../shared/lottery/fraction.ts";
import type { DrawReport } from "../../check/report.ts";

/** What stands where there is no result to show. */

export function drawsTable(draws: readonly DrawReport[]): ResultTable {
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

/** The figures that an announcement fixes; null for a kind that has no table here. */
export function problemTable(problem: Problem): ResultTable | null {
  if (problem.kind === "ranking") {
    return {
      columns: ["identifier", "tier", "weight"],
      nameColumn: 0,
      length: problem.entrants.length,
      row(index) {
        const { name, tier, weight } = problem.entrants[index] as Entrant;
        return [name, tier, weight];
      },
    };
  }
  if (problem.kind !== "apportionment") return null;
  const expected = expectedOf(problem);
  return {
    columns: ["name", "population", "minimum", "expected seats"],
    nameColumn: 0,
    length: problem.units.length,
    row(index) {
      const { name, population, minimum } = problem.units[index] as Unit;
      return [name, population, minimum, formatDecimal(shareAt(expected, index), 4)];
    },
  };
}
