import { taggedHash } from "../../crypto/hash.ts";
import type { Shares } from "../../lottery/fraction.ts";
import { ticketOrder } from "../../lottery/order.ts";
import { awardSeats, uniformOf, unitTicket } from "../../lottery/rounding.ts";
import type { SharesUnit } from "./expected.ts";

/** Grimmett's draw, with a shuffle that keeps each group together (protocol §3). */

/** H("group", seed, g1, …, gk). A group is its whole path, so two regions may each have a "North". */
export function groupTicket(seed: string, path: readonly string[]): string {
  return taggedHash("group", seed, ...path);
}

/** The members, which are indices of units, under the names of their groups at one level. Level 0 is the widest. */
export function byGroup(
  units: readonly SharesUnit[],
  members: readonly number[],
  level: number,
): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const index of members) {
    const name = (units[index] as SharesUnit).groups[level] as string;
    const group = groups.get(name);
    if (group) group.push(index);
    else groups.set(name, [index]);
  }
  return groups;
}

/** The units' indices in drawn order: the widest groups by their tickets, then the groups in each, then the units. */
export function groupedOrder(units: readonly SharesUnit[], seed: string): number[] {
  const levels = (units[0] as SharesUnit).groups.length;
  const order: number[] = [];

  function layOut(members: readonly number[], path: readonly string[]): void {
    if (members.length === 1) order.push(members[0] as number);
    else if (path.length === levels) {
      const tickets = members.map((index) => unitTicket(seed, (units[index] as SharesUnit).name));
      for (const at of ticketOrder(tickets)) order.push(members[at] as number);
    } else {
      const groups = [...byGroup(units, members, path.length)];
      for (const at of ticketOrder(groups.map(([name]) => groupTicket(seed, [...path, name])))) {
        const [name, inside] = groups[at] as [string, number[]];
        layOut(inside, [...path, name]);
      }
    }
  }

  layOut(
    units.map((_, index) => index),
    [],
  );
  return order;
}

export function drawShares(units: readonly SharesUnit[], expected: Shares, seed: string): number[] {
  return awardSeats(expected, groupedOrder(units, seed), uniformOf(seed));
}
