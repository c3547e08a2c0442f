import type { Command } from "commander";
import type { Unit } from "../../../../shared/kinds/apportionment/expected.ts";
import { counted, grouped } from "../../../../shared/text.ts";
import { viewOf } from "../../../../verifier/kinds/registry.ts";
import { pathText } from "../../../../verifier/kinds/shares/odds.ts";
import { rowsFrom, type Table } from "../../../../verifier/kinds/view.ts";
import { METHOD_NAMES, type Method } from "../../../analysis/fixed.ts";
import {
  compareMethods,
  type MethodAnalysis,
  type MethodsReport,
  type QuotaViolation,
} from "../../../analysis/methods.ts";
import { maximumOf, type SeatsProblem, unbounded } from "../../../analysis/seats-problem.ts";
import { LAUNCHER, next } from "../../command.ts";
import { tableLines } from "../../table.ts";
import {
  type AnalysisOptions,
  addMethodOption,
  decimal,
  defineAnalysis,
  EXPORTED,
  listed,
  loadSeats,
  mainLines,
  show,
  tableOf,
} from "./common.ts";

function methodsIn(report: MethodsReport): { method: Method; result: MethodAnalysis; tied: Map<string, number> }[] {
  return (Object.entries(report.methods) as [Method, MethodAnalysis][]).map(([method, result]) => {
    // For each tied unit, the contested seats that are counted in its `seats`.
    const held = result.ties.flatMap(({ units, seats }) =>
      units.map((name, at) => [name, Number(at < seats)] as const),
    );
    return { method, result, tied: new Map(held) };
  });
}

function csvTable(problem: SeatsProblem, report: MethodsReport): Table {
  const { units } = unbounded(problem);
  const hasMaximums = problem.kind === "shares";
  const methods = methodsIn(report);
  const columns = [
    "name",
    "population",
    "minimum",
    ...(hasMaximums ? ["maximum"] : []),
    "quota",
    "expected",
    ...Object.keys(report.methods),
    "tied under",
  ];
  return tableOf(columns, report.units, ({ name, quota, expected }, index) => [
    name,
    (units[index] as Unit).population,
    (units[index] as Unit).minimum,
    ...(hasMaximums ? [maximumOf(problem, index) ?? ""] : []),
    decimal(quota, EXPORTED),
    decimal(expected, EXPORTED),
    ...methods.map(({ result }) => result.seats[index] as number),
    methods.flatMap(({ method, tied }) => (tied.has(name) ? [method] : [])).join(" "),
  ]);
}

function biasText(bias: number | null): string {
  if (bias === null) return "";
  return `${bias > 0 ? "+" : bias < 0 ? "−" : ""}${Math.abs(100 * bias).toFixed(2)}%`;
}

const CAUSES = { method: "", minimum: "its minimum", tie: "only if the tie falls so" };

function groupLines(report: MethodsReport): string[] {
  const methods = methodsIn(report);
  if (!methods[0]?.result.groupViolations) return [];
  const rows = methods.flatMap(({ method, result: { groupViolations = [] } }) =>
    groupViolations.map(({ path, expected, seats, side }) => [
      METHOD_NAMES[method][0],
      pathText(path),
      decimal(expected),
      seats,
      side,
    ]),
  );
  if (rows.length === 0) return ["", "Every method happens to keep every group within its quota here."];
  const table = rowsFrom(["method", "group", "lottery", "seats", "side"], rows);
  return ["", "The lottery keeps every group within its quota. These fixed methods do not:", ...tableLines(table)];
}

function lines(problem: SeatsProblem, report: MethodsReport): string[] {
  const methods = methodsIn(report);
  const { units } = unbounded(problem);
  const isShares = problem.kind === "shares";
  const titles = methods.map(({ method }) => METHOD_NAMES[method][0]);
  const seats = tableOf(["name", "population", "quota", "lottery", ...titles], report.units, (unit, index) => [
    unit.name,
    (units[index] as Unit).population,
    decimal(unit.quota),
    decimal(unit.expected),
    ...methods.map(({ result, tied }) => {
      const sure = (result.seats[index] as number) - (tied.get(unit.name) ?? 0);
      return tied.has(unit.name) ? `${grouped(sure)} or ${grouped(sure + 1)}` : sure;
    }),
  ]);
  const ties = methods.flatMap(({ result }, at) =>
    result.ties.map(
      (tie) => `Tie under ${titles[at]}: ${listed(tie.units)} are tied for ${counted(tie.seats, "seat")}.`,
    ),
  );
  const count = (violations: readonly QuotaViolation[], side: string): number =>
    violations.filter((violation) => violation.side === side).length;
  const summary = rowsFrom(
    ["method", "also called", "below quota", "above quota", "bias to the small"],
    [
      ...methods.map(({ method, result: { violations, bias } }) => [
        ...METHOD_NAMES[method].slice(0, 2),
        count(violations, "below"),
        count(violations, "above"),
        biasText(bias),
      ]),
      ["lottery", "on average", "", "", biasText(report.lottery.bias)],
    ],
  );
  const quotas = new Map(report.units.map(({ name, quota, expected }) => [name, isShares ? expected : quota]));
  const violations = methods.flatMap(({ result }, at) =>
    result.violations.map((each) => ({ ...each, title: titles[at] as string })),
  );
  const violationTable = tableOf(
    ["method", "name", isShares ? "lottery" : "quota", "seats", "side", ""],
    violations,
    (each) => [each.title, each.name, decimal(quotas.get(each.name)), each.seats, each.side, CAUSES[each.cause]],
  );
  return [
    viewOf(problem).summary(problem),
    "",
    ...mainLines(seats),
    report.lottery.feasible
      ? "The lottery's column holds expected seats: the average over all possible draws."
      : "The minimums and lower quotas exceed the house: every method violates quota, and the lottery needs --rule equal.",
    ...(ties.length > 0 ? ["", ...ties, "A fixed method does not settle a tie: the law must."] : []),
    "",
    ...tableLines(summary),
    "Bias: how many more seats per head the smallest third of the units get than the largest third.",
    `Units with no people, or a quota below their minimum${isShares ? " or above their maximum" : ""}, are left out of it.`,
    "",
    ...(isShares
      ? ["Every method keeps the minimums and maximums, so below, a quota is the lottery's expected seats."]
      : []),
    ...(violations.length > 0
      ? ["Quota violations:", ...tableLines(violationTable)]
      : ["No method violates quota here."]),
    ...groupLines(report),
  ];
}

export function addMethods(analyze: Command): void {
  const command = defineAnalysis(
    analyze,
    ["apportionment", "shares"],
    "methods <file>",
    "the seats under Adams, Dean, Hill, Webster, Jefferson and Hamilton, beside the lottery's",
    "allot analyze methods states.csv --seats 435 --minimum 1",
    "allot analyze methods votes.csv --seats 120 --method dhondt --csv",
    "allot analyze methods countries.csv --seats 720 --minimum 6 --maximum 96",
  );
  addMethodOption(command).action(async (file: string) => {
    const options = command.optsWithGlobals<AnalysisOptions & { method?: string[] }>();
    const problem = await loadSeats(file, options);
    const report = compareMethods(problem, options.method);
    await show(options, { json: report, csv: () => csvTable(problem, report), lines: () => lines(problem, report) });
    const [other, use] =
      problem.kind === "shares"
        ? ["fairness", "tests the lottery itself"]
        : ["paradoxes", "shows where these methods misbehave"];
    next(`${LAUNCHER}allot analyze ${other}, with the same file and options, ${use}.`);
  });
}
