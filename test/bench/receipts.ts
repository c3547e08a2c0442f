import { readFileSync } from "node:fs";
import { join } from "node:path";
import { grouped } from "../../shared/text.ts";
import { ALLOT, ALLOT_VERIFY, heading, measure, row, shown, textInput } from "./measure.ts";
import { ceremony, withNewLedger } from "./official.ts";

/** Sealing a long list of people, and writing and auditing their receipts. */

const COUNT = 100_000;
const LETTERS = 1_000;
const TARGET = { seconds: 20, megabytes: 500 };

/** A made-up word that is different for each number. */
function word(number: number): string {
  const letters = [...`${number}`]
    .map((digit, at) => "bdfgklmnrs"[Number(digit)] + "aeiou"[(number + at) % 5])
    .join("");
  return letters[0].toUpperCase() + letters.slice(1);
}

function applications(count: number): string {
  return textInput(`applications-${count}.csv`, function* () {
    yield "Surname,First name,Born,Grade,Sibling,E-mail\n";
    for (let at = 0; at < count; at++) {
      const born = `${2015 + (at % 7)}-0${1 + (at % 9)}-${10 + (at % 19)}`;
      yield `${word(at)},${word(at % 997)},${born},${at % 5},${at % 11 === 0 ? "yes" : "no"},parent${at}@example.org\n`;
    }
  });
}

function optionsFor(count: number): string[] {
  return [
    applications(count),
    ...[0, 1, 2, 3, 4].flatMap((grade) => ["--places", `${grade}=${count / 20}`]),
    ...["--pool-column", "Grade", "--priority", "Sibling"],
    ...["Surname", "First name", "Born"].flatMap((column) => ["--person-column", column]),
  ];
}

export async function receipts(): Promise<void> {
  heading("Receipts", "step", "time and peak memory");
  await withNewLedger((dir) => {
    const out = join(dir, "out");
    const allot = (...args: string[]) => measure(ALLOT, ...args, "--dir", dir);
    const csv = (step: string, id: string) => {
      const sample = allot("receipts", id, "--out", out);
      const lines = readFileSync(out, "utf8").split("\n").length - 2;
      if (lines !== COUNT) throw new Error(`${lines} receipts were written, not ${COUNT}.`);
      const isMet = sample.seconds <= TARGET.seconds && sample.megabytes <= TARGET.megabytes;
      row(step, shown(sample) + (isMet ? "" : " (missed)"));
    };
    const announcing = ["--title", "Benchmark", "--drand-at", "7d"];
    row(
      "check the list, seal it and announce it",
      shown(allot("announce", ...optionsFor(COUNT), "--id", "open", ...announcing)),
    );
    csv("write the receipts as CSV", "open");
    ceremony(dir, "drawn", optionsFor(COUNT));
    csv("the same after the draw, with results", "drawn");

    allot("receipts", "open", "--register", "--out", out);
    allot("export", "open", "--out", join(dir, "open.jsonl"));
    row("audit the register", shown(measure(ALLOT_VERIFY, join(dir, "open.jsonl"), "--register", out)));
    allot("announce", ...optionsFor(LETTERS), "--id", "few", ...announcing);
    row(`write ${grouped(LETTERS)} letters`, shown(allot("receipts", "few", "--format", "html", "--out", out)));
  });
}
