import type { Command } from "commander";
import type { ApportionmentProblem, Unit } from "../../../../shared/kinds/apportionment/expected.ts";
import { counted, grouped } from "../../../../shared/text.ts";
import { apportionmentView } from "../../../../verifier/kinds/apportionment/view.ts";
import { rowsFrom, type Table } from "../../../../verifier/kinds/view.ts";
import { METHOD_NAMES, type Method } from "../../../analysis/fixed.ts";
import {
  compareMethods,
  type MethodAnalysis,
  type MethodsReport,
  type QuotaViolation,
} from "../../../analysis/methods.ts";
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

function csvTable({ units }: ApportionmentProblem, report: MethodsReport): Table {
  const methods = methodsIn(report);
  const columns = ["name", "population", "minimum", "quota", "expected", ...Object.keys(report.methods), "tied under"];
  return tableOf(columns, report.units, ({ name, quota, expected }, index) => [
    name,
    (units[index] as Unit).population,
    (units[index] as Unit).minimum,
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

function lines(problem: ApportionmentProblem, report: MethodsReport): string[] {
  const methods = methodsIn(report);
  const titles = methods.map(({ method }) => METHOD_NAMES[method][0]);
  const seats = tableOf(["name", "population", "quota", "lottery", ...titles], report.units, (unit, index) => [
    unit.name,
    (problem.units[index] as Unit).population,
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
  const quotas = new Map(report.units.map(({ name, quota }) => [name, quota]));
  const violations = methods.flatMap(({ result }, at) =>
    result.violations.map((each) => ({ ...each, title: titles[at] as string })),
  );
  const violationTable = tableOf(["method", "name", "quota", "seats", "side", ""], violations, (each) => [
    each.title,
    each.name,
    decimal(quotas.get(each.name)),
    each.seats,
    each.side,
    CAUSES[each.cause],
  ]);
  return [
    apportionmentView.summary(problem),
    "",
    ...mainLines(seats),
    report.lottery.feasible
      ? "The lottery's column holds expected seats: the average over all possible draws."
      : "The minimums and lower quotas exceed the house: every method violates quota, and the lottery needs --rule equal.",
    ...(ties.length > 0 ? ["", ...ties, "A fixed method does not settle a tie: the law must."] : []),
    "",
    ...tableLines(summary),
    "Bias: how many more seats per head the smallest third of the units get than the largest third.",
    "Units with no people, or a quota below their minimum, are left out of it.",
    "",
    ...(violations.length > 0
      ? ["Quota violations:", ...tableLines(violationTable)]
      : ["No method violates quota here."]),
  ];
}

export function addMethods(analyze: Command): void {
  const command = defineAnalysis(
    analyze,
    "methods <file>",
    "the seats under Adams, Dean, Hill, Webster, Jefferson and Hamilton, beside the lottery's",
    "allot analyze methods states.csv --seats 435 --minimum 1",
    "allot analyze methods votes.csv --seats 120 --method dhondt --csv",
  );
  addMethodOption(command).action(async (file: string) => {
    const options = command.optsWithGlobals<AnalysisOptions & { method?: string[] }>();
    const problem = await loadSeats(file, options);
    const report = compareMethods(problem, options.method);
    await show(options, { json: report, csv: () => csvTable(problem, report), lines: () => lines(problem, report) });
    next(`${LAUNCHER}allot analyze paradoxes, with the same file and options, shows where these methods misbehave.`);
  });
}
