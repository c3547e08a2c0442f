import { ascending, orderByTicket } from "../../shared/lottery/order.ts";
import { repeatsAmong } from "../../shared/lottery/repeats.ts";
import { unitTicket } from "../../shared/lottery/rounding.ts";
import { manyUnits } from "./inputs.ts";
import { heading, median, row, times } from "./measure.ts";

/** The two shortcuts in `shared/lottery`, beside the plain code that each stands for. */

const COUNT = 1_000_000;

/** Each round has new names, as the engine keeps a text's hash once it has worked it out. */
function milliseconds(stems: string[], work: (names: string[]) => unknown): number {
  const rounds = [0, 1, 2].map((round) => {
    const names = JSON.parse(JSON.stringify(stems.map((name) => `${name}.${round}`)));
    const start = process.cpuUsage();
    work(names);
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  });
  return median(rounds);
}

export function shortcuts(): void {
  const stems = manyUnits(COUNT).units.map(({ name }) => name);
  heading("Two shortcuts", "for 1,000,000 names", "plain", "with the shortcut", "faster by");
  const seed = "0".repeat(64);
  const compare = (work: string, plain, short) => {
    const [slow, fast] = [milliseconds(stems, plain), milliseconds(stems, short)];
    row(work, `${Math.round(slow)} ms`, `${Math.round(fast)} ms`, times(slow / fast));
  };
  compare(
    "finding a repeated name",
    (names) => new Set(names).size,
    (names) => [...repeatsAmong(COUNT, (at) => names[at])],
  );
  compare(
    "making and sorting the tickets",
    (names) => {
      const tickets = names.map((name) => unitTicket(seed, name));
      return tickets.map((_, at) => at).sort((a, b) => ascending(tickets[a], tickets[b]));
    },
    (names) => orderByTicket(COUNT, (at) => unitTicket(seed, names[at])),
  );
}
