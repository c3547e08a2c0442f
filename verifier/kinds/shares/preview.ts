import type { SharesProblem } from "../../../shared/kinds/shares/expected.ts";
import { formatDecimal, formatFraction, formatPercent } from "../../../shared/lottery/fraction.ts";
import { counted, listed } from "../../../shared/text.ts";
import type { Cell, Odds, Section, Table } from "../view.ts";
import { type GroupShare, heldAt, pathText, promised, type SharesOdds, sharesOdds, type UnitShare } from "./odds.ts";

/** Every unit's chances, who stands at a bound, and what each group is promised. */

const NAMED = 8;

type Column = readonly [heading: string, cell: (unit: UnitShare) => Cell];

function unitTable({ measure }: SharesProblem, odds: SharesOdds): Table {
  const columns: Column[] = [["name", ({ name }) => name]];
  if (odds.levels > 0) columns.push(["group", ({ groups }) => pathText(groups)]);
  if (odds.hasSizes) columns.push([measure, ({ size }) => size]);
  if (odds.isSample) columns.push(["chance of being selected", ({ expected }) => formatPercent(expected, 2)]);
  else {
    columns.push(
      ["minimum", ({ minimum }) => minimum],
      ["maximum", ({ maximum }) => maximum ?? ""],
      ["share", ({ expected }) => formatDecimal(expected, 4)],
      ["sure seats", ({ sure }) => sure],
      ["chance of one more", ({ chance }) => formatPercent(chance)],
    );
  }
  return {
    columns: columns.map(([heading]) => heading),
    nameColumn: 0,
    length: odds.length,
    row(index) {
      const unit = odds.unit(index);
      return columns.map(([, cell]) => cell(unit));
    },
  };
}

/** Who is not left to chance, in a sentence for each reason. */
export function boundSentences(odds: SharesOdds): string[] {
  const named = { minimum: [] as string[], maximum: [] as string[], never: [] as string[] };
  for (let index = 0; index < odds.length; index++) {
    const unit = odds.unit(index);
    const bound = odds.isSample ? (unit.sure > 0n ? "maximum" : null) : heldAt(unit);
    if (unit.expected.numerator === 0n) named.never.push(unit.name);
    else if (bound) named[bound].push(unit.name);
  }
  const noun = odds.isSample ? "candidate" : "unit";
  const sentence = (names: readonly string[], one: string, many: string): string[] =>
    names.length === 0
      ? []
      : [`${counted(names.length, `${noun} ${one}`, `${noun}s ${many}`)}: ${listed(names, NAMED)}.`];
  if (odds.isSample) {
    return [
      ...sentence(named.maximum, "is certain to be selected", "are certain to be selected"),
      ...sentence(named.never, "has no chance of being selected", "have no chance of being selected"),
    ];
  }
  return [
    ...sentence(named.minimum, "is held at its minimum", "are held at their minimum"),
    ...sentence(named.maximum, "is held at its maximum", "are held at their maximum"),
    ...sentence(named.never, "has no chance of a seat", "have no chance of a seat"),
  ];
}

function groupSection({ measure }: SharesProblem, odds: SharesOdds): Section {
  const groups = odds.groups();
  const [count, gets] = odds.isSample ? ["candidates", "will be selected"] : ["units", "seats"];
  const table: Table = {
    columns: ["group", count, ...(odds.hasSizes ? [measure] : []), "share", gets],
    nameColumn: 0,
    length: groups.length,
    row(index) {
      const group = groups[index] as GroupShare;
      const size = odds.hasSizes ? [group.size] : [];
      return [pathText(group.path), group.members.length, ...size, formatDecimal(group.expected, 4), promised(group)];
    },
  };
  return { text: "Whatever is drawn, each group gets its own share, rounded down or up:", table };
}

function oddsJson(odds: SharesOdds): object {
  const units = Array.from({ length: odds.length }, (_, index) => {
    const { name, quota, expected, sure } = odds.unit(index);
    return { name, quota: formatFraction(quota), expected: formatFraction(expected), sure: Number(sure) };
  });
  const groups = odds
    .groups()
    .map(({ path, expected, sure }) => ({ path, expected: formatFraction(expected), sure: Number(sure) }));
  return { units, groups };
}

export function sharesPreview(problem: SharesProblem): Odds {
  const odds = sharesOdds(problem);
  return {
    sections: () => [
      { table: unitTable(problem, odds) },
      ...boundSentences(odds).map((text) => ({ text })),
      ...(odds.levels > 0 ? [groupSection(problem, odds)] : []),
    ],
    json: () => oddsJson(odds),
  };
}
