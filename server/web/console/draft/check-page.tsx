import type { VNode } from "preact";
import type { RankingProblem } from "../../../../shared/kinds/ranking/rules.ts";
import type { Problem } from "../../../../shared/kinds/registry.ts";
import { formatDecimal, formatPercent } from "../../../../shared/lottery/fraction.ts";
import { counted, grouped } from "../../../../shared/text.ts";
import { type ApportionmentOdds, apportionmentOdds } from "../../../../verifier/kinds/apportionment/odds.ts";
import type { Shortfalls } from "../../../../verifier/kinds/apportionment/shortfall.ts";
import { type RankingOdds, rankingOdds } from "../../../../verifier/kinds/ranking/odds.ts";
import { viewOf } from "../../../../verifier/kinds/registry.ts";
import { columnLabel, type Reading } from "../../../tables/reading.ts";
import { Facts } from "../../site/parts.tsx";
import { type Frame, Notice, type Screen, Table } from "../parts.tsx";
import { plain } from "../plain.ts";
import { stepPage } from "./step-page.tsx";
import type { Draft } from "./store.ts";
import type { Table as ReadTable } from "./table.ts";

const PAGE_ROWS = 100;
const LEFT_OUT_SHOWN = 30;

const ROLES: Record<string, string> = {
  name: "Names",
  population: "Populations",
  minimum: "Minimums",
  tier: "Tiers",
  weight: "Tickets",
};

/** The reader's notices, and the rows that will not be in the draw. */
export function Findings({ reading: { notices, leftOut } }: { reading: Reading }): VNode {
  return (
    <>
      {notices.map((notice) => (
        <Notice key={notice} tone="warning">
          {plain(notice)}
        </Notice>
      ))}
      {leftOut.map(({ reason, count, rows }) => (
        <div class="notice" key={reason}>
          <p>
            <strong>{`${counted(count, "row")} left out, ${plain(reason)}`}</strong>
          </p>
          <ul>
            {rows.slice(0, LEFT_OUT_SHOWN).map(({ row, text }) => (
              <li key={row}>{`Row ${row}: ${text}`}</li>
            ))}
            {count > LEFT_OUT_SHOWN && <li>{`and ${grouped(count - LEFT_OUT_SHOWN)} more`}</li>}
          </ul>
        </div>
      ))}
    </>
  );
}

export function totalOf({ problem, reading }: ReadTable): readonly [string, string] {
  return [problem.kind === "ranking" ? "Tickets in all" : "Total population", grouped(BigInt(reading.total))];
}

interface PagedProps {
  readonly label: string;
  readonly columns: readonly string[];
  readonly length: number;
  readonly page: number;
  row(index: number): string[];
}

function Paged({ label, columns, length, page: asked, row }: PagedProps): VNode {
  const pages = Math.ceil(length / PAGE_ROWS);
  const page = Math.min(asked, pages);
  const [start, end] = [(page - 1) * PAGE_ROWS, Math.min(length, page * PAGE_ROWS)];
  const links = { First: 1, Previous: page - 1, Next: page + 1, Last: pages };
  return (
    <>
      {pages > 1 && (
        <nav class="actions" id="rows" aria-label={`Pages of ${label}`}>
          <span>{`Rows ${grouped(start + 1)} to ${grouped(end)} of ${grouped(length)}`}</span>
          {Object.entries(links).map(
            ([name, to]) =>
              to >= 1 &&
              to <= pages &&
              to !== page && (
                <a key={name} href={`?page=${to}#rows`}>
                  {name}
                </a>
              ),
          )}
        </nav>
      )}
      <Table
        label={label}
        columns={columns}
        numbersFrom={1}
        rows={Array.from({ length: end - start }, (_, at) => row(start + at))}
      />
    </>
  );
}

function ShortfallWarning({ shortfalls: { units } }: { shortfalls: Shortfalls }): VNode {
  const rows = units
    .slice(0, PAGE_ROWS)
    .map(({ name, lowerQuota, chance }) => [name, grouped(lowerQuota), formatPercent(chance)]);
  return (
    <>
      <Notice tone="warning">{`Under the rule equal, ${counted(units.length, "unit")} may get less than its share rounded down${units.length > PAGE_ROWS ? `. These are the first ${PAGE_ROWS}` : ""}.`}</Notice>
      <Table
        label="Units that may fall short"
        columns={["Unit", "Share rounded down", "Chance of less"]}
        numbersFrom={1}
        rows={rows}
      />
    </>
  );
}

function SeatOdds({ odds, page }: { odds: ApportionmentOdds; page: number }): VNode {
  const row = (index: number): string[] => {
    const { name, population, minimum, quota, sure, chance } = odds.unit(index);
    return [name, grouped(population), grouped(sure), formatPercent(chance), formatDecimal(quota, 3), grouped(minimum)];
  };
  const columns = ["Unit", "Population", "Sure seats", "Chance of one more", "Quota", "Minimum"];
  return (
    <>
      {odds.shortfalls && <ShortfallWarning shortfalls={odds.shortfalls} />}
      <p>
        A unit's quota is its exact share of the seats. The draw decides only who gets one more than their sure seats.
      </p>
      <Paged label="Odds" columns={columns} length={odds.length} page={page} row={row} />
    </>
  );
}

function PlaceOdds({ odds, problem, page }: { odds: RankingOdds; problem: RankingProblem; page: number }): VNode {
  const chances = new Map(
    odds.tiers.flatMap(({ tier, weights }) => weights.map((each) => [`${tier} ${each.weight}`, each])),
  );
  const row = (index: number): string[] => {
    const { name, tier, weight } = problem.entrants[index] as RankingProblem["entrants"][number];
    const found = chances.get(`${tier} ${weight}`);
    return [
      name,
      grouped(tier),
      grouped(weight),
      found ? `${found.isExact ? "" : "about "}${formatPercent(found.chance)}` : "",
    ];
  };
  const columns = ["Applicant", "Tier", "Tickets", "Chance of a place"];
  return (
    <>
      <p>Tier 1 is served first. Every name in the first column will be public for good.</p>
      <Paged label="Odds" columns={columns} length={problem.entrants.length} page={page} row={row} />
    </>
  );
}

function Odds({ problem, page }: { problem: Problem; page: number }): VNode | null {
  if (problem.kind === "apportionment") return <SeatOdds odds={apportionmentOdds(problem)} page={page} />;
  return problem.kind === "ranking" ? <PlaceOdds odds={rankingOdds(problem)} problem={problem} page={page} /> : null;
}

export function checkPage(frame: Frame, draft: Draft, table: ReadTable, page: number): Screen {
  const { problem, reading } = table;
  const unused = reading.columns.filter(({ letter }) => !reading.used.some((column) => column.letter === letter));
  return stepPage(
    frame,
    { step: "check", title: "Is this what the table says?", forward: "Yes, continue" },
    <>
      <p class="lead">{viewOf(problem).summary(problem)}</p>
      <Facts
        facts={[
          ["File", `${draft.fileName} (${reading.format})`],
          ["Sheet", reading.sheet],
          ...reading.used.map(
            (column) => [ROLES[column.role] ?? column.role, `from column ${columnLabel(column)}`] as const,
          ),
          ["Columns not used", unused.map(columnLabel).join("; ")],
          totalOf(table),
        ]}
      />
      <Findings reading={reading} />
      <p>
        Compare the count and the total with your source. If anything is wrong,{" "}
        <a href="table?columns">choose other columns or rows</a>.
      </p>
      <h2>The odds</h2>
      <Odds problem={problem} page={page} />
    </>,
  );
}
