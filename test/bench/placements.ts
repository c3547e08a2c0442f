import { join } from "node:path";
import { sha256 } from "../../shared/crypto/hash.ts";
import { grouped } from "../../shared/text.ts";
import { ALLOT, ALLOT_VERIFY, heading, measure, row, type Sample, shown, textInput, times } from "./measure.ts";
import { ceremony, withNewLedger } from "./official.ts";

/** Large placements, from the sheet to the verifier, each also at a tenth of its size. */

const [MOST_SECONDS, MOST_MEGABYTES] = [20, 1_500];

function sheet(name: string, headings: string, count: number, line: (at: number) => string): string {
  return textInput(`${name}.csv`, function* () {
    yield `${headings}\n`;
    for (let start = 0; start < count; start += 10_000) {
      yield Array.from({ length: Math.min(10_000, count - start) }, (_, at) => `${line(start + at)}\n`).join("");
    }
  });
}

/** The same number from 0 to 1 for the same text. */
const chance = (text: string) => Number.parseInt(sha256(text).slice(0, 8), 16) / 2 ** 32;
const numbered = (count: number, text: (at: number) => string) => Array.from({ length: count }, (_, at) => text(at));

function choosing(name: string, count: number, schools: number, places: number, choices: (at: number) => number[]) {
  const columns = numbered(12, (at) => `Choice ${at + 1}`);
  const line = (at: number) => {
    const own = choices(at).map((school) => `School ${school}`);
    return [`A-${at}`, own[at % 40] ?? "", ...numbered(12, (rank) => own[rank] ?? "")].join();
  };
  return [
    sheet(`${name}-${count}`, ["Application", "Sibling at", ...columns].join(), count, line),
    ...["--places", sheet(`${name}-${count}-places`, "School,Places", schools, (at) => `School ${at},${places}`)],
    ...columns.flatMap((column) => ["--choice-column", column]),
  ];
}

/** Twelve choices each, with a few schools far more wanted than the rest, and siblings first. */
function city(count: number): string[] {
  const schools = (700 * count) / 100_000;
  const choices = (at: number) => {
    const own = new Set<number>();
    for (let pick = 0; own.size < 12; pick++) own.add(Math.floor(schools * chance(`${at} ${pick}`) ** 2));
    return [...own];
  };
  return [...choosing("city", count, schools, 130, choices), "--priority", "Sibling at=@pool"];
}

/** Each has a place until the last applicant asks, who sets off one chain of refusals through all the others. */
function chain(count: number): string[] {
  const line = (at: number) =>
    at < count - 1 ? `A-${at},School ${at},School ${at + 1},School ${at + 1}` : `A-${at},School 0,,School 0`;
  return [
    sheet(`chain-${count}`, "Application,First,Second,Sibling at", count, line),
    ...["--places", sheet(`chain-${count}-places`, "School,Places", count, (at) => `School ${at},1`)],
    ...["--choice-column", "First", "--choice-column", "Second", "--priority", "Sibling at=@pool"],
  ];
}

/** Everybody has the same twelve choices, so nearly all are refused twelve times. */
function stampede(count: number): string[] {
  return choosing("stampede", count, 12, count / 100, () => numbered(12, String).map(Number));
}

function twoPools(count: number, ...more: string[]): string[] {
  const line = (at: number) =>
    `A-${at},${at % 3 === 0 ? "North" : "South"},${2 ** Math.floor(12 * chance(`${at}`))},F-1,${at % 2 ? "Yes" : "No"}`;
  return [sheet(`pools-${count}`, "Application,Area,Weight,Family,Advanced", count, line), ...more];
}

const areas = (count: number) => ["--places", `North=${count / 20}`, "--places", `South=${count / 10}`];

const CASES: [name: string, count: number, options: (count: number) => string[]][] = [
  ["12 choices among 700 schools", 100_000, city],
  ["the same, with a drum for each school", 100_000, (count) => [...city(count), "--fresh-numbers"]],
  ["the same 12 choices for all", 100_000, stampede],
  ["one chain of refusals through all", 100_000, chain],
  ["two pools, with weights", 1_000_000, (count) => twoPools(count, ...areas(count))],
  [
    "an open and a reserved pool, with weights",
    1_000_000,
    (count) =>
      twoPools(count, "--places", `${count / 10}`, "--reserve", "Advanced:25%", "--reserve-last", "--fresh-numbers"),
  ],
  [
    "two pools, and all in one family",
    1_000_000,
    (count) => twoPools(count, ...areas(count), "--family-column", "Family", "--family-tickets", "one"),
  ],
];

async function stepsOf(problem: string[]): Promise<Sample[]> {
  const samples: Sample[] = [];
  await withNewLedger((dir) => {
    const { announce, draw } = ceremony(dir, "d", problem);
    samples.push(announce, draw, measure(ALLOT_VERIFY, join(dir, "draw.jsonl")));
  });
  return samples;
}

/** PLACEMENT_CASE=chain runs only the cases with that word in their name. */
export async function placements(): Promise<void> {
  const growth = "against a tenth, at most";
  heading("Placements", "applicants", "case", "announce", "draw", "verify", growth, "n log n", "preview");
  for (const [name, count, options] of CASES.filter(([name]) => name.includes(process.env.PLACEMENT_CASE ?? ""))) {
    const [tenth, whole] = [await stepsOf(options(count / 10)), await stepsOf(options(count))];
    const cells = whole.map(
      (step) => shown(step) + (step.seconds <= MOST_SECONDS && step.megabytes <= MOST_MEGABYTES ? "" : " (missed)"),
    );
    const ratio = Math.max(...whole.map((step, at) => step.seconds / tenth[at].seconds));
    const expected = (10 * Math.log(count)) / Math.log(count / 10);
    const preview = measure(ALLOT, "preview", ...options(count));
    row(grouped(count), name, ...cells, times(ratio, ratio <= expected), times(expected), shown(preview));
  }
}
