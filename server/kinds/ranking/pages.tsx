import type { VNode } from "preact";
import * as z from "zod/mini";
import {
  type Entrant,
  lowestTicket,
  type RankingOutcome,
  type RankingProblem,
  rankingSchema,
} from "../../../shared/kinds/ranking/rules.ts";
import { formatPercent } from "../../../shared/lottery/fraction.ts";
import { name } from "../../../shared/shapes.ts";
import { counted, grouped } from "../../../shared/text.ts";
import { oddsByEntrant, rankingOdds, type TierOdds, type WeightOdds } from "../../../verifier/kinds/ranking/odds.ts";
import type { Drawn } from "../../../verifier/kinds/view.ts";
import { ordinal } from "../../../verifier/wording/figures.ts";
import { Numbers, range, Table } from "../../web/site/parts.tsx";
import { barChart, type Chart } from "../chart.tsx";
import type { Account, KindPages, Places } from "../pages.ts";

const GROUPS_SHOWN = 100;
const TICKET_DIGITS = 12;

function chanceOf({ chance, isExact }: WeightOdds): VNode {
  return <span class="span">{`${isExact ? "" : "about "}${formatPercent(chance)}`}</span>;
}

function Method({ tiers }: { tiers: readonly TierOdds[] }): VNode {
  const groups = tiers.flatMap((tier) => tier.weights.map((odds) => ({ tier, odds })));
  return (
    <>
      <ol class="steps">
        <li>
          Each entrant holds as many <strong>tickets</strong> as their weight. A ticket is the hash of the seed, the
          entrant’s identifier and the ticket’s number, so nobody’s place in the list matters.
        </li>
        <li>
          An entrant’s lowest ticket is the one that counts. Tickets are compared digit by digit, 0 to 9 and then a to
          f.
        </li>
        <li>
          The <strong>tiers</strong> are served in turn, the lowest number first. Within a tier, the lower ticket comes
          first.
        </li>
        <li>The first in that order win the places. The rest, in the same order, are the waiting list.</li>
      </ol>
      <h3>The chances before the draw</h3>
      <Table
        label="Chances by tier and weight"
        columns={["#Tier", "#Places left for it", "#Weight", "#Entrants", "#Chance of a place"]}
      >
        {groups.slice(0, GROUPS_SHOWN).map(({ tier, odds }) => (
          <tr key={`${tier.tier} ${odds.weight}`}>
            <Numbers
              cells={[tier.tier, grouped(tier.placesLeft), odds.weight, grouped(odds.entrants), chanceOf(odds)]}
            />
          </tr>
        ))}
      </Table>
      <p class="hint">
        {groups.length > GROUPS_SHOWN && `These are the first ${GROUPS_SHOWN} of ${grouped(groups.length)} groups. `}A
        weight multiplies the chance of being drawn next, not the chance of a place.
        {groups.some(({ odds }) => !odds.isExact) && " A chance marked “about” is an estimate."}
      </p>
    </>
  );
}

/** How many of each tier win does not depend on the draw. */
function tiersChart(tiers: readonly TierOdds[]): Chart {
  return barChart(
    "Places and entrants",
    tiers.map(({ tier, entrants, placesLeft }) => {
      const places = Math.min(placesLeft, entrants);
      const label = tiers.length === 1 ? "All entrants" : `Tier ${tier}`;
      return { label, filled: places, whole: entrants, text: `${counted(places, "place")} for ${grouped(entrants)}` };
    }),
  );
}

function announced({ entrants, winners }: RankingProblem, tiers: readonly TierOdds[]): Account {
  const oddsOf = oddsByEntrant({ tiers });
  return {
    names: entrants.map((entrant) => entrant.name),
    lead: `A draw of ${counted(winners, "place")} among ${counted(entrants.length, "entrant")}.`,
    table: (rows, places) => (
      <Table label="The entrants and their odds" columns={["Entrant", "#Chance of a place", "#Tier", "#Weight"]}>
        {rows.map((row) => {
          const { name, tier, weight } = entrants[row] as Entrant;
          return (
            <tr key={row} id={places.rowId(row)}>
              <th scope="row">{name}</th>
              <Numbers cells={[chanceOf(oddsOf({ name, tier, weight })), tier, weight]} />
            </tr>
          );
        })}
      </Table>
    ),
    sequence: null,
    method: <Method tiers={tiers} />,
    certified: null,
    chart: () => tiersChart(tiers),
  };
}

/** A row's number is its position. */
function drawn(
  problem: RankingProblem,
  tiers: readonly TierOdds[],
  { seed, outcome: { order } }: Drawn<RankingOutcome>,
): Account {
  const entrants = new Map(problem.entrants.map((entrant) => [entrant.name, entrant]));
  const winners = Math.min(problem.winners, order.length);
  const table = (rows: readonly number[], places: Places): VNode => (
    <>
      <Table label="The result" columns={["Entrant", "Result", "#Position", "#Tier", "#Weight", "#Lowest ticket"]}>
        {rows.map((row) => {
          const entrant = entrants.get(order[row] as string) as Entrant;
          const { ticket, number } = lowestTicket(seed, entrant);
          const ticketCell = (
            <>
              {entrant.weight > 1 && <span class="hint which">no. {number} </span>}
              <code>{ticket.slice(0, TICKET_DIGITS)}</code>
            </>
          );
          return (
            <tr key={row} id={places.rowId(row)}>
              <th scope="row">{entrant.name}</th>
              <td class={row < winners ? "won unbroken" : "unbroken"}>
                {row < winners ? "Won a place" : `${ordinal(row - winners + 1)} on the waiting list`}
              </td>
              <Numbers cells={[grouped(row + 1), entrant.tier, entrant.weight, ticketCell]} />
            </tr>
          );
        })}
      </Table>
      <p class="hint">
        Positions go by tier, and then by the lowest ticket, of which the first {TICKET_DIGITS} digits are shown. Where
        an entrant holds several, “no.” says which it was.
      </p>
    </>
  );
  const waiting = order.length - winners;
  return {
    names: order,
    lead:
      waiting === 0
        ? `Every entrant won a place: there were ${counted(problem.winners, "place")} for ${counted(winners, "entrant")}.`
        : `Of ${grouped(order.length)} entrants, ${grouped(winners)} won a place and ${grouped(waiting)} ${waiting === 1 ? "is" : "are"} on the waiting list.`,
    table,
    sequence: {
      title: "The drawn order",
      isResult: true,
      show: (start, end, places) => table(range(start, end), places),
    },
    method: <Method tiers={tiers} />,
    chart: () => tiersChart(tiers),
    certified: {
      title: "Winners, in drawn order",
      length: winners,
      line: (row) => [`${row + 1}. ${order[row]}`, ""],
    },
  };
}

export const rankingPages: KindPages<RankingProblem, RankingOutcome> = {
  account(problem, result) {
    const { tiers } = rankingOdds(problem);
    return result ? drawn(problem, tiers, result) : announced(problem, tiers);
  },
  problemSchema: rankingSchema,
  outcomeSchema: z.object({ kind: z.literal("ranking"), order: z.array(name) }),
};
