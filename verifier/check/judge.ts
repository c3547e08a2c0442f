import { roundTime } from "../../shared/beacon/drand.ts";
import { CannotCheck, Violation } from "../../shared/faults.ts";
import { kindOf } from "../../shared/kinds/registry.ts";
import type { Checkpoint } from "../../shared/log/checkpoint.ts";
import type { Chunks } from "../../shared/record/lines.ts";
import type { Link } from "../../shared/record/link.ts";
import type { Draw } from "../../shared/record/state.ts";
import { parseHeader } from "../../shared/record/transcript.ts";
import { counted, quote } from "../../shared/text.ts";
import { formatTime } from "../../shared/time.ts";
import type { Shown } from "./draws.ts";
import { heldGap } from "./held.ts";
import { requireLinkHolds } from "./link.ts";
import { requirePinsReached } from "./pins.ts";
import { type Fault, isFault, readTranscript } from "./read.ts";
import { type Reader, readerOf, type VerifyOptions } from "./reader.ts";
import { auditRegister, registerDiffers } from "./register/audit.ts";
import { Replay } from "./replay.ts";
import type { DrawReport, Report } from "./report.ts";
import type { Summary } from "./summary.ts";
import { isSlipOf, LikelyTypo } from "./typos.ts";
import { drawWarnings, transcriptWarnings, vouchersOf, type WarningData } from "./warnings.ts";

/** From bytes to a verdict (protocol §8). */

/** The report, and what was proved. If the file has a fault, `shown` and `signed` are null. */
export interface Judgement {
  readonly report: Report<WarningData>;
  /** The draw that was asked about, whole. */
  readonly shown: Shown | null;
  /** The ledger key that the file is under, and its last checkpoint. */
  readonly signed: { readonly key: string; readonly checkpoint: Checkpoint } | null;
}

function failing(fault: Fault, line: number | null): Pick<Report, "valid" | "verdict" | "error"> {
  const verdict = fault instanceof Violation ? "invalid" : "cannot-check";
  return {
    valid: false,
    verdict,
    error: {
      line,
      code: fault.code,
      message: fault.message,
      ...(fault instanceof LikelyTypo && { isLikelyTypo: true }),
    },
  };
}

export function judgementOfFault(fault: Fault, line: number | null = null): Judgement {
  const { error, ...verdict } = failing(fault, line);
  const report = { ...verdict, scope: null, origin: null, size: null, warnings: [], draws: [], error };
  return { report, shown: null, signed: null };
}

