import { type ListedPanel, MAX_PANEL_TICKETS } from "../../../../shared/kinds/panel/problem.ts";
import { type Mix, type Pool, seatsOf } from "./pool.ts";

/**
 * Puts people into the seats of their profile, so that each gets an even share of its tickets. It is all in whole
 * numbers, and adds at most one panel to the list for each person.
 *
 * Lay a profile's makeups along a line of tickets, those with the most seats for it first. Its k-th seat is then a
 * lane that starts at 0, and a person must never be in two lanes at one ticket. Each person takes the whole of the
 * longest lane that is too short for them, and the rest from the far end of the lane above it. This is how Gonzalez and
 * Sahni (1978) schedule jobs on machines of different speeds.
 */

/** A person sits on a makeup's tickets from `from` up to, but not including, `to`. */
interface Sitting {
  member: number;
  from: number;
  to: number;
}

/** A makeup that has `seats` for the profile, and where its tickets lie on the profile's line. */
interface Stretch {
  makeup: number;
  seats: number;
  start: number;
  end: number;
}

function dealProfile(members: readonly number[], stretches: Stretch[], sittings: Sitting[][]): void {
  const lanes: number[] = [];
  for (const { seats, end } of stretches) for (let lane = 0; lane < seats; lane++) lanes[lane] = end;
  const total = lanes.reduce((sum, length) => sum + length, 0);

  function seat(member: number, from: number, to: number): void {
    for (const { makeup, start, end } of stretches) {
      if (start >= to) break;
      if (end <= from) continue;
      sittings[makeup]?.push({ member, from: Math.max(from, start) - start, to: Math.min(to, end) - start });
    }
  }

  members.forEach((member, index) => {
    const share = Math.floor(total / members.length) + (index < total % members.length ? 1 : 0);
    if (share === 0) return;
    const above = lanes.findLastIndex((length) => length >= share);
    const [short = 0] = lanes.splice(above + 1, 1);
    const end = lanes[above] as number;
    lanes[above] = end - (share - short);
    seat(member, 0, short);
    seat(member, end - (share - short), end);
  });
}

/** The mix's weights are whole tickets. */
export function deal(pool: Pool, mix: Mix): ListedPanel[] {
  const stretchesOf = pool.profiles.map((): Stretch[] => []);
  mix.forEach(({ makeup, weight }, index) => {
    for (const [profile, seats] of seatsOf(makeup)) {
      stretchesOf[profile]?.push({ makeup: index, seats, start: 0, end: weight });
    }
  });
  const sittings = mix.map((): Sitting[] => []);
  pool.profiles.forEach(({ members }, profile) => {
    const stretches = (stretchesOf[profile] as Stretch[]).sort((a, b) => b.seats - a.seats);
    let start = 0;
    for (const stretch of stretches) {
      stretch.start = start;
      stretch.end += start;
      start = stretch.end;
    }
    dealProfile(members, stretches, sittings);
  });

  // A makeup becomes a panel for each run of its tickets in which nobody changes.
  const panels: ListedPanel[] = [];
  for (const all of sittings) {
    all.sort((a, b) => a.member - b.member);
    let from = 0;
    for (const to of [...new Set(all.map((sitting) => sitting.to))].sort((a, b) => a - b)) {
      const members = all.filter((each) => each.from <= from && from < each.to).map((each) => each.member);
      for (let left = to - from; left > 0; left -= MAX_PANEL_TICKETS) {
        panels.push({ members, tickets: Math.min(left, MAX_PANEL_TICKETS) });
      }
      from = to;
    }
  }
  return panels;
}
