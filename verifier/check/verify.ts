import { type Beacon, roundTime } from "../../shared/beacon/drand.ts";
import { CannotCheck, Violation } from "../../shared/faults.ts";
import type { Checkpoint } from "../../shared/log/checkpoint.ts";
import { type Chunks, LineReader } from "../../shared/record/lines.ts";
import { badBeacon } from "../../shared/record/rules.ts";
import type { Draw } from "../../shared/record/state.ts";
import { notATranscript, parseHeader, parseLine } from "../../shared/record/transcript.ts";
import { counted, quote } from "../../shared/text.ts";
import { formatTime } from "../../shared/time.ts";
import type { Shown, Summary } from "./draws.ts";
import { requirePinsReached } from "./pins.ts";
import { type Reader, readerOf, type VerifyOptions } from "./reader.ts";
import { Replay } from "./replay.ts";
import type { DrawReport, Report } from "./report.ts";
import { drawWarnings, transcriptWarnings } from "./warnings.ts";

/** From bytes to a verdict (protocol §8). */

/** What was proved. Where the file has a fault, that is only the report. */
export interface Verification {
  readonly report: Report;
  /** The draw that was asked about, whole. */
  readonly shown: Shown | null;
  /** The ledger key that the file is under, and its last checkpoint. */
  readonly signed: { readonly key: string; readonly checkpoint: Checkpoint } | null;
}

type Fault = Violation | CannotCheck;

/** drand signatures are checked this many at a time. */
const BATCH = 1024;

function isFault(error: unknown): error is Fault {
  return error instanceof Violation || error instanceof CannotCheck;
}

function failing(fault: Fault, line: number | null): Pick<Report, "valid" | "verdict" | "error"> {
  const verdict = fault instanceof Violation ? "invalid" : "cannot-check";
  return { valid: false, verdict, error: { line, code: fault.code, message: fault.message } };
}

export function failure(fault: Fault, line: number | null = null): Verification {
  const { error, ...verdict } = failing(fault, line);
  const report = { ...verdict, scope: null, origin: null, size: null, warnings: [], draws: [], error };
  return { report, shown: null, signed: null };
}

/** Reads the whole stream. Returns the replay, or else the failure for the file's first fault. */
async function replayAll(chunks: Chunks, start: (line: string) => Replay): Promise<Replay | Verification> {
  const lines = new LineReader();
  const beacons: (Beacon & { line: number })[] = [];
  let replay = undefined as Replay | undefined;
  let failed = undefined as Verification | undefined;

  const checkBeacons = async (): Promise<void> => {
    if (beacons.length === 0) return;
    const { firstBadBeacon } = await import("../../shared/beacon/bls.ts"); // Slow to load, and many files have no use for it.
    const bad = firstBadBeacon(beacons.splice(0), () => crypto.getRandomValues(new Uint8Array(16)));
    if (!bad) return;
    failed = failure(badBeacon(bad.round), bad.line);
    throw badBeacon(bad.round);
  };
  const take = (line: string): Promise<void> | undefined => {
    try {
      if (replay) replay.take(parseLine(line), lines.number);
      else replay = start(line);
    } finally {
      const beacon = replay?.draws.uncheckedBeacons.pop();
      if (beacon) beacons.push({ ...beacon, line: lines.number });
    }
    return beacons.length >= BATCH ? checkBeacons() : undefined;
  };

  try {
    // A bad drand signature stands earlier in the file than any fault found since, and so takes its place.
    await lines.read(chunks, take).finally(checkBeacons);
  } catch (error) {
    if (!isFault(error)) throw error;
    return failed ?? failure(error, lines.number);
  }
  return replay ?? failure(notATranscript());
}

/** The draw that the reader asked about, by id or by announcement or by giving one draw's transcript. */
function askedAbout({ draws, header }: Replay, reader: Reader): Summary | undefined {
  const byHash = [...draws.summaries.values()].find((draw) => draw.hash === reader.announcement);
  if (reader.announcement !== null && !byHash) {
    const instead =
      header.draw === null ? "" : ` Its draw was announced with ${draws.summaries.get(header.draw)?.hash}.`;
    throw new Violation(
      "announcement-missing",
      `The file has no draw announced with your hash, ${reader.announcement}.${instead}`,
    );
  }
  if (byHash && reader.draw !== null && byHash.id !== reader.draw) {
    throw new Violation(
      "announcement-differs",
      `Your announcement's hash is that of the draw "${byHash.id}", not of "${reader.draw}".`,
    );
  }
  const id = reader.draw ?? byHash?.id ?? header.draw;
  if (id === null) return undefined;
  if (!draws.summaries.has(id))
    throw new CannotCheck("usage", `The file has no draw "${id}". Leave out --draw to see what it has.`);
  return draws.summaries.get(id);
}

