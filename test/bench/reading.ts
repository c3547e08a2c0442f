// Times `allot preview` on generated tables, and prints one line of JSON for each. Build first.
//
//   npx tsx test/bench/reading.ts [FORM…]
//
// FORM is units, entrants, quoted or xlsx. All four are run by default.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { workbook } from "../tables/support.ts";

const ALLOT = fileURLToPath(new URL("../../dist/allot.js", import.meta.url));
const REPORT = `data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))`;

const unit = (at) => [`District ${at}`, createHash("sha256").update(`${at}`).digest().readUIntBE(0, 3)];
const entrant = (at) => [`A-${at}`, 1 + (at % 3), at % 4 === 0 ? 2 : 1];
const UNITS = { headings: ["name", "population"], row: unit, option: "--seats" };
const ENTRANTS = { headings: ["id", "tier", "weight"], row: entrant, option: "--winners" };
const text = (mark) => (rows) => rows.map((row) => `${mark}${row.join(`${mark},${mark}`)}${mark}\n`).join("");

const FORMS = {
  units: { ...UNITS, sizes: [200_000, 2_000_000], save: text("") },
  entrants: { ...ENTRANTS, sizes: [200_000, 2_000_000], save: text("") },
  quoted: { ...ENTRANTS, sizes: [200_000, 2_000_000], save: text('"') },
  xlsx: { ...ENTRANTS, sizes: [200_000, 1_000_000], save: (rows) => workbook({ List: rows }) },
};

const folder = mkdtempSync(join(tmpdir(), "allot-bench-"));
try {
  for (const form of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(FORMS)) {
    const { headings, row, option, sizes, save } = FORMS[form];
    for (const rows of sizes) {
      const file = join(folder, form);
      writeFileSync(file, save([headings, ...Array.from({ length: rows }, (_, at) => row(at + 1))]));
      const start = performance.now();
      const output = execFileSync(process.execPath, ["--import", REPORT, ALLOT, "preview", file, option, "500"], {
        stdio: "pipe",
      });
      const seconds = Math.round((performance.now() - start) / 100) / 10;
      const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(`${output}`.trimEnd().split("\n").at(-1));
      const cpuSeconds = Math.round((userCPUTime + systemCPUTime) / 1e5) / 10;
      console.log(JSON.stringify({ form, rows, seconds, cpuSeconds, peakMiB: Math.round(maxRSS / 1024) }));
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
