import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatPrivateKey } from "../../server/ledger/key-file.ts";
import { cardOf, newSecretFile, signReveal } from "../../shared/beacon/contributor.ts";
import { grouped } from "../../shared/text.ts";
import { LEDGER } from "../support/forge.ts";
import { csvOf, manyEntrants, manyUnits } from "./inputs.ts";
import {
  ALLOT,
  ALLOT_VERIFY,
  heading,
  here,
  INPUTS,
  input,
  measure,
  row,
  type Sample,
  shown,
  sideBySide,
  textInput,
  times,
} from "./measure.ts";
import { ledgerTranscript } from "./verifying.ts";

/** The official's commands: on a large problem, and on a long ledger. */

export const HOUSE = [here("../../docs/examples/us-house-2020.csv"), "--seats", "435", "--minimum", "1"];

export const unitsTable = (count: number) => textInput(`units-${count}.csv`, () => [csvOf(manyUnits(count).units)]);

export const entrantsTable = (count: number) =>
  textInput(`entrants-${count}.csv`, () => [csvOf(manyEntrants(count).entrants, "identifier")]);

/** Gives `work` a new ledger, and removes it afterwards. */
export async function withNewLedger(work: (dir: string) => unknown): Promise<void> {
  const dir = mkdtempSync(`${INPUTS}-ledger-`);
  try {
    measure(ALLOT, "init", "--origin", "draws.example.org", "--dir", dir);
    await work(dir);
  } finally {
    rmSync(dir, { recursive: true });
  }
}

/** A whole draw with one contributor. It leaves its transcript in the ledger's folder. */
export function ceremony(dir: string, id: string, problem: string[]): Record<string, Sample> {
  const allot = (...args: string[]) => measure(ALLOT, ...args, "--dir", dir);
  const [secret, card, reveal] = [newSecretFile("Notary"), join(dir, "card.json"), join(dir, "reveal.json")];
  writeFileSync(card, JSON.stringify(cardOf(secret)));
  const announce = allot("announce", ...problem, "--id", id, "--title", "Benchmark", "--contributor", card, "--json");
  writeFileSync(reveal, JSON.stringify(signReveal(secret, id, JSON.parse(announce.stdout).announcement)));
  const [accept, draw] = [allot("accept", reveal), allot("draw", id)];
  return { announce, accept, draw, export: allot("export", id, "--out", join(dir, "draw.jsonl")) };
}

export async function largeProblems(): Promise<void> {
  heading("Announcing and drawing", "problem", "announce", "ratio", "draw", "ratio", "target");
  for (const rows of ["units", "entrants"]) {
    for (const count of [100_000, 1_000_000]) {
      const problem =
        rows === "units" ? [unitsTable(count), "--seats", `${9 * count}`] : [entrantsTable(count), "--winners", "500"];
      const samples: Sample[][] = [];
      while (samples.length < 3) {
        // A ledger keeps a problem only once, so each round has its own.
        await withNewLedger((dir) => {
          const { announce, draw } = ceremony(dir, "d", problem);
          samples.push([measure(ALLOT_VERIFY, join(dir, "draw.jsonl")), announce, draw]);
        });
      }
      const [verify, ...steps] = sideBySide(samples.length, (round) => samples[round]);
      const cells = steps.flatMap((step) => [
        shown(step),
        times(step.seconds / verify.seconds, step.seconds <= 2 * verify.seconds),
      ]);
      row(`${grouped(count)} ${rows}`, ...cells, "≤ 2×");
    }
  }
}

function longLedger(draws: number): string {
  const key = input("ledger.key", (path) => writeFileSync(path, formatPrivateKey(LEDGER), { mode: 0o600 }));
  const transcript = ledgerTranscript(draws);
  return input(`ledger-${draws}`, (dir) => measure(ALLOT, "restore", transcript, "--key-file", key, "--dir", dir));
}

export async function longLedgers(): Promise<void> {
  heading("A long ledger", "command", "draws", "new ledger", "long ledger", "ratio", "target");
  const commands = ["announce", "accept", "draw", "export"];
  for (const draws of [10_000, 100_000]) {
    const long = longLedger(draws);
    await withNewLedger((fresh) => {
      const samples = sideBySide(11, (round) =>
        [fresh, long].flatMap((dir) => {
          const id = `b${Date.now()}-${round}`;
          const steps = ceremony(dir, id, HOUSE);
          // From the middle of the long ledger, where most lies on either side.
          if (dir === long)
            steps.export = measure(ALLOT, "export", `d${draws / 2}`, "--out", join(dir, "draw.jsonl"), "--dir", dir);
          return commands.map((command) => steps[command]);
        }),
      );
      commands.forEach((command, index) => {
        const [small, large] = [samples[index], samples[index + commands.length]];
        const ratio = large.seconds / small.seconds;
        row(`\`${command}\``, grouped(draws), shown(small), shown(large), times(ratio, ratio <= 1.5), "≤ 1.5×");
      });
    });
  }
}
