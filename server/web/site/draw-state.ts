import { parseNoteKey } from "../../../shared/log/keys.ts";
import { formatTime } from "../../../shared/time.ts";
import { dueTime, type WarningData } from "../../../verifier/check/warnings.ts";
import { type DrawStatus, statusOfDraw } from "../../draws/status.ts";
import { warningsOf } from "../../draws/warnings.ts";
import { type Cosigned, cosigners, firstCosigned } from "../../ledger/cosignatures.ts";
import type { Ledger, StoredDraw } from "../../ledger/ledger.ts";
import { sizeAtEnd, sizeWithInputs } from "../../ledger/transcript.ts";
import type { Site } from "./resource.ts";

/** All that a draw's pages say which can change, as plain data. Their version is its hash. */
export interface DrawState extends DrawStatus {
  /** From this time on, an open draw is overdue. */
  readonly due: string;
  readonly warnings: readonly WarningData[];
  readonly witnessed: readonly Witnessed[];
}

/** A witness's first cosignatures to cover the announcement with its reveals, and the result or cancellation. */
interface Witnessed {
  readonly name: string;
  readonly inputs: Cosigned;
  readonly end: Cosigned | null;
}

function witnessedOf(ledger: Ledger, draw: StoredDraw): Witnessed[] {
  return cosigners(ledger).flatMap((key) => {
    const inputs = firstCosigned(ledger, key, sizeWithInputs(draw));
    const end = draw.end && firstCosigned(ledger, key, sizeAtEnd(draw));
    return inputs ? [{ name: parseNoteKey("witness", key).name, inputs, end }] : [];
  });
}

export function drawStateOf({ ledger, now }: Site, draw: StoredDraw): DrawState {
  return {
    ...statusOfDraw(draw, now, ledger),
    due: formatTime(dueTime(draw.announcement)),
    warnings: warningsOf(ledger, draw, now),
    witnessed: witnessedOf(ledger, draw),
  };
}

export function warningOf<Code extends WarningData["code"]>(
  { warnings }: DrawState,
  code: Code,
): (WarningData & { code: Code }) | undefined {
  return warnings.find((warning): warning is WarningData & { code: Code } => warning.code === code);
}

/** The size of the checkpoint with which a closed draw's transcript ends. */
export function closingSize(draw: StoredDraw, { witnessed }: DrawState): number {
  return Math.max(sizeAtEnd(draw), ...witnessed.flatMap(({ end }) => end?.size ?? []));
}
