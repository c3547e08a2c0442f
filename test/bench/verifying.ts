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

const COLUMNS = ["work", "floor", "`allot-verify`", "ratio", "target"];

export function smallDraws(): void {
  heading("A small draw, from a cold start", ...COLUMNS);
  againstFloor("50 states", drawTranscript("house", house), 21, 1.4);
}

export function largeDraws(): void {
  heading("A large draw", ...COLUMNS);
  for (const [rows, problem, most] of [
    ["units", manyUnits, 1.8],
    ["entrants", manyEntrants, 1.5],
  ] as const) {
    const file = drawTranscript(`${rows}-1000000`, () => problem(1_000_000));
    againstFloor(`1,000,000 ${rows}`, file, 5, most, 1500);
  }
}

export function replay(): void {
  heading("A ledger of 10,000 draws", ...COLUMNS);
  againstFloor("10,000 draws", ledgerTranscript(10_000), 3, 1, 300);
}

export function longReplay(): void {
  heading("A ledger of 100,000 draws", ...COLUMNS);
  againstFloor("100,000 draws", ledgerTranscript(100_000), 1, 1, 300);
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
