import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Which source is changed, and which tests may notice. */

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const filesIn = (folder: string, ending: string, recursive = false) =>
  readdirSync(join(ROOT, folder), { recursive })
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => `${folder}/${name}`);

export const TARGETS = [
  ...["record", "beacon", "lottery", "log", "kinds"].flatMap((folder) => filesIn(`shared/${folder}`, ".ts", true)),
  "shared/crypto/claims.ts",
  "shared/crypto/ed25519.ts",
  ...filesIn("verifier/check", ".ts"),
];

/** Each test file, and the names of the mutants that it is tried on. A name starts with its path, without `shared/`. */
export const TRIED_ON = {
  "test/shared/formats.test.ts": /^(beacon|log|record\/json\.ts)/,
  "test/shared/beacon.test.ts": /^beacon/,
  "test/shared/ed25519.test.ts": /^crypto/,
  "test/shared/log.test.ts": /^(log|crypto\/claims)/,
  "test/shared/reading.test.ts": /^record\/(?!link)/,
  "test/shared/largest-json.test.ts": /^record\/json-limits.*(VALUES|CONTAINERS|containers|values|COMMA)/,
  "test/shared/largest-document.large.test.ts": /^record\/transcript.*MAX_DOCUMENT_BYTES/,
  "test/remote/consistency.test.ts": /^log\/(consistency|merkle)/,
  "test/receipts/link.test.ts": /^(record\/link|kinds\/seals)/,
  "test/receipts/verify.test.ts": /^verifier\/check\/(held|link|judge|read|reader|replay|draws|warnings|typos)/,
  "test/verifier/forgeries.test.ts":
    /^(record\/(rules|entries|state)|beacon\/(seed|drand)|lottery\/repeats|kinds\/(apportionment|ranking|\w+\.ts))/,
  "test/verifier/transcript.test.ts": /^(record\/(?!link)|beacon\/bls|kinds\/registry|log\/(note|checkpoint)|verifier)/,
  "test/verifier/streams.test.ts": /^(record\/(lines|transcript)|verifier\/check\/(deferred|read|replay))/,
  "test/verifier/warnings.test.ts": /^(record\/(state|rules)|kinds\/(apportionment|ranking)\/rules|verifier)/,
  "test/verifier/edges.test.ts": /^verifier/,
  "test/verifier/policy.test.ts": /^(log\/keys|verifier\/check\/(policy|quorum|reader|replay|warnings))/,
  "test/verifier/vectors.test.ts": /^(beacon\/(bls|seed|drand)|crypto\/ed25519|kinds)/,
  "test/kinds/edges.test.ts": /^kinds/,
  "test/kinds/placement/draw.test.ts": /^kinds\/placement/,
  "test/kinds/placement/forgeries.test.ts": /^kinds\/(placement|seals)/,
  "test/kinds/shares/draw.test.ts": /^kinds\/shares/,
  "test/kinds/shares/forgeries.test.ts": /^kinds\/(shares|seals)/,
  "test/kinds/panel/rules.test.ts": /^kinds\/(panel|seals)/,
  ...Object.fromEntries(
    filesIn("test/lottery", ".test.ts").map((file) => [file, /^(lottery|kinds\/(apportionment|ranking))/]),
  ),
};
