import { writeFileSync } from "node:fs";
import { grouped } from "../../shared/text.ts";
import { ownChain, START } from "../support/forge.ts";
import { house, manyDraws, manyEntrants, manyUnits, stepsOf, transcriptOfSteps } from "./inputs.ts";
import { ALLOT_VERIFY, heading, here, input, measure, row, shown, sideBySide, textInput, times } from "./measure.ts";

/** `allot-verify` beside the floor, and beside drand rounds checked one by one. */

export const ledgerTranscript = (draws: number) =>
  textInput(`draws-${draws}.jsonl`, () => transcriptOfSteps(manyDraws(draws), null));

const drawTranscript = (name: string, problem: () => object) =>
  textInput(`${name}.jsonl`, () => transcriptOfSteps(stepsOf("d", problem()), "d"));

function againstFloor(work: string, file: string, rounds: number, most: number, megabytes = Infinity): void {
  const [floor, ours] = sideBySide(rounds, () => [measure(here("floor.mjs"), file), measure(ALLOT_VERIFY, file)]);
  const ratio = ours.seconds / floor.seconds;
  const target = `≤ ${most}×${megabytes < Infinity ? `, ${grouped(megabytes)} MB` : ""}`;
  row(work, shown(floor), shown(ours), times(ratio, ratio <= most && ours.megabytes < megabytes), target);
}

export function verifying(): void {
  heading("Verifying", "work", "floor", "`allot-verify`", "ratio", "target");
  againstFloor("one draw of 50 states", drawTranscript("house", house), 21, 3);
  againstFloor(
    "one draw of 500 units",
    drawTranscript("units-500", () => manyUnits(500)),
    21,
    3,
  );
  againstFloor("a ledger of 10,000 draws", ledgerTranscript(10_000), 3, 2, 300);
  againstFloor("a ledger of 100,000 draws", ledgerTranscript(100_000), 1, 2, 300);
  for (const [rows, problem] of [
    ["units", manyUnits],
    ["entrants", manyEntrants],
  ] as const) {
    for (const count of [100_000, 1_000_000]) {
      againstFloor(
        `${grouped(count)} ${rows}`,
        drawTranscript(`${rows}-${count}`, () => problem(count)),
        5,
        3,
        1500,
      );
    }
  }
}

export function drand(): void {
  heading("drand", "draws", "each round alone", "`allot-verify`", "faster by", "target");
  const chain = ownChain(START - 9e6);
  const trusted = input("chain.json", (path) => writeFileSync(path, JSON.stringify(chain.info)));
  for (const [count, rounds] of [
    [1000, 3],
    [10_000, 1],
  ]) {
    const file = textInput(`drand-${count}.jsonl`, () => transcriptOfSteps(manyDraws(count, chain), null));
    const [alone, ours] = sideBySide(rounds, () => [
      measure(here("alone.mjs"), file),
      measure(ALLOT_VERIFY, file, "--trust-chain", trusted),
    ]);
    const ratio = alone.seconds / ours.seconds;
    row(grouped(count), shown(alone), shown(ours), times(ratio, ratio >= 3), "≥ 3×");
  }
}
