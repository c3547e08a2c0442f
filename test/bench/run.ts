// npm run bench [-- PART… --write]: prints the tables of docs/performance.md, and with --write puts them there.
import { mkdirSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { writeTable } from "./document.ts";
import { INPUTS, tables } from "./measure.ts";
import { largeProblems, longLedgers } from "./official.ts";
import { panels } from "./panels.ts";
import { placements } from "./placements.ts";
import { reading } from "./reading.ts";
import { receiptLink } from "./receipt-link.ts";
import { receipts } from "./receipts.ts";
import { methods, r } from "./rivals.ts";
import { serving } from "./serving.ts";
import { shares } from "./shares.ts";
import { shortcuts } from "./shortcuts.ts";
import { drand, largeDraws, longReplay, replay, smallDraws } from "./verifying.ts";

const PARTS = {
  cold: smallDraws,
  million: largeDraws,
  replay,
  "long-replay": longReplay,
  drand,
  shortcuts,
  large: largeProblems,
  placement: placements,
  shares,
  panel: panels,
  receipts,
  reading,
  ledger: longLedgers,
  methods,
  page: serving,
  link: receiptLink,
  r,
};

const VERIFYING = ["cold", "million", "replay", "long-replay"];

const named = process.argv.slice(2).filter((word) => word !== "--write");
const wanted = named.length > 0 ? named.flatMap((name) => (name === "verify" ? VERIFYING : name)) : Object.keys(PARTS);
const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are: ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}

mkdirSync(INPUTS, { recursive: true });
console.log(
  `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`,
);
for (const name of wanted) {
  // A part that fails, perhaps for want of a browser, does not stop the others.
  try {
    await PARTS[name]();
    if (process.argv.includes("--write")) tables.forEach(writeTable);
  } catch (error) {
    console.error(`\nThe part "${name}" failed.`, error);
    process.exitCode = 1;
  }
  tables.length = 0;
}
