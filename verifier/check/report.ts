import type { Outcome } from "../../shared/kinds/registry.ts";
import type { Status } from "../../shared/record/state.ts";
import type { RegisterReport } from "./register/audit.ts";
import type { WarningData } from "./warnings.ts";

/** The verdict as data: what `--json` prints and the library returns (protocol §8). */

/** A warning's code and fields, with the words that the verifier has for them. */
export type Warning = WarningData & { readonly message: string };

export interface DrawReport<AnyWarning = Warning> {
  readonly id: string;
  /** Null for a draw that is newer than this verifier. */
  readonly title: string | null;
  /** The announcement's hash. */
  readonly announcement: string;
  readonly status: Status;
  readonly seed: string | null;
  /** `vouchedBy` names the witnesses that prove the timing, once they meet the reader's quorum. It is empty until then. */
  readonly drand: {
    readonly round: number;
    readonly time: string;
    readonly vouchedBy: string[];
    /** The reader's own date, present only where the proof of the timing rests on it. */
    readonly heldSince?: string;
  } | null;
  /** Only for the draw that was asked about; null until it is drawn. */
  readonly outcome?: Outcome | null;
  /** Only for a panel that was asked about: its members' lowest chance and highest, as "n/d". */
  readonly chances?: { readonly lowest: string; readonly highest: string };
  readonly warnings: AnyWarning[];
}

export interface Report<AnyWarning = Warning> {
  readonly valid: boolean;
  readonly verdict: "valid" | "invalid" | "cannot-check";
  /** With `origin` and `size`, null where the file has a fault: nothing in it is then proved. */
  readonly scope: "draw" | "ledger" | null;
  readonly origin: string | null;
  readonly size: number | null;
  readonly warnings: AnyWarning[];
  readonly draws: DrawReport<AnyWarning>[];
  /** Present if the reader gave a sound link: whom it is for, or null for a notice. Only `valid` says that they were entered. */
  readonly receipt?: { readonly name: string; readonly details: string } | null;
  /** Present if the reader gave a register, and the transcript holds. */
  readonly register?: RegisterReport;
  /** `line` is null for a fault that belongs to no one line. */
  readonly error: {
    readonly line: number | null;
    readonly code: string;
    readonly message: string;
    /** Set where the announcement's hash that the reader gave is a few characters away from one in the file. */
    readonly isLikelyTypo?: true;
  } | null;
}

export const EXIT_STATUS = { valid: 0, invalid: 1, "cannot-check": 2 } as const;
