// Times the fixed methods against two npm packages, the call alone, and prints one line of JSON.
//
//   npx tsx test/bench/methods.ts [FILE]
//
// FILE is a CSV of names and populations. It defaults to the 3,144 US counties.
import "largest-remainder-round";
import { join } from "node:path";
import sainteLague from "sainte-lague";
import { allocate, METHODS } from "../../server/analysis/fixed.ts";
import { EXAMPLES, readFigures } from "../analysis/problems.ts";

const SEATS = 100_000;
const WARM_UP_ROUNDS = 1;
const ROUNDS = 5;
const TURN_MS = 50;

const { problem } = readFigures(process.argv[2] ?? join(EXAMPLES, "us-counties-2023.csv"), SEATS);
const votes = Object.fromEntries(problem.units.map((unit) => [unit.name, unit.population]));
const populations = problem.units.map((unit) => unit.population);
const billion = { ...problem, seats: 1_000_000_000 };

const calls = {
  ...Object.fromEntries(METHODS.map((method) => [method, () => allocate(problem, method)])),
  "sainte-lague": () => sainteLague(votes, SEATS),
  "largest-remainder-round": () => populations.spread(SEATS),
  "hill, a billion seats": () => allocate(billion, "hill"),
};

// The contenders take turns, so that a busy machine slows them all alike.
const samples = Object.fromEntries(Object.keys(calls).map((name) => [name, [] as number[]]));
for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
  for (const [name, call] of Object.entries(calls)) {
    const end = performance.now() + TURN_MS;
    do {
      const start = performance.now();
      call();
      if (round >= 0) samples[name].push(performance.now() - start);
    } while (performance.now() < end);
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
    medianMs: table(Object.keys(calls), median),
    timesFaster: table(METHODS, (method) => median(rivalOf(method)) / median(method)),
    websterAgrees: Object.values(calls["sainte-lague"]()).join() === allocate(problem, "webster").seats.join(),
  }),
);
