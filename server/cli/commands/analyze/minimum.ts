import { parse } from "node:path";
import type { Command } from "commander";
import { RULES, type Rule } from "../../../../shared/kinds/apportionment/expected.ts";
import { counted } from "../../../../shared/text.ts";
import { type Cell, rowsFrom, type Table } from "../../../../verifier/kinds/view.ts";
import { isLess, parseExact } from "../../../analysis/exact.ts";
import { analyzeMinimum, type MinimumReport, type RuleCost } from "../../../analysis/minimum.ts";
import { LAUNCHER, next } from "../../command.ts";
import { tableLines } from "../../table.ts";
import {
  type AnalysisOptions,
  decimal,
  defineAnalysis,
  EXPORTED,
  listed,
  loadApportionment,
  mainLines,
  percent,
  SHOWN,
  show,
  tableOf,
} from "./common.ts";

function unitTable({ units, rules }: MinimumReport, places: number): Table {
  const columns = ["name", "quota", "new quota", ...RULES, ...RULES.map((rule) => `pays ${rule}`)];
  return tableOf(columns, units, ({ name, quota, newQuota }, index) => [
    name,
    decimal(quota, places),
    decimal(newQuota, places),
    ...RULES.map((rule) => decimal(rules[rule]?.expected[index], places)),
    ...RULES.map((rule) => decimal(rules[rule]?.pays[index], places)),
  ]);
}

function boundText({ bound, boundIsExact }: Pick<RuleCost, "bound" | "boundIsExact">): string {
  if (boundIsExact) return bound === "0/1" ? "none" : `exactly ${percent(bound)}`;
  const { numerator, denominator } = parseExact(bound);
  return numerator < denominator ? `at most ${percent(bound)}` : `up to 100% (the bound is ${decimal(bound)})`;
}

function ruleRow({ units, rules }: MinimumReport, rule: Rule): Cell[] {
  const cost = rules[rule];
  if (!cost) return [rule, "", "cannot be met", ""];
  const payers = cost.pays.filter((paid) => paid !== "0/1");
  const most = payers.reduce(
    (largest, paid) => (isLess(parseExact(largest), parseExact(paid)) ? paid : largest),
    "0/1",
  );
  const names = units.filter((_, index) => cost.pays[index] === most).map(({ name }) => name);
  return [rule, payers.length, `${listed(names, 3)}: ${decimal(most)}`, boundText(cost)];
}

function roundLines({ rounds }: MinimumReport): string[] {
  return rounds.flatMap(({ seats, units, gamma, pinned }, at) => {
    const head = `Round ${at + 1}: ${counted(seats, "seat")} for ${counted(units, "unit")}, γ = ${decimal(gamma, 6)}.`;
    if (pinned.length === 0) return [`${head} Nobody falls below lower quota.`];
    const table = tableOf(["name", "quota", "γ × quota", "pinned at"], pinned, (unit) => [
      unit.name,
      decimal(unit.quota),
      decimal(unit.newQuota),
      unit.lowerQuota,
    ]);
    const end =
      at === rounds.length - 1 ? ["That takes more seats than are left: only the rule equal can be met."] : [];
    return [`${head} Below lower quota:`, ...tableLines(table).map((line) => `  ${line}`), ...end];
  });
}

function lines(report: MinimumReport): string[] {
  const { seats, small, units, cost, gamma } = report;
  const head = `${counted(seats, "seat")} among ${counted(units.length, "unit")}`;
  if (small.length === 0)
    return [head, "", "No quota is below its minimum. Nobody pays, and the three rules are the same."];
  const smallTable = tableOf(["name", "quota", "minimum"], small, (unit) => [
    unit.name,
    decimal(unit.quota),
    unit.minimum,
  ]);
  const rules = RULES.map((rule) => ruleRow(report, rule));
  return [
    head,
    "",
    `${counted(small.length, "small state")}, with a quota below the minimum:`,
    ...tableLines(smallTable),
    `That costs the others ${decimal(cost)} seats. Shared equally per head, it makes each new quota`,
    `Q = γ × quota, with γ = ${decimal(gamma, 6)}.`,
    `Risk that a draw on Q leaves anybody below lower quota (Grimmett's bound 4.4): ${boundText(report)}.`,
    "",
    "The rule keep-quota pins such units at their lower quota, and shares the rest again.",
    ...roundLines(report),
    "",
    "Expected seats under each rule, and what each unit pays (its quota less its expected seats):",
    ...mainLines(unitTable(report, SHOWN)),
    "",
    ...tableLines(rowsFrom(["rule", "units that pay", "pays most", "risk of anybody below lower quota"], rules)),
  ];
}

type FileReport = MinimumReport & { file: string };

/** The paper's Table 1. On a terminal a file is named once, and by its bare name if that tells it from the rest. */
function tableOne(reports: readonly FileReport[], isCsv: boolean): Table {
  const places = isCsv ? EXPORTED : SHOWN;
  const isBare = !isCsv && new Set(reports.map(({ file }) => parse(file).name)).size === reports.length;
  const rows = reports.flatMap(({ file, small, belowQuota }): Cell[][] => {
    const head = [isBare ? parse(file).name : file, small.length];
    if (belowQuota.length === 0) return [[...head, isCsv ? "" : "none", "", ""]];
    return belowQuota.map(({ name, quota, newQuota }, at) => [
      ...(isCsv || at === 0 ? head : ["", ""]),
      name,
      decimal(quota, places),
      decimal(newQuota, places),
    ]);
  });
  return tableOf(["file", "small states", "below lower quota", "quota", "new quota"], rows, (row) => row);
}

export function addMinimum(analyze: Command): void {
  const command = defineAnalysis(
    analyze,
    ["apportionment"],
    "minimum <files...>",
    "what the minimums cost, and who pays under each rule; for several files, Grimmett's Table 1",
    "allot analyze minimum states.csv --seats 435 --minimum 1",
    "allot analyze minimum 1920.csv 1930.csv 1940.csv --seats 435 --minimum 1",
  );
  command.action(async (files: [string, ...string[]]) => {
    const options = command.optsWithGlobals<AnalysisOptions>();
    if (files.length === 1) {
      const report = analyzeMinimum(await loadApportionment(files[0], options));
      await show(options, { json: report, csv: () => unitTable(report, EXPORTED), lines: () => lines(report) });
      return next(`choose a rule, and see everybody's chances with ${LAUNCHER}allot preview FILE OPTIONS --rule RULE`);
    }
    const reports: FileReport[] = [];
    for (const file of files) reports.push({ file, ...analyzeMinimum(await loadApportionment(file, options, true)) });
    await show(options, {
      json: { files: reports },
      csv: () => tableOne(reports, true),
      lines: () => mainLines(tableOne(reports, false)),
    });
    next("give one of these files alone to see its rounds of pinning, and who pays under each rule.");
  });
}
