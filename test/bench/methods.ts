// Times the fixed methods against two npm packages, the call alone, and prints one line of JSON.
//
//   npx tsx test/bench/methods.ts SEATS ROUNDS
//
// The units are the 3,144 US counties.
import "largest-remainder-round";
import { join } from "node:path";
import sainteLague from "sainte-lague";
import { allocate, METHODS } from "../../server/analysis/fixed.ts";
import { EXAMPLES, readFigures } from "../analysis/problems.ts";

const [SEATS = 100_000, ROUNDS = 5] = process.argv.slice(2).map(Number);
const WARM_UP_ROUNDS = 1;
const TURN_MS = 100;

const { problem } = readFigures(join(EXAMPLES, "us-counties-2023.csv"), SEATS);
const votes = Object.fromEntries(problem.units.map((unit) => [unit.name, unit.population]));
const populations = problem.units.map((unit) => unit.population);
const billion = { ...problem, seats: 1_000_000_000 };

const calls = {
  ...Object.fromEntries(METHODS.map((method) => [method, () => allocate(problem, method)])),
  "sainte-lague": () => sainteLague(votes, SEATS),
  "largest-remainder-round": () => populations.spread(SEATS),
  "hill, a billion seats": () => allocate(billion, "hill"),
};

/** Processor time for one call, garbage collection included: on a busy machine the clock would favour short calls. */
function turn(call: () => unknown): number {
  const start = process.cpuUsage();
  const end = performance.now() + TURN_MS;
  let count = 0;
  do {
    call();
    count++;
  } while (performance.now() < end);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000 / count;
}

const samples = Object.fromEntries(Object.keys(calls).map((name) => [name, [] as number[]]));
for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
  for (const [name, call] of Object.entries(calls)) {
    const time = turn(call);
    if (round >= 0) samples[name].push(time);
  }
}

const median = (name: string) => samples[name].toSorted((a, b) => a - b)[samples[name].length >> 1];
const rivalOf = (method: string) => (method === "hamilton" ? "largest-remainder-round" : "sainte-lague");
const table = (names: readonly string[], value: (name: string) => number) =>
  Object.fromEntries(names.map((name) => [name, Number(value(name).toPrecision(3))]));

console.log(
  JSON.stringify({
    units: problem.units.length,
    seats: SEATS,
    medianCpuMs: table(Object.keys(calls), median),
    timesFaster: table(METHODS, (method) => median(rivalOf(method)) / median(method)),
    websterAgrees: Object.values(calls["sainte-lague"]()).join() === allocate(problem, "webster").seats.join(),
  }),
);
