import { execFileSync } from "node:child_process";
import { drawFromSeed } from "../../server/library.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { grouped } from "../../shared/text.ts";
import { house, manyUnits } from "./inputs.ts";
import { heading, here, isInstalled, measure, median, row, times } from "./measure.ts";
import { HOUSE, unitsTable } from "./official.ts";

/** Other people's code for the same arithmetic: two npm packages, and R's `sampling`. */

export function methods(): void {
  heading("The fixed methods", "seats", "method", "ours", "the package", "faster by", "target");
  for (const [seats, rounds] of [
    [100_000, 5],
    [1_000_000, 1],
  ]) {
    const { stdout } = measure("--import", "tsx", here("methods.ts"), `${seats}`, `${rounds}`);
    const { medianCpuMs, timesFaster, websterAgrees } = JSON.parse(stdout);
    if (!websterAgrees) throw new Error("sainte-lague gives other seats than Webster's method.");
    for (const [method, ratio] of Object.entries<number>(timesFaster)) {
      const [rival, least] = method === "hamilton" ? ["largest-remainder-round", 1] : ["sainte-lague", 30];
      const theirs = `\`${rival}\`, ${medianCpuMs[rival]} ms`;
      row(grouped(seats), method, `${medianCpuMs[method]} ms`, theirs, times(ratio, ratio >= least), `≥ ${least}×`);
    }
  }
}

export function r(): void {
  if (!isInstalled("Rscript", "r-cran-sampling")) return;
  heading("R", "units", "R, the process", "R, the call", "most seats off the house", "`drawFromSeed`, the call");
  const cases = [[HOUSE[0], house()], ...[100_000, 1_000_000].map((count) => [unitsTable(count), manyUnits(count)])];
  for (const [file, { units, ...rest }] of cases) {
    const problem = { ...rest, units: units.map((unit) => ({ ...unit, minimum: 0 })) };
    const runs = Array.from({ length: 5 }, (_, round) => {
      const start = performance.now();
      const printed = execFileSync("Rscript", [here("systematic.R"), file, `${problem.seats}`], { encoding: "utf8" });
      const middle = performance.now();
      drawFromSeed(problem, sha256(`${round}`));
      const [call, off, peak] = printed.split(" ").map(Number);
      return {
        whole: (middle - start) / 1000,
        call: call * 1000,
        off: Math.abs(off),
        peak,
        ours: performance.now() - middle,
      };
    });
    const middling = (field: string) => Number(median(runs.map((run) => run[field])).toPrecision(3));
    const most = (field: string) => Math.max(...runs.map((run) => run[field]));
    const whole = `${middling("whole")} s, ${Math.round((most("peak") * 1024) / 1e6)} MB`;
    row(grouped(units.length), whole, `${middling("call")} ms`, most("off"), `${middling("ours")} ms`);
  }
}
