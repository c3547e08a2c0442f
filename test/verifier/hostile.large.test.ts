import { expect, test } from "vitest";
import { canonicalJson } from "../../shared/record/json.ts";
import { verifyUnderCaps } from "../support/capped.ts";
import { drawLines, lastCheckpoint, transcript } from "../support/forge.ts";
import { REFUSED } from "../support/hostile-json.ts";

/** Each input is piped to the real command, which is killed if it passes its caps on heap and processor time. */

const HEADER = `${transcript([]).split("\n")[0]}\n`;
const MIB = 2 ** 20;

async function verdictOn(pieces: Iterable<string>, heapMiB = 400, seconds = 30) {
  const { status, stdout } = await verifyUnderCaps(pieces, heapMiB, seconds, ["--json"]);
  const { code, line } = JSON.parse(stdout).error;
  return { status, code, line };
}

function* repeated(start: string, piece: string, mebibytes: number, end = "") {
  yield start;
  const block = piece.repeat(MIB / piece.length);
  for (let count = 0; count < mebibytes; count++) yield block;
  yield end;
}

const inDocument = (open: string, piece: string, mebibytes: number, close: string) =>
  repeated(`${HEADER}{"document":${open}`, piece, mebibytes, `${close}}\n`);

test.each([
  ["a first line that never ends", () => repeated("", "x", Infinity), 2, "line-too-long", 1],
  ["an entry that never ends", () => repeated(`${HEADER}{"entry":"`, "x", Infinity), 2, "line-too-long", 2],
  ["a document that never ends", () => inDocument('"', "x", Infinity, ""), 1, "document-too-large", 2],
  ["50 million brackets deep", () => inDocument("", "[", 50, ""), 2, "too-deep", 2],
  ["brackets 33 deep in a short line", () => [HEADER, "[".repeat(33), "]".repeat(33)], 2, "too-deep", 2],
  ["17 million objects", () => inDocument("[", "{},", 50, "{}]"), 2, "too-large", 2],
  ["25 million numbers", () => inDocument("[", "0,", 50, "0]"), 2, "too-large", 2],
  ["8 million fields", () => inDocument("{", '"a":0,', 50, '"a":0}'), 2, "too-large", 2],
])("%s is refused", async (_name, input, status, code, line) => {
  expect(await verdictOn(input())).toEqual({ status, code, line });
});

test.each(Object.entries(REFUSED))("a line of %s is refused before it is parsed", async (_name, piecesOf) => {
  // Parsed, each would need more than this heap. The trials try them at 95 MB.
  const pieces = [`${HEADER}{"document":`, ...piecesOf(10e6), "}\n"];
  expect(await verdictOn(pieces, 48, 5)).toEqual({ status: 2, code: "too-large", line: 2 });
});

test("brackets, commas and quotation marks inside names are not counted", async () => {
  const units = Array.from({ length: 2000 }, (_, index) => ({
    minimum: 0,
    name: `\\"${"[{:,".repeat(20)}${index}\\`,
    population: 1,
  }));
  const { drawn } = drawLines("d", { base: { kind: "apportionment", rule: "equal", seats: 7, units } });
  expect(await verdictOn([transcript(drawn, { unsigned: true })])).toMatchObject({ code: "no-checkpoint" });
});

test("a checkpoint with 9,000 signatures is refused", async () => {
  const strangers = Array.from({ length: 9000 }, (_, index) => `— witness${index} ${"A".repeat(92)}\n`);
  const checkpoint = lastCheckpoint(transcript([])) + strangers.join("");
  expect(await verdictOn([HEADER, canonicalJson({ checkpoint })])).toEqual({ status: 1, code: "bad-note", line: 2 });
});

test("a ranking that asks for 100 million hashes is refused before any is made", async () => {
  const entrants = Array.from({ length: 100_000 }, (_, index) => ({ name: `${index}`, tier: 1, weight: 1000 }));
  const { announced } = drawLines("d", {
    base: { entrants: [entrants[0]], kind: "ranking", winners: 1 },
    problem: (problem) => Object.assign(problem, { entrants }),
  });
  expect(await verdictOn([transcript(announced)])).toEqual({ status: 1, code: "too-many-tickets", line: 3 });
});

test("large problems that are announced without end are refused at 512 MiB", async () => {
  const entrants = Array.from({ length: 20_000 }, (_, index) => ({
    name: `${index}`.padEnd(200, "x"),
    tier: 1,
    weight: 1,
  }));
  const [problem, { entry }] = drawLines("d", { base: { entrants, kind: "ranking", winners: 1 } }).announced;
  const problemLine = `${canonicalJson(problem)}\n`;
  function* announcements() {
    yield HEADER;
    for (let count = 0; ; count++) {
      const contributors = [{ ...entry.contributors[0], commitment: `${count}`.padStart(64, "0") }];
      yield `${problemLine}${canonicalJson({ entry: { ...entry, contributors, draw: `d${count}` } })}\n`;
    }
  }
  const held = Math.floor((512 * MIB) / canonicalJson(problem.document).length);
  expect(await verdictOn(announcements(), 1000, 120)).toEqual({ status: 2, code: "too-large", line: 3 + 2 * held });
});
