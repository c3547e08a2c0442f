import { Violation } from "../../shared/faults.ts";

/** The reader's hash is not the file's, but so close to it that no other announcement could have it. */
export class LikelyTypo extends Violation {}

const MOST_SLIPS = 4;

/** Whether a few characters changed, dropped or added (Levenshtein's distance) turn one text into the other. */
export function isSlipOf(typed: string, meant: string): boolean {
  let above = Array.from({ length: meant.length + 1 }, (_, at) => at);
  for (const [row, character] of [...typed].entries()) {
    const costs = [row + 1];
    for (let at = 0; at < meant.length; at++) {
      const changed = (above[at] as number) + (character === meant[at] ? 0 : 1);
      costs.push(Math.min(changed, (above[at + 1] as number) + 1, (costs[at] as number) + 1));
    }
    if (Math.min(...costs) > MOST_SLIPS) return false;
    above = costs;
  }
  return (above.at(-1) as number) <= MOST_SLIPS;
}
