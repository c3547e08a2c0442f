import type { Shares } from "../../lottery/fraction.ts";
import { orderByTicket } from "../../lottery/order.ts";
import { awardSeats, uniformOf, unitTicket } from "../../lottery/rounding.ts";
import type { Unit } from "./expected.ts";

/** The draw of Grimmett's §3, from a seed (protocol §3). */

/** Step I: the units' indices in drawn order. */
export function drawnOrder(units: readonly Unit[], seed: string): number[] {
  return orderByTicket(units.length, (index) => unitTicket(seed, (units[index] as Unit).name));
}

export function drawSeats(units: readonly Unit[], expected: Shares, seed: string): number[] {
  return awardSeats(expected, drawnOrder(units, seed), uniformOf(seed));
}
