import { type Chain, type Round, roundTime } from "../../shared/beacon/drand.ts";
import type { ProblemWarning } from "../../shared/kinds/kind.ts";
import type { NoteKey } from "../../shared/log/keys.ts";
import type { Card } from "../../shared/record/entries.ts";
import type { Draw } from "../../shared/record/state.ts";
import { formatTime, unixSeconds } from "../../shared/time.ts";
import { type HeldGap, heldBy, isHeldInTime } from "./held.ts";
import { isMetBy } from "./quorum.ts";
import type { Reader } from "./reader.ts";
import { MOST_NAMED, type Relations } from "./relations.ts";
import type { Summary } from "./summary.ts";
import { type CosignatureTimes, cosignBy, type TimingGap, timingGap } from "./timing.ts";

/**
 * Why a valid transcript may still deserve doubt (protocol §8). This is the one place that decides it: the site and
 * the office's commands ask these functions too. A warning is a code and fields, which each front end puts in words.
 */

/** The first few of some draws, and how many more there are. */
export interface SomeDraws {
  readonly ids: readonly string[];
  readonly more: number;
}

export type WitnessGap = TimingGap & { readonly witness: string };

export type WarningData =
  | { readonly code: "key-unchecked" }
  | {
      readonly code: "announcement-unchecked";
      /** Present if the reader gave a link: the time by which they must have had it. */
      readonly heldBy?: string;
    }
  | { readonly code: "card-not-listed"; readonly card: Card }
  | { readonly code: "small-quorum" }
  | { readonly code: "contributors-unchecked" }
  | { readonly code: "unwitnessed"; readonly cosignedBy: readonly string[]; readonly absent: readonly string[] }
  | { readonly code: "untrusted-chain" }
  | {
      readonly code: "timing-unproven";
      readonly round: number;
      readonly margin: number;
      /** The reader's witnesses that prove the timing, though they are too few. */
      readonly provenBy: readonly string[];
      readonly gaps: readonly WitnessGap[];
      /** Present if the reader said since when they have held the announcement's hash. */
      readonly held?: HeldGap;
    }
  | { readonly code: "missing-reveal"; readonly contributors: readonly string[] }
  | { readonly code: "cancelled"; readonly reason: string }
  | { readonly code: "overdue"; readonly due: string }
  | { readonly code: "unchecked-draw" }
  | { readonly code: "rerun"; readonly replaces: string; readonly otherReruns: SomeDraws }
  | { readonly code: "replaced"; readonly by: SomeDraws }
  | { readonly code: "repeated-problem"; readonly others: readonly string[] }
  | ProblemWarning;

export type WarningCode = WarningData["code"];

/** These are no fault of the draw: they are what only the reader can supply. */
export const READERS_PART: readonly WarningCode[] = [
  "key-unchecked",
  "announcement-unchecked",
  "contributors-unchecked",
];

/** What a draw is judged against, besides its own entries. */
export interface Evidence {
  readonly reader: Pick<Reader, "chains" | "witnesses" | "quorum" | "margin" | "now">;
  readonly cosignatures: CosignatureTimes;
  readonly relations: Relations;
}

/** A link that was made after the draw had ended could point to the best of many draws. */
function* announcementWarnings({ link, heldSince, margin }: Reader, asked: Draw | undefined): Generator<WarningData> {
  if (!link || !asked) yield { code: "announcement-unchecked" };
  else if (asked.end && !isHeldInTime(asked, heldSince, margin)) {
    yield { code: "announcement-unchecked", heldBy: formatTime(heldBy(asked, margin) as number) };
  }
}

/** `unlisted` are the reader's cards that are on no announcement, and `asked` is the draw that they asked about. */
export function transcriptWarnings(
  reader: Reader,
  isWhole: boolean,
  unlisted: readonly Card[],
  asked?: Draw,
): WarningData[] {
  const warnings: WarningData[] = [];
  if (reader.keys.length === 0 && reader.link === null) warnings.push({ code: "key-unchecked" });
  // A link picks one draw out of a whole ledger too. The header is not signed, so an office could serve either file.
  const isOneDraw = !isWhole || reader.link !== null;
  if (isOneDraw && reader.announcement === null) warnings.push(...announcementWarnings(reader, asked));
  for (const card of unlisted) warnings.push({ code: "card-not-listed", card });
  if (reader.isQuorumSmall) warnings.push({ code: "small-quorum" });
  return warnings;
}

export function isTrustedChain({ publicKey }: Chain, trusted: readonly Chain[]): boolean {
  return trusted.some((chain) => chain.publicKey === publicKey);
}

