import type { Unit } from "../../shared/kinds/apportionment/expected.ts";
import { allocate, type Method, seatRanges } from "./fixed.ts";
import { maximumOf, type SeatsProblem, unbounded } from "./seats-problem.ts";
import type { Allocation } from "./select.ts";

/**
 * A fixed method under maximums. Each unit that the method would take past its maximum gets just that, and the method
 * shares the seats that are left among the others, again and again until none is past. For a divisor method this is the
 * same as passing over a unit once it is full, because more seats to share never cost anybody one.
 */
export function allocateWithin(problem: SeatsProblem, method: Method): Allocation {
  const whole = unbounded(problem);
  const seats = whole.units.map(() => 0);
  let open = [...seats.keys()];
  let left = problem.seats;
  for (;;) {
    const units = open.map((index) => whole.units[index] as Unit);
    const allocation = allocate({ ...whole, seats: left, units }, method);
    const { most } = seatRanges(allocation);
    const others = open.filter((index, at) => {
      const maximum = maximumOf(problem, index);
      const isPast = maximum !== null && (most[at] as number) > maximum;
      seats[index] = isPast ? maximum : (allocation.seats[at] as number);
      if (isPast) left -= maximum;
      return !isPast;
    });
    if (others.length === open.length) {
      return { seats, tied: allocation.tied.map((at) => open[at] as number), contested: allocation.contested };
    }
    open = others;
  }
}
