import { MAX_LISTED_MEMBERS, MAX_PANELS } from "../../../../shared/kinds/panel/problem.ts";
import { groupedBy } from "../../../groups.ts";
import { type Makeup, type Mix, type Pool, type Profile, seatsOf } from "./pool.ts";
import { type Candidate, Search } from "./search.ts";

/**
 * Turns a mix's weights into whole tickets. The people of one profile get exactly the same chance only if the
 * profile's tickets divide evenly among them, so the last few tickets are moved about until they do.
 */

const TICKETS = 1_000_000_000;
/** A panel holds 10^9 tickets at most, so a total above this would make the list long for nothing. */
const MOST_TICKETS = 1_000 * TICKETS;
/** The most that a chance may move in order to make chances equal. */
const TOLERANCE = 1e-5;

/** Equal makeups are merged, and the weights become whole numbers that add up to `total`. */
export function inTickets(mix: Mix, total: number): Mix {
  const sum = mix.reduce((all, { weight }) => all + weight, 0);
  const merged = [...groupedBy(mix, ({ makeup }) => makeup.join()).values()];
  let exact = 0;
  let given = 0;
  return merged.flatMap((same, index) => {
    for (const { weight } of same) exact += weight;
    const upTo = index === merged.length - 1 ? total : Math.min(total, Math.round((exact / sum) * total));
    const weight = upTo - given;
    given = upTo;
    return weight > 0 ? { makeup: same[0]?.makeup as Makeup, weight } : [];
  });
}

/** The most panels that a list of this size can hold. */
export function roomFor(pool: Pool): number {
  return Math.min(MAX_PANELS, Math.floor(MAX_LISTED_MEMBERS / pool.size));
}

function divisor(a: number, b: number): number {
  return b === 0 ? a : divisor(b, a % b);
}

/** For each profile, its seats times their panels' tickets. */
function heldBy(pool: Pool, mix: Mix): number[] {
  const held = pool.profiles.map(() => 0);
  for (const { makeup, weight } of mix)
    for (const profile of makeup) held[profile] = (held[profile] as number) + weight;
  return held;
}

/**
 * Takes the profiles from the largest down. For each, it moves a few tickets from a panel to a similar one, with one
 * seat more or fewer for that profile and the same seats for those before it. Lone people, who come last, can hold any
 * number of tickets.
 */
function evenOut(pool: Pool, mix: Mix): void {
  const search = new Search(pool);
  const held = heldBy(pool, mix);
  const people = (profile: number): number => (pool.profiles[profile] as Profile).members.length;
  const shared = [...pool.profiles.keys()].filter((profile) => people(profile) > 1);
  const sources = mix.toSorted((a, b) => b.weight - a.weight).slice(0, 200);
  const done: number[] = [];
  let failures = 0;

  function move(profile: number, change: 1 | -1, tickets: number): boolean {
    const source = sources[Math.floor(search.random() * sources.length)] as Mix[number];
    const seats = seatsOf(source.makeup);
    const wanted = (seats.get(profile) ?? 0) + change;
    if (source.weight <= tickets || wanted < 0 || wanted > (pool.profiles[profile] as Profile).most) return false;
    search.reset((each) => (seats.has(each) ? 0.5 : 0) + 0.1 * search.random());
    for (const each of done) {
      const candidate = search.candidates[each] as Candidate;
      candidate.least = candidate.most = seats.get(each) ?? 0;
    }
    Object.assign(search.candidates[profile] as Candidate, { least: wanted, most: wanted });
    const makeup = search.find({ swaps: 200, from: source.makeup });
    if (!makeup) return false;
    source.weight -= tickets;
    mix.push({ makeup, weight: tickets });
    for (const each of source.makeup) held[each] = (held[each] as number) - tickets;
    for (const each of makeup) held[each] = (held[each] as number) + tickets;
    return true;
  }

  for (const profile of shared.sort((a, b) => people(b) - people(a))) {
    const over = (held[profile] as number) % people(profile);
    let even = over === 0;
    for (let attempt = 0; attempt < 20 && !even; attempt++) {
      even = move(profile, 1, people(profile) - over) || move(profile, -1, over);
    }
    if (!even && ++failures > 20) return;
    done.push(profile);
  }
}

/** The same lottery with the fewest tickets at which every profile's divide evenly, or null if that is too many. */
function scaledToDivide(pool: Pool, mix: Mix): Mix | null {
  const common = mix.reduce((all, { weight }) => divisor(all, weight), 0);
  const total = mix.reduce((all, { weight }) => all + weight, 0) / common;
  let factor = 1;
  for (const [profile, held] of heldBy(pool, mix).entries()) {
    const people = (pool.profiles[profile] as Profile).members.length;
    const needed = people / divisor(people, (held / common) % people);
    factor *= needed / divisor(factor, needed);
    if (factor * total > MOST_TICKETS) return null;
  }
  return mix.map(({ makeup, weight }) => ({ makeup, weight: (weight / common) * factor }));
}

/**
 * Whole tickets for the mix. Where no way is found to divide them evenly, the people of a profile will differ by one
 * ticket in a billion.
 */
export function ticketsFor(pool: Pool, mix: Mix): Mix {
  const plain = inTickets(mix, TICKETS);
  const due = heldBy(pool, plain);
  const keepsChances = (other: Mix): boolean => {
    const total = other.reduce((all, { weight }) => all + weight, 0);
    return heldBy(pool, other).every((held, profile) => {
      const moved = Math.abs(held / total - (due[profile] as number) / TICKETS);
      return moved <= TOLERANCE * (pool.profiles[profile] as Profile).members.length;
    });
  };
  // Fewer tickets to begin with leave more room to multiply them.
  for (const total of [TICKETS, TICKETS / 1_000]) {
    const tickets = inTickets(mix, total);
    const asItIs = scaledToDivide(pool, tickets);
    if (asItIs?.every(({ weight }) => weight <= TICKETS) && keepsChances(asItIs)) return asItIs;
    evenOut(pool, tickets);
    const scaled = scaledToDivide(pool, tickets);
    if (scaled && keepsChances(scaled)) return scaled;
  }
  return plain;
}