/** When an open draw should have its result, in Unix seconds. It is overdue after that. */
export function dueTime({ drand, deadline }: Pick<Summary, "drand" | "deadline">): number {
  return drand ? roundTime(drand) : unixSeconds(deadline as string);
}

export function isOverdue(draw: Pick<Summary, "status" | "drand" | "deadline">, now: number): boolean {
  return draw.status === "open" && now > dueTime(draw);
}

/** For a draw that was drawn without drand. */
function* witnessWarnings(draw: Summary, { reader, cosignatures }: Evidence): Generator<WarningData> {
  const cosigners = reader.witnesses.filter((witness) => cosignatures.firstCosigned(witness, draw.sizeAtEnd) !== null);
  if (reader.quorum === null || isMetBy(reader.quorum, cosigners)) return;
  const absent = reader.witnesses.filter((witness) => !cosigners.includes(witness));
  yield { code: "unwitnessed", cosignedBy: cosigners.map(({ name }) => name), absent: absent.map(({ name }) => name) };
}

/** The reader's witnesses that each prove the timing, why the others do not, and whether they are enough. */
function timingOf(
  draw: Summary,
  round: Round,
  { reader, cosignatures }: Evidence,
): { provenBy: string[]; gaps: WitnessGap[]; isProven: boolean } {
  const provers: NoteKey[] = [];
  const gaps: WitnessGap[] = [];
  for (const witness of reader.witnesses) {
    const gap = timingGap(draw, witness, cosignBy(round, reader.margin), cosignatures);
    if (gap) gaps.push({ witness: witness.name, ...gap });
    else provers.push(witness);
  }
  const isProven = reader.quorum !== null && isMetBy(reader.quorum, provers);
  return { provenBy: provers.map(({ name }) => name), gaps, isProven };
}

/** The witnesses that prove a drawn draw's timing, if they meet the reader's quorum. Otherwise nobody. */
export function vouchersOf(draw: Summary, evidence: Evidence): string[] {
  // When an untrusted chain's round was due is only the announcement's word, so no witness can vouch for that.
  if (draw.status !== "drawn" || !draw.drand || !isTrustedChain(draw.drand, evidence.reader.chains)) return [];
  const { provenBy, isProven } = timingOf(draw, draw.drand, evidence);
  return isProven ? provenBy : [];
}

function* randomnessWarnings(draw: Summary, evidence: Evidence): Generator<WarningData> {
  if (draw.drand && !isTrustedChain(draw.drand, evidence.reader.chains)) yield { code: "untrusted-chain" };
  if (draw.status !== "drawn") return;
  if (draw.drand) {
    const { provenBy, gaps, isProven } = timingOf(draw, draw.drand, evidence);
    const { margin } = evidence.reader;
    if (!isProven) yield { code: "timing-unproven", round: draw.drand.round, margin, provenBy, gaps };
  } else {
    if (!draw.listsReadersCard) yield { code: "contributors-unchecked" };
    yield* witnessWarnings(draw, evidence);
  }
  if (draw.missing) yield { code: "missing-reveal", contributors: draw.missing };
}

function* statusWarnings(draw: Summary, now: number): Generator<WarningData> {
  if (draw.status === "unchecked") yield { code: "unchecked-draw" };
  if (draw.status === "cancelled") yield { code: "cancelled", reason: draw.reason as string };
  if (isOverdue(draw, now)) yield { code: "overdue", due: formatTime(dueTime(draw)) };
}

function* relationWarnings(draw: Summary, relations: Relations): Generator<WarningData> {
  if (draw.replaces !== null) {
    const all = relations.rerunsOf(draw.replaces);
    const others = all.slice(0, MOST_NAMED + 1).filter((id) => id !== draw.id);
    const ids = others.slice(0, MOST_NAMED);
    yield { code: "rerun", replaces: draw.replaces, otherReruns: { ids, more: all.length - 1 - ids.length } };
  }
  const reruns = relations.rerunsOf(draw.id);
  if (reruns.length > 0) {
    const ids = reruns.slice(0, MOST_NAMED);
    yield { code: "replaced", by: { ids, more: reruns.length - ids.length } };
  }
  const others = relations.repeatsOf(draw);
  if (others.length > 0) yield { code: "repeated-problem", others };
}

/** The draw must have been added to `evidence.relations`. */
export function drawWarnings(draw: Summary, evidence: Evidence): WarningData[] {
  return [
    ...randomnessWarnings(draw, evidence),
    ...statusWarnings(draw, evidence.reader.now),
    ...relationWarnings(draw, evidence.relations),
    ...draw.problemWarnings,
  ];
}
