import { Fragment, type VNode } from "preact";
import * as z from "zod/mini";
import type { Listed, PoolResult } from "../../../shared/kinds/placement/numbers.ts";
import {
  type Applicant,
  type PlacementOutcome,
  type PlacementProblem,
  placementSchema,
} from "../../../shared/kinds/placement/problem.ts";
import { totalPlaces } from "../../../shared/kinds/placement/rules.ts";
import { name } from "../../../shared/shapes.ts";
import { counted, grouped } from "../../../shared/text.ts";
import { type Cases, casesOf } from "../../../verifier/kinds/placement/cases.ts";
import { endToEnd } from "../../../verifier/kinds/placement/end-to-end.ts";
import { chancesSection, demandOf, poolsTable } from "../../../verifier/kinds/placement/preview.ts";
import { placementView } from "../../../verifier/kinds/placement/view.ts";
import { hasPriorities, hasWeights, poolName, tierName } from "../../../verifier/kinds/placement/words.ts";
import type { Table as TableData } from "../../../verifier/kinds/view.ts";
import { ordinal } from "../../../verifier/wording/figures.ts";
import { Numbers, range, Table } from "../../web/site/parts.tsx";
import { barChart } from "../chart.tsx";
import { type Account, type KindPages, type Places, stepId } from "../pages.ts";

/** A placement's part of the site. A row's number is the applicant's index in the problem. */

const MOST_LINES = 1_000;

/** One of the preview's tables. */
function Figures({ label, table }: { label: string; table: TableData }): VNode {
  const first = table.row(0);
  const isNumber = (column: number): boolean => typeof first[column] !== "string";
  return (
    <>
      <Table
        label={label}
        columns={table.columns.map((text, at) => `${isNumber(at) ? "#" : ""}${text[0]?.toUpperCase()}${text.slice(1)}`)}
      >
        {range(0, Math.min(table.length, MOST_LINES)).map((row) => (
          <tr key={row}>
            {table.row(row).map((cell, column) => (
              <td key={column} class={isNumber(column) ? "number" : undefined}>
                {typeof cell === "string" ? cell : grouped(cell)}
              </td>
            ))}
          </tr>
        ))}
      </Table>
      {table.length > MOST_LINES && (
        <p class="hint">
          These are the first {grouped(MOST_LINES)} of {grouped(table.length)} rows.
        </p>
      )}
    </>
  );
}

/** It is a component so that the chances are estimated only for a page that shows them. */
function Method({ problem }: { problem: PlacementProblem }): VNode {
  const { table, note } = chancesSection(problem);
  return (
    <>
      <ol class="steps">
        {placementView.rules(problem).map((sentence) => (
          <li key={sentence}>{sentence}</li>
        ))}
      </ol>
      <p>
        The seed gives the <strong>lottery numbers</strong>. For each number in turn, the hash of the seed and that
        number picks one of the balls that are still in the drum. When you check the draw in your browser, “Explain
        every step” shows each one.
      </p>
      {problem.pools.length > 1 && (
        <>
          <h3>The pools</h3>
          <Figures label="The pools" table={poolsTable(problem)} />
        </>
      )}
      <h3>The chances before the draw</h3>
      <Figures label="The chances before the draw" table={table} />
      {note && <p class="hint">{note}</p>}
    </>
  );
}

function announced(problem: PlacementProblem): Account {
  const entries = placementView.entries(problem);
  return {
    names: problem.applicants.map((applicant) => applicant.name),
    lead: `A draw of ${placementView.summary(problem)}.`,
    table: (rows, places) => (
      <Table label="The applicants and their chances" columns={["Applicant", "Entry and chance"]}>
        {rows.map((row) => (
          <tr key={row} id={places.rowId(row)}>
            <th scope="row">{problem.applicants[row]?.name}</th>
            <td class="sentence">{`${entries.entry(row)} ${entries.chance(row)}`}</td>
          </tr>
        ))}
      </Table>
    ),
    sequence: null,
    method: <Method problem={problem} />,
    certified: null,
    chart: () =>
      barChart(
        "Places and applicants",
        demandOf(problem).map(({ name, places, applicants }) => ({
          label: name,
          filled: Math.min(places, applicants),
          whole: applicants,
          text: `${counted(places, "place")} for ${grouped(applicants)}`,
        })),
      ),
  };
}

