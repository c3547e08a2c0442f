import { roundTime } from "../../shared/beacon/drand.ts";
import { awaited, statusOf } from "../../shared/record/state.ts";
import { formatTime, unixSeconds } from "../../shared/time.ts";
import { isOverdue } from "../../verifier/check/warnings.ts";
import type { Ledger, StoredDraw } from "../ledger/ledger.ts";
import { obstacle } from "./complete.ts";
import { type Timing, timingOf } from "./timing.ts";

/** Where a draw stands, as plain data: what `allot status --json` and the API give. It never reads the problem. */
export interface DrawStatus {
  readonly id: string;
  readonly title: string;
  readonly status: "open" | "drawn" | "cancelled";
  /** The announcement's hash. */
  readonly announcement: string;
  readonly announced: string;
  readonly deadline: string;
  readonly replaces: string | null;
  readonly drand: { readonly round: number; readonly time: string } | null;
  /** Null without drand, and once cancelled. */
  readonly timing: Timing | null;
  readonly revealed: string[];
  /** Those who have not revealed, whether or not they still can. */
  readonly awaited: string[];
  readonly takesReveals: boolean;
  /** Whether it is open and nothing stands in the way of its result. */
  readonly ready: boolean;
  readonly overdue: boolean;
  /** When it was drawn or cancelled. */
  readonly ended: string | null;
  readonly seed: string | null;
  readonly reason: string | null;
}

/** `timing` is read from the ledger's cosignatures, so it is null unless `ledger` is given. */
export function statusOfDraw(draw: StoredDraw, now: number, ledger?: Ledger): DrawStatus {
  const { announcement, end } = draw;
  const { contributors, deadline, drand } = announcement;
  const missing = awaited(draw);
  return {
    id: announcement.draw,
    title: announcement.title,
    status: statusOf(draw),
    announcement: draw.hash,
    announced: announcement.time,
    deadline,
    replaces: announcement.replaces,
    drand: drand && { round: drand.round, time: formatTime(roundTime(drand)) },
    timing: ledger ? timingOf(ledger, draw, now) : null,
    revealed: contributors.filter((card) => !missing.includes(card)).map((card) => card.name),
    awaited: missing.map((card) => card.name),
    takesReveals: !end && missing.length > 0 && (!drand || now < unixSeconds(deadline)),
    ready: !end && obstacle(draw, now) === null,
    overdue: isOverdue({ status: statusOf(draw), drand, deadline }, now),
    ended: end?.time ?? null,
    seed: end?.type === "result" ? end.seed : null,
    reason: end?.type === "cancel" ? end.reason : null,
  };
}
