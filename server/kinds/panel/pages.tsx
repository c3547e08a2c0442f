import type { VNode } from "preact";
import * as z from "zod/mini";
import { drawnTicket, type PanelOutcome } from "../../../shared/kinds/panel/draw.ts";
import { type Member, type PanelProblem, panelSchema } from "../../../shared/kinds/panel/problem.ts";
import { name, whole } from "../../../shared/shapes.ts";
import { counted, grouped } from "../../../shared/text.ts";
import { bandsOf, chancesOf, chanceText } from "../../../verifier/kinds/panel/chances.ts";
import { chancesSentence } from "../../../verifier/kinds/panel/preview.ts";
import { quotaFigures, quotaText, shareText } from "../../../verifier/kinds/panel/quotas.ts";
import { seatedFirst } from "../../../verifier/kinds/panel/view.ts";
import type { Drawn } from "../../../verifier/kinds/view.ts";
import { groupedBy } from "../../groups.ts";
import { Numbers, range, Table } from "../../web/site/parts.tsx";
import { barChart, type Chart } from "../chart.tsx";
import type { Account, KindPages, Places } from "../pages.ts";

/** A value of up to this many characters is kept on one line. */
const SHORT_VALUE = 24;

interface Props {
  readonly problem: PanelProblem;
  readonly drawn: Drawn<PanelOutcome> | null;
}

function Quotas({ problem, drawn }: Props): VNode {
  const { members, size } = problem;
  const categories = groupedBy(quotaFigures(problem, drawn?.outcome ?? null), ({ category }) => category);
  const columns = ["Group", "#Quota", "#In the pool", ...(drawn ? ["#On the panel"] : [])];
  return (
    <>
      <h3>The quotas</h3>
      <p>
        A quota is the number of seats that a group must have. The pool is all {counted(members.length, "volunteer")}.
      </p>
      <div class="quotas">
        <Table label="The quotas" columns={columns}>
          {[...categories].flatMap(([category, quotas]) => [
            <tr key={category} class="category">
              <th colspan={columns.length}>{category}</th>
            </tr>,
            ...quotas.map((quota) => (
              <tr key={`${category}\n${quota.name}`}>
                <th scope="row">{quota.name}</th>
                <Numbers
                  cells={[
                    quotaText(quota),
                    shareText(quota.volunteers, members.length),
                    ...(drawn ? [shareText(quota.seats, size)] : []),
                  ]}
                />
              </tr>
            )),
          ])}
        </Table>
      </div>
    </>
  );
}

/** A bar chart that is also a table, so that it fits a phone and can be read aloud. */
function Chances({ problem }: Props): VNode {
  const bands = bandsOf(chancesOf(problem));
  const longest = Math.max(...bands.map(({ volunteers }) => volunteers));
  return (
    <>
      <h3>The chances</h3>
      <p>
        {chancesSentence(problem)}
        {bands.length > 1 && " Quotas make chances differ when some groups volunteer more than others."}
      </p>
      <div class="chances">
        <Table label="How many volunteers have each chance" columns={["Chance of a seat", "Volunteers"]}>
          {bands.map(({ label, volunteers }) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              <td>
                <svg
                  width={`${Math.max(0.5, Math.round((700 * volunteers) / longest) / 10)}%`}
                  height="16"
                  aria-hidden="true"
                >
                  <rect width="100%" height="16" />
                </svg>{" "}
                {grouped(volunteers)}
              </td>
            </tr>
          ))}
        </Table>
      </div>
    </>
  );
}

function Method({ problem, drawn }: Props): VNode {
  const { panels } = problem;
  const winning = drawn && drawnTicket(panels, drawn.seed);
  return (
    <>
      <ol class="steps">
        <li>
          The announcement lists {counted(panels.length, "possible panel")}. Each one keeps every quota, and a verifier
          counts them all to make sure.
        </li>
        <li>
          The panels hold {counted(chancesOf(problem).total, "ticket")} between them. A volunteer’s{" "}
          <strong>chance</strong> is the share of the tickets that is held by the panels they are on.
        </li>
        <li>
          The seed picks one ticket, and the panel that holds it is the result.
          {winning &&
            ` It picked ticket ${grouped(winning.ticket)}, which belongs to panel ${grouped(winning.panel)}. Both are numbered from 0.`}
        </li>
      </ol>
      <p class="hint">
        The list was fixed before the seed existed, so whoever made it could set the chances, in plain sight, but could
        not choose the panel. To see whether a fairer list was possible, download the transcript and run{" "}
        <code>allot analyze panel</code> on it.
      </p>
    </>
  );
}

function chancesChart(problem: PanelProblem): Chart {
  const bars = bandsOf(chancesOf(problem)).map(({ label, volunteers }) => {
    return { label, filled: volunteers, whole: volunteers, text: counted(volunteers, "volunteer") };
  });
  return barChart("How many volunteers have each chance of a seat", bars);
}

/** After the draw, the first `size` rows are the panel. */
function account(problem: PanelProblem, drawn: Drawn<PanelOutcome> | null): Account {
  const { categories, members, size } = problem;
  const order = seatedFirst(problem, drawn?.outcome ?? null);
  const chances = chancesOf(problem);
  // The space keeps a category whose name starts with # from being taken for a column of numbers.
  const columns = ["Volunteer", ...(drawn ? ["Result"] : []), "#Chance", ...categories.map((each) => ` ${each.name}`)];

  const table = (rows: readonly number[], places: Places): VNode => (
    <Table label={drawn ? "The result" : "The volunteers and their chances"} columns={columns}>
      {rows.map((row) => {
        const index = order[row] as number;
        const { name, values } = members[index] as Member;
        return (
          <tr key={row} id={places.rowId(row)}>
            <th scope="row">{name}</th>
            {drawn && (
              <td class={row < size ? "won unbroken" : "unbroken"}>{row < size ? "Selected" : "Not selected"}</td>
            )}
            <Numbers cells={[chanceText(chances.of(index))]} />
            {values.map((value, at) => (
              <td key={at} class={value.length <= SHORT_VALUE ? "unbroken" : undefined}>
                {value}
              </td>
            ))}
          </tr>
        );
      })}
    </Table>
  );

  const stakes = `A panel of ${grouped(size)} ${drawn ? "was" : "is to be"} drawn from ${counted(members.length, "volunteer")}.`;
  return {
    names: order.map((index) => (members[index] as Member).name),
    lead: categories.length > 0 ? `${stakes} It ${drawn ? "keeps" : "will keep"} every quota.` : stakes,
    overview: (
      <>
        {categories.length > 0 && <Quotas problem={problem} drawn={drawn} />}
        <Chances problem={problem} drawn={drawn} />
        <h3>{drawn ? "The panel, and the other volunteers" : "The volunteers"}</h3>
      </>
    ),
    table,
    sequence: drawn && {
      title: "The full list, with the panel first",
      isResult: true,
      span: (start, end) => `Volunteers ${grouped(start + 1)} to ${grouped(end)}`,
      show: (start, end, places) => table(range(start, end), places),
    },
    method: <Method problem={problem} drawn={drawn} />,
    certified: drawn && { title: "The panel", length: size, line: (at) => [drawn.outcome.members[at] as string, ""] },
    chart: () => chancesChart(problem),
  };
}

export const panelPages: KindPages<PanelProblem, PanelOutcome> = {
  account,
  problemSchema: panelSchema,
  outcomeSchema: z.object({ kind: z.literal("panel"), members: z.array(name), panel: whole() }),
};
