// npm run bench [-- PART…]: prints the tables of docs/performance.md.
import { mkdirSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { INPUTS } from "./measure.ts";
import { largeProblems, longLedgers } from "./official.ts";
import { panels } from "./panels.ts";
import { placements } from "./placements.ts";
import { reading } from "./reading.ts";
import { receiptLink } from "./receipt-link.ts";
import { receipts } from "./receipts.ts";
import { methods, r } from "./rivals.ts";
import { serving } from "./serving.ts";
import { shares } from "./shares.ts";
import { drand, verifying } from "./verifying.ts";

const PARTS = {
  verify: verifying,
  drand,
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

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are: ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}

mkdirSync(INPUTS, { recursive: true });
console.log(
  `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`,
);
for (const name of wanted) await PARTS[name]();
