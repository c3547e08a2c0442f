import type { CannotCheck, Violation } from "../shared/faults.ts";
import type { Chunks } from "../shared/record/lines.ts";
import type { Draw } from "../shared/record/state.ts";
import { type Judgement, judgementOfFault, judgeTranscript } from "./check/judge.ts";
import type { VerifyOptions } from "./check/reader.ts";
import type { Report, Warning } from "./check/report.ts";
import type { WarningData } from "./check/warnings.ts";
import { warningInWords } from "./wording/warnings.ts";

/** The verifier's entry point. `check/` decides the verdict, and `wording/` then gives each warning its `message`. */

export interface Verification extends Omit<Judgement, "report"> {
  readonly report: Report;
}

function withMessage(warning: WarningData): Warning {
  return { ...warning, message: warningInWords(warning) };
}

function worded({ report, ...rest }: Judgement): Verification {
  const draws = report.draws.map((draw) => ({ ...draw, warnings: draw.warnings.map(withMessage) }));
  return { report: { ...report, warnings: report.warnings.map(withMessage), draws }, ...rest };
}

/** The verdict on a file that could not even be opened. */
export function failure(fault: Violation | CannotCheck): Verification {
  return worded(judgementOfFault(fault));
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
  return worded(await judgeTranscript(chunks, options, isWanted));
}