function reportDraws(replay: Replay, reader: Reader, asked: Summary | undefined): DrawReport[] {
  const summaries = [...replay.draws.summaries.values()];
  const warningsOf = drawWarnings(summaries, reader, replay.sightings);
  return summaries.map((summary) => {
    const { id, title, hash, status, seed, drand: round } = summary;
    const warnings = warningsOf(summary);
    // When an untrusted chain's round was due is only the announcement's word, so no witness can vouch for that.
    const isDoubted = warnings.some(({ code }) => code === "timing-unproven" || code === "untrusted-chain");
    const isProven = status === "drawn" && !isDoubted;
    const vouchedBy = isProven ? reader.witnesses.map((witness) => witness.name) : [];
    const drand = round && { round: round.round, time: formatTime(roundTime(round)), vouchedBy };
    const report = { id, title, announcement: hash, status, seed, drand, warnings };
    return summary === asked ? { ...report, outcome: replay.draws.shown?.outcome ?? null } : report;
  });
}

/** The rules that only the end of the file can settle, and then the report. */
function conclude(replay: Replay, reader: Reader): Verification {
  const { checkpoint, header, newerType, tree } = replay;
  if (!checkpoint) {
    throw new Violation(
      "no-checkpoint",
      "The file does not end with a signed checkpoint, so nothing vouches for it. It may be cut short.",
    );
  }
  if (header.draw !== null && tree.size === header.start) {
    throw new Violation("no-announcement", `The transcript of the draw "${header.draw}" has no entries.`);
  }
  const asked = askedAbout(replay, reader);
  requirePinsReached(replay.pins, header, tree.size);

  const warnings = transcriptWarnings(reader, header.draw === null);
  const draws = reportDraws(replay, reader, asked);
  const doubts = draws.reduce((count, draw) => count + draw.warnings.length, warnings.length);
  let verdict: ReturnType<typeof failing> = { valid: true, verdict: "valid", error: null };
  if (newerType) {
    const message = `The entry type ${quote(newerType.type)} is newer than this verifier. Get a later release.`;
    verdict = failing(new CannotCheck("newer", message), newerType.line);
  } else if (asked?.status === "unchecked") {
    const message = `The draw "${asked.id}" uses a protocol, kind or rule that is newer than this verifier. Get a later release.`;
    verdict = failing(new CannotCheck("newer", message), null);
  } else if (reader.strict && doubts > 0) {
    const message = `Every rule holds, but you asked for a strict check and there ${doubts === 1 ? "is" : "are"} ${counted(doubts, "warning")}.`;
    verdict = failing(new Violation("strict", message), null);
  }
  const scope = header.draw === null ? "ledger" : "draw";
  const { error, ...head } = verdict;
  return {
    report: { ...head, scope, origin: checkpoint.origin, size: checkpoint.size, warnings, draws, error },
    shown: replay.draws.shown,
    signed: { key: replay.key.text, checkpoint },
  };
}

/**
 * Checks a transcript as it streams by. A fault in the file or the options comes back in the report; only an
 * error of the stream's own is thrown. `isWanted` picks the draw to keep whole where the options name none.
 */
export async function verify(
  chunks: Chunks,
  options: VerifyOptions = {},
  isWanted: (draw: Draw) => boolean = () => false,
): Promise<Verification> {
  try {
    const reader = readerOf(options);
    const replay = await replayAll(chunks, (line) => {
      const header = parseHeader(line);
      const id = header.draw ?? reader.draw;
      const isNamed = (draw: Draw): boolean => draw.announcement.draw === id || draw.hash === reader.announcement;
      return new Replay(header, reader, id === null && reader.announcement === null ? isWanted : isNamed);
    });
    return replay instanceof Replay ? conclude(replay, reader) : replay;
  } catch (error) {
    if (isFault(error)) return failure(error);
    throw error;
  }
}