/** Each pool's list and then its waiting list, laid end to end. */
function poolLists(problem: PlacementProblem, cases: Cases): NonNullable<Account["sequence"]> {
  const lists = cases.pools.flatMap(({ placed, waiting }) => [placed, waiting]);
  const { length, starts, locate } = endToEnd(lists.map((list) => list.length));
  const [showsPriority, showsWeight] = [hasPriorities(problem), hasWeights(problem)];
  const titleOf = (list: number): string => {
    const what = list % 2 === 0 ? "placed" : "waiting list";
    return problem.pools.length > 1
      ? `${poolName(problem, list >> 1)}: ${what}`
      : what.replace(/^./, (first) => first.toUpperCase());
  };
  const columns = [
    "Applicant",
    "Result",
    ...(showsPriority ? ["Priority"] : []),
    ...(showsWeight ? ["#Weight"] : []),
    "#Lottery number",
  ];

  function line(list: number, at: number, places: Places): VNode {
    const { applicant, index, tier, number } = (lists[list] as Listed[])[at] as Listed;
    const { choices } = cases.of(index);
    const own = choices.find(({ pool }) => pool === poolName(problem, list >> 1));
    // An applicant may be on several lists, and a search leads to the one that matters most.
    const main = choices.find(({ result }) => result === "placed") ?? choices.at(problem.rule === "in-turn" ? -1 : 0);
    return (
      <Fragment key={index}>
        <tr id={own === main ? places.rowId(index) : undefined} class={own?.familyReason ? "has-reason" : undefined}>
          <th scope="row">{applicant.name}</th>
          <td class={list % 2 === 0 ? "won unbroken" : "unbroken"}>
            {list % 2 === 0 ? "Got a place" : `Waiting, ${ordinal(at + 1)}`}
          </td>
          {showsPriority && <td>{tier === 0 ? "Ahead of all" : tierName(problem, tier)}</td>}
          <Numbers cells={[...(showsWeight ? [grouped(applicant.weight)] : []), grouped(number)]} />
        </tr>
        {own?.familyReason && (
          <tr>
            <td class="sentence hint" colspan={columns.length}>
              {own.familyReason}
            </td>
          </tr>
        )}
      </Fragment>
    );
  }

  function contents(places: Places): VNode {
    const linkTo = (list: number, what: string): VNode | string => {
      const count = lists[list]?.length ?? 0;
      return count === 0 ? (
        "nobody"
      ) : (
        <a href={places.stepHref(starts[list] as number)}>{`${grouped(count)} ${what}`}</a>
      );
    };
    return (
      <Table label="The result in each pool" columns={["Applied for", "#Got a place", "#Waiting list"]}>
        {problem.pools.slice(0, MOST_LINES).map(({ name }, pool) => (
          <tr key={name}>
            <td>{name}</td>
            <Numbers cells={[linkTo(2 * pool, "placed"), linkTo(2 * pool + 1, "waiting")]} />
          </tr>
        ))}
      </Table>
    );
  }

  return {
    contents: problem.pools.length > 1 ? contents : undefined,
    title: "The lists and waiting lists",
    isResult: true,
    length,
    span(start, end) {
      const [from, to] = [start, end - 1].map(locate).map(([list, at]) => `${titleOf(list)}, ${grouped(at + 1)}`);
      return `${from} to ${to}`;
    },
    show(start, end, places) {
      const parts = new Map<number, VNode[]>();
      for (const [list, at] of range(start, end).map(locate)) {
        if (!parts.has(list)) parts.set(list, []);
        parts.get(list)?.push(line(list, at, places));
      }
      return (
        <>
          {[...parts].map(([list, lines]) => (
            <div key={list}>
              <h2
                class="list-title"
                id={stepId(Math.max(start, starts[list] as number))}
              >{`${titleOf(list)} (${grouped(lists[list]?.length ?? 0)})`}</h2>
              <Table label={titleOf(list)} columns={columns}>
                {lines}
              </Table>
            </div>
          ))}
        </>
      );
    },
  };
}

function drawn(problem: PlacementProblem, seed: string): Account {
  const cases = casesOf(problem, seed);
  const { length: placed, locate } = endToEnd(cases.pools.map((pool) => pool.placed.length));
  const applicants = problem.applicants.length;
  const waiting = applicants - placed;
  const where = problem.pools.length > 1 ? "a waiting list" : "the waiting list";
  return {
    names: problem.applicants.map((applicant) => applicant.name),
    lead:
      waiting === 0
        ? `Every applicant got a place: there ${totalPlaces(problem) === 1 ? "was" : "were"} ${counted(totalPlaces(problem), "place")} for ${counted(applicants, "applicant")}.`
        : `Of ${counted(applicants, "applicant")}, ${grouped(placed)} got a place. ${waiting === 1 ? "The other is" : `The other ${grouped(waiting)} are`} on ${where}.`,
    table: (rows, places) => (
      <Table label="Each applicant’s result" columns={["Applicant", "Result"]}>
        {rows.map((row) => {
          const { answer, reasons } = cases.of(row);
          return (
            <tr key={row} id={places.rowId(row)}>
              <th scope="row">{(problem.applicants[row] as Applicant).name}</th>
              <td class="sentence">
                <strong>{answer}</strong> {reasons.join(" ")}
              </td>
            </tr>
          );
        })}
      </Table>
    ),
    sequence: poolLists(problem, cases),
    method: <Method problem={problem} />,
    certified: {
      title: "Those who got a place",
      length: placed,
      line(row) {
        const [pool, at] = locate(row);
        const { applicant } = (cases.pools[pool] as PoolResult).placed[at] as Listed;
        return [applicant.name, problem.pools.length > 1 ? poolName(problem, pool) : ""];
      },
    },
    chart: () =>
      barChart(
        "Placed and waiting",
        cases.pools.map(({ placed, waiting }, pool) => ({
          label: poolName(problem, pool),
          filled: placed.length,
          whole: placed.length + waiting.length,
          text: `${grouped(placed.length)} placed, ${grouped(waiting.length)} waiting`,
        })),
      ),
  };
}

export const placementPages: KindPages<PlacementProblem, PlacementOutcome> = {
  account: (problem, result) => (result ? drawn(problem, result.seed) : announced(problem)),
  problemSchema: placementSchema,
  outcomeSchema: z.object({
    kind: z.literal("placement"),
    pools: z.array(z.object({ name, placed: z.array(name), waiting: z.array(name) })),
  }),
};
