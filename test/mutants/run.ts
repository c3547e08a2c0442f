import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { context } from "esbuild";
import { type Mutant, mutantsOf, withProbes } from "./mutations.ts";
import { ROOT, TARGETS, TRIED_ON } from "./targets.ts";

/** `npm run test:mutants [-- PATTERN]`: see docs/testing.md. Mutants exist only in memory, and no file is written. */

/** Processor time, so that a busy machine does not make a survivor look like an endless loop. */
const cpuMs = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;

/** Each file is read once, so that editing goes on safely during a run. */
const sources = new Map<string, string>();
const sourceOf = (path: string) => sources.get(path) ?? sources.set(path, readFileSync(path, "utf8")).get(path);

const nameOf = ({ file, change }: Mutant) => `${file.replace("shared/", "")}: ${change}`;
const pattern = new RegExp(process.argv[2] ?? "");
const all = TARGETS.flatMap((file) => mutantsOf(file, sourceOf(join(ROOT, file))));
const mutants = all.filter((mutant) => pattern.test(nameOf(mutant)));
const TESTS = Object.keys(TRIED_ON).filter((file) => mutants.some((mutant) => TRIED_ON[file].test(nameOf(mutant))));

/** The files that differ from the disk in the next bundle. */
let changed = new Map<string, string>();
const bundler = await context({
  stdin: {
    resolveDir: ROOT,
    contents: `
      require("./shared/crypto/primitives.ts").usePrimitives(require("./verifier/native/primitives.ts").nodePrimitives);
      module.exports.files = { ${TESTS.map((file) => `"${file}": () => require("./${file}")`)} };`,
  },
  bundle: true,
  write: false,
  platform: "node",
  packages: "external",
  logLevel: "error",
  // The tests find the repository from a module that is two folders down, as this one is.
  define: { "import.meta.url": JSON.stringify(import.meta.url) },
  plugins: [
    {
      name: "mutant",
      setup: (build) =>
        build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
          contents: changed.get(path) ?? sourceOf(path),
          loader: "ts",
        })),
    },
  ],
});

/** Each test's time without a mutant. An index of null is the loading of the file. */
const usualMs = new Map<string, number>();
const keyOf = ({ file, index }) => `${file} ${index}`;
let worker: Worker | null = null;

/** Resolves with the result, and the steps that were started, each with its time and the probes that it reached. */
async function attempt(files: Pick<Mutant, "file" | "source">[], plan) {
  changed = new Map(files.map(({ file, source }) => [join(ROOT, file), source]));
  const code = (await bundler.rebuild()).outputFiles[0].text;
  worker ??= new Worker(new URL("worker.mjs", import.meta.url), {
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: 1024 },
  });
  const steps = [];
  let since = cpuMs();
  let watchdog: NodeJS.Timeout;
  const ending = await new Promise<{ result: string; error?: string }>((resolve) => {
    watchdog = setInterval(() => {
      const usual = steps.length > 0 && usualMs.get(keyOf(steps.at(-1)));
      if (usualMs.size > 0 && cpuMs() - since > 3000 + 10 * (usual || 0)) resolve({ result: "runaway" });
    }, 250);
    worker.on("error", (error: NodeJS.ErrnoException) =>
      resolve({ result: error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "runaway" : "crashed", error: error.stack }),
    );
    worker.on("message", (message) => {
      if (steps.length > 0) Object.assign(steps.at(-1), { ms: cpuMs() - since, reached: message.reached });
      since = cpuMs();
      if (message.starting) steps.push(message.starting);
      else resolve(message);
    });
    worker.postMessage({ code, plan });
  });
  clearInterval(watchdog);
  worker.removeAllListeners("message").removeAllListeners("error");
  if (ending.result === "crashed") throw new Error(ending.error);
  if (ending.result === "runaway") {
    await worker.terminate();
    worker = null;
  }
  return { ...ending, steps };
}

const baseline = await attempt(
  TARGETS.map((file) => ({ file, source: withProbes(file, sourceOf(join(ROOT, file))) })),
  TESTS.map((file) => ({ file })),
);
if (baseline.result !== "survived") throw new Error(`The tests fail with no mutant:\n${baseline.error}`);
for (const step of baseline.steps) usualMs.set(keyOf(step), step.ms);

// The order changes only the time taken: slow tests go last, and a quick one that kills goes to the front.
const isSlow = ({ ms }) => ms > 100;
let plan = baseline.steps.filter(({ index }) => index !== null);
plan = [...plan.filter((step) => !isSlow(step)), ...plan.filter(isSlow).sort((a, b) => a.ms - b.ms)];

/** The tests that call a mutant's function, themselves or while their file loads. */
function planFor(mutant: Mutant) {
  const { within } = mutant;
  const loads = baseline.steps.filter(({ index, reached }) => index === null && reached.has(within));
  return plan
    .filter(({ file }) => TRIED_ON[file].test(nameOf(mutant)))
    .filter(({ file, reached }) => within === null || reached.has(within) || loads.some((load) => load.file === file))
    .map(({ file, index }) => ({ file, index }));
}

const explained = new Set(sourceOf(join(ROOT, "test/mutants/explained.txt")).match(/(?<=^ {2}).+/gm));
console.log(`${mutants.length} mutants, ${plan.length} tests`);

const counts = {};
const survivors = new Set<string>();
for (const mutant of mutants) {
  const { result, steps } = await attempt([mutant], planFor(mutant));
  const killer = result === "killed" && steps.length > 0 && plan.find((step) => keyOf(step) === keyOf(steps.at(-1)));
  if (killer && !isSlow(killer)) plan = [killer, ...plan.filter((step) => step !== killer)];
  let column = result;
  if (result === "survived") {
    survivors.add(nameOf(mutant));
    column = explained.has(nameOf(mutant)) ? "explained" : "unexplained";
  }
  if (column === "unexplained") console.log(`Survived, line ${mutant.line} of ${nameOf(mutant)}`);
  for (const row of [mutant.file, "all"]) {
    counts[row] ??= { mutants: 0, killed: 0, runaway: 0, explained: 0, unexplained: 0 };
    counts[row].mutants++;
    counts[row][column]++;
  }
}
// If the order alone could fail a test, the kills above would mean nothing.
const control = await attempt(
  [],
  plan.filter((step) => !isSlow(step)),
);
if (control.result !== "survived") throw new Error(`The tests fail in their new order:\n${control.error}`);
await Promise.all([worker?.terminate(), bundler.dispose()]);

const stale = [...explained].filter((name) => pattern.test(name) && !survivors.has(name));
for (const name of stale) console.log(`Explained, but no longer a survivor: ${name}`);
const { all: total, ...byFile } = counts;
console.table({ ...byFile, all: total });
console.log(`${Math.round(cpuMs() / 1000)} seconds of processor time`);
process.exitCode = total?.unexplained === 0 && stale.length === 0 ? 0 : 1;
