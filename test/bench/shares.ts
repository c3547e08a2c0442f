import { grouped } from "../../shared/text.ts";
import { manyUnits, stepsOf, transcriptOfSteps } from "./inputs.ts";
import { ALLOT_VERIFY, heading, measure, row, shown, sideBySide, textInput, times } from "./measure.ts";

/** `allot-verify` on units in two levels of groups, beside an apportionment of the same units. */

/** The apportionment's units, in 50 regions of 40 districts each, with each district's units scattered through the list. */
function inGroups(count: number, seats: number, minimum: number, maximum: number) {
  const units = manyUnits(count).units.map(({ name, population }, index) => {
    const groups = [`Region ${1 + (index % 50)}`, `Area ${1 + (Math.floor(index / 50) % 40)}`];
    return { groups, maximum, minimum, name, seal: null, size: population };
  });
  return { kind: "shares", measure: "Population", rule: "systematic", seats, units };
}

export function shares(): void {
  heading("Maximums and groups", "problem", "apportionment", "`shares`", "ratio", "target");
  const transcript = (name: string, problem: () => object) =>
    textInput(`${name}.jsonl`, () => transcriptOfSteps(stepsOf("d", problem()), "d"));
  for (const count of [100_000, 1_000_000]) {
    const files = [
      transcript(`units-${count}`, () => manyUnits(count)),
      // About one unit in twenty is held at the minimum, and one in eight at the maximum.
      transcript(`bounded-${count}`, () => inGroups(count, 9 * count, 1, 16)),
      transcript(`sample-${count}`, () => inGroups(count, count / 100, 0, 1)),
    ];
    const [plain, ...others] = sideBySide(5, () => files.map((file) => measure(ALLOT_VERIFY, file)));
    ["units, from 1 to 16 seats each", "candidates, a sample of 1%"].forEach((what, at) => {
      const ratio = others[at].seconds / plain.seconds;
      row(`${grouped(count)} ${what}`, shown(plain), shown(others[at]), times(ratio, ratio <= 1.5), "≤ 1.5×");
    });
  }
}