/** The draw that the reader asked about, by id or by announcement or by giving one draw's transcript. */
function askedAbout({ draws, header }: Replay, reader: Reader): Summary | undefined {
  const byHash = [...draws.summaries.values()].find((draw) => draw.hash === reader.announcement);
  if (reader.announcement !== null && !byHash) {
    const near = [...draws.summaries.values()].find(({ hash }) => isSlipOf(reader.announcement as string, hash));
    if (near) {
      throw new LikelyTypo(
        "announcement-missing",
        `Your hash, ${reader.announcement}, is nearly that of the draw "${near.id}", ${near.hash}. That is likely a typing mistake: compare what you typed with the notice.`,
      );
    }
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

/** Where the reader's witnesses do not prove the timing of the draw that they asked about, their own date may. */
function withOwnDate(report: DrawReport<WarningData>, draw: Draw, heldSince: number): DrawReport<WarningData> {
  const unproven = report.warnings.find((warning) => warning.code === "timing-unproven");
  if (!unproven || !report.drand) return report;
  const held = heldGap(draw, heldSince, unproven);
  const warnings = report.warnings.flatMap((warning) =>
    warning !== unproven ? warning : held ? { ...unproven, held } : [],
  );
  const isProven = !held && !warnings.some(({ code }) => code === "untrusted-chain");
  return { ...report, warnings, drand: { ...report.drand, ...(isProven && { heldSince: formatTime(heldSince) }) } };
}

function reportDraws(replay: Replay, reader: Reader, asked: Summary | undefined): DrawReport<WarningData>[] {
  const evidence = { reader, cosignatures: replay.cosignatures, relations: replay.draws.relations };
  return Array.from(replay.draws.summaries.values(), (summary) => {
    const { id, title, hash, status, seed, drand: round } = summary;
    const warnings = drawWarnings(summary, evidence);
    const vouchedBy = vouchersOf(summary, evidence);
    const drand = round && { round: round.round, time: formatTime(roundTime(round)), vouchedBy };
    const report = { id, title, announcement: hash, status, seed, drand, warnings };
    if (summary !== asked) return report;
    const { shown } = replay.draws;
    const dated = shown && reader.heldSince !== null ? withOwnDate(report, shown.draw, reader.heldSince) : report;
    const problem = shown?.draw.problem();
    const chances = problem && kindOf(problem).chanceRange?.(problem);
    return { ...dated, outcome: shown?.outcome ?? null, ...(chances && { chances }) };
  });
}

/** Applies the rules that need the whole file, and makes the report. */
function conclude(replay: Replay, reader: Reader): Judgement {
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
  if (reader.link) requireLinkHolds(reader.link, replay.draws);
  const asked = askedAbout(replay, reader);
  requirePinsReached(replay.pins, header, tree.size);

  const warnings = transcriptWarnings(
    reader,
    header.draw === null,
    replay.draws.unlistedCards(),
    replay.draws.shown?.draw,
  );
  const register =
    reader.register && asked?.status !== "unchecked" ? auditRegister(replay.draws.shown, reader.register) : null;
  const draws = reportDraws(replay, reader, asked);
  const warningCount = draws.reduce((count, draw) => count + draw.warnings.length, warnings.length);
  let verdict: ReturnType<typeof failing> = { valid: true, verdict: "valid", error: null };
  if (newerType) {
    const message = `The entry type ${quote(newerType.type)} is newer than this verifier. Get a later release.`;
    verdict = failing(new CannotCheck("newer", message), newerType.line);
  } else if (asked?.status === "unchecked") {
    const message = `The draw "${asked.id}" uses a protocol, kind or rule that is newer than this verifier. Get a later release.`;
    verdict = failing(new CannotCheck("newer", message), null);
  } else if (register && register.unopened.length + register.leftOver.length > 0) {
    verdict = failing(registerDiffers(register), null);
  } else if (reader.strict && warningCount > 0) {
    const message = `Every rule holds, but you asked for a strict check and there ${warningCount === 1 ? "is" : "are"} ${counted(warningCount, "warning")}.`;
    verdict = failing(new Violation("strict", message), null);
  }
  const scope = header.draw === null ? "ledger" : "draw";
  const { error, ...head } = verdict;
  return {
    report: {
      ...head,
      scope,
      origin: checkpoint.origin,
      size: checkpoint.size,
      warnings,
      draws,
      ...(register && { register }),
      error,
    },
    shown: replay.draws.shown,
    signed: { key: replay.key.text, checkpoint },
  };
}

/** What `verify` returns, before its warnings are put in words. */
export async function judgeTranscript(
  chunks: Chunks,
  options: VerifyOptions,
  isWanted: (draw: Draw) => boolean,
): Promise<Judgement> {
  let link = null as Link | null;
  const withReceipt = (judgement: Judgement): Judgement => {
    if (!link) return judgement;
    const receipt = link.person && { name: link.person.name, details: link.person.details };
    return { ...judgement, report: { ...judgement.report, receipt } };
  };
  try {
    const reader = readerOf(options);
    link = reader.link;
    const replay = await readTranscript(chunks, (line, requireSignature) => {
      const header = parseHeader(line);
      const id = header.draw ?? reader.draw;
      const isNamed = (draw: Draw): boolean => draw.announcement.draw === id || draw.hash === reader.announcement;
      return new Replay(
        header,
        reader,
        id === null && reader.announcement === null ? isWanted : isNamed,
        requireSignature,
      );
    });
    return withReceipt(
      replay instanceof Replay ? conclude(replay, reader) : judgementOfFault(replay.fault, replay.line),
    );
  } catch (error) {
    if (isFault(error)) return withReceipt(judgementOfFault(error));
    throw error;
  }
}
