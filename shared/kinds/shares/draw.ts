import { taggedHash } from "../../crypto/hash.ts";
import type { Shares } from "../../lottery/fraction.ts";
import { orderByTicket, ticketOrder } from "../../lottery/order.ts";
import { awardSeats, uniformOf, unitTicket } from "../../lottery/rounding.ts";
import type { SharesUnit } from "./expected.ts";

/** Grimmett's draw, with a shuffle that keeps each group together (protocol §3). */

/** H("group", seed, g1, …, gk). A group is its whole path, so two regions may each have a "North". */
function groupTicket(seed: string, path: readonly string[]): string {
  return taggedHash("group", seed, ...path);
}

/** A group, or the whole problem. A group of the narrowest level has units as its members, and no groups inside. */
interface Group {
  readonly inside: Map<string, Group>;
  readonly members: number[];
}

/** Adds a group's units to `order`: its own members as they stand, or else those of the groups inside it, by their tickets. */
function layOut({ inside, members }: Group, path: readonly string[], seed: string, order: number[]): void {
  for (const index of members) order.push(index);
  const names = [...inside.keys()];
  const tickets = names.map((name) => groupTicket(seed, [...path, name]));
  for (const at of names.length > 1 ? ticketOrder(tickets) : names.keys()) {
    const name = names[at] as string;
    layOut(inside.get(name) as Group, [...path, name], seed, order);
  }
}

/** The units' indices in drawn order: the widest groups by their tickets, then the groups in each, then the units. */
export function groupedOrder(units: readonly SharesUnit[], seed: string): number[] {
  const whole: Group = { inside: new Map(), members: [] };
  const narrowest = units.map(({ groups }) => {
    let group = whole;
    for (const name of groups) {
      let inner = group.inside.get(name);
      if (!inner) {
        inner = { inside: new Map(), members: [] };
        group.inside.set(name, inner);
      }
      group = inner;
    }
    return group;
  });
  const byTicket = orderByTicket(units.length, (index) => unitTicket(seed, (units[index] as SharesUnit).name));
  for (const index of byTicket) (narrowest[index] as Group).members.push(index);

  const order: number[] = [];
  layOut(whole, [], seed, order);
  return order;
}

export function drawShares(units: readonly SharesUnit[], expected: Shares, seed: string): number[] {
  return awardSeats(expected, groupedOrder(units, seed), uniformOf(seed));
}
