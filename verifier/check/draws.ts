import type { Beacon, Chain, Round } from "../../shared/beacon/drand.ts";
import { sha256 } from "../../shared/crypto/hash.ts";
import { CannotCheck } from "../../shared/faults.ts";
import { isNewerProblem, kindOf, type Outcome } from "../../shared/kinds/registry.ts";
import type { Document } from "../../shared/record/document.ts";
import { PROTOCOL } from "../../shared/record/entries.ts";
import { advance, requireNewId } from "../../shared/record/rules.ts";
import { awaited, type Draw, type History, type Status, statusOf } from "../../shared/record/state.ts";
import { id as idShape, isObject, parseShape } from "../../shared/shapes.ts";
import { grouped } from "../../shared/text.ts";
import type { Reader } from "./reader.ts";

/** What is remembered of a draw. It is small, so that a ledger of any length can be replayed. */
export interface Summary {
  readonly id: string;
  readonly hash: string;
  status: Status;
  title: string | null;
  replaces: string | null;
  deadline: string | null;
  drand: Round | null;
  /** The same for two draws that ask the same question. */
  fingerprint: string | null;
  listsReadersCard: boolean;
  /** The ledger's size with the announcement and every reveal in it, and then with the draw's last entry. */
  sizeWithInputs: number;
  sizeAtEnd: number;
  missing: string[] | null;
  seed: string | null;
  reason: string | null;
}

/** The one draw that is kept whole, to be shown. */
export interface Shown {
  readonly draw: Draw;
  readonly outcome: Outcome | null;
}

export type UnparsedEntry = Record<string, unknown>;

/** Bounds on what a whole ledger makes the verifier hold. One draw's transcript never nears these. */
const MAX_DRAWS = 1_000_000;
const MAX_COMMITMENTS = 4_000_000;
const MAX_OPEN_CHARACTERS = 512 * 1024 * 1024;

function tooMuch(what: string): CannotCheck {
  return new CannotCheck("too-large", `The ledger has more than ${what}. Check its draws' own transcripts instead.`);
}

/** Whether an announcement needs a newer verifier. The document counts only if it is the one announced. */
export function announcesNewer(entry: UnparsedEntry, document: Document | null): boolean {
  if (entry.type !== "announce" || typeof entry.protocol !== "string") return false;
  return entry.protocol !== PROTOCOL || (document?.hash === entry.problem && isNewerProblem(document?.value));
}

/** The judged draws of a transcript: the History that the state machine consults, held in memory. */
export class Draws implements History {
  readonly origin: string;
  readonly isWhole: boolean;
  readonly chains: readonly Chain[];
  readonly summaries = new Map<string, Summary>();
  /** Accepted on credit by `beaconHolds`. No verdict is given until they are checked. */
  readonly uncheckedBeacons: Beacon[] = [];
  shown: Shown | null = null;

  private readonly open = new Map<string, Draw>();
  /** The length of each open draw's problem, and their sum. */
  private readonly openLengths = new Map<string, number>();
  private openLength = 0;
  private readonly commitments = new Set<string>();
  private readonly readersCards: Set<string>;
  private readonly isWanted: (draw: Draw) => boolean;

  constructor(origin: string, isWhole: boolean, reader: Reader, isWanted: (draw: Draw) => boolean) {
    this.origin = origin;
    this.isWhole = isWhole;
    this.chains = reader.chains;
    this.readersCards = new Set(reader.cards.map((card) => card.key + card.commitment));
    this.isWanted = isWanted;
  }

  status(id: string): Status | undefined {
    return this.summaries.get(id)?.status;
  }

  openDraw(id: string): Draw {
    return this.open.get(id) as Draw;
  }

  hasCommitment(commitment: string): boolean {
    return this.commitments.has(commitment);
  }

  beaconHolds(beacon: Beacon): boolean {
    this.uncheckedBeacons.push(beacon);
    return true;
  }

  /** Judges an entry. `size` is the ledger's size with that entry in it. */
  judge(entry: UnparsedEntry, document: Document | null, size: number): void {
    const draw = advance(this, entry, document);
    const { draw: id } = draw.announcement;
    const summary = this.summaries.get(id) ?? this.summarise(draw, size);
    summary.status = statusOf(draw);
    summary.sizeAtEnd = size;
    if (draw.end === null) {
      summary.sizeWithInputs = size;
      this.hold(id, draw, document);
    } else {
      this.release(id);
      if (draw.end.type === "cancel") summary.reason = draw.end.reason;
      else summary.seed = draw.end.seed;
      const missing = awaited(draw);
      if (missing.length > 0) summary.missing = missing.map((card) => card.name);
    }
    // `advance` has just found a result's document to be, byte for byte, the recomputed outcome.
    if (this.isWanted(draw)) this.shown = { draw, outcome: summary.seed ? (document?.value as Outcome) : null };
  }

  /** A newer draw is not judged, but it may not take an earlier draw's id, and its commitments are spent. */
  passOver(entry: UnparsedEntry, hash: string, size: number): void {
    const id = parseShape(idShape, entry.draw, "the announcement's draw");
    requireNewId(this, id);
    this.add(id, hash, size);
    for (const card of Array.isArray(entry.contributors) ? entry.contributors : []) {
      if (isObject(card) && typeof card.commitment === "string") this.commitments.add(card.commitment);
    }
  }

  private hold(id: string, draw: Draw, problem: Document | null): void {
    this.open.set(id, draw);
    if (!problem) return;
    this.openLengths.set(id, problem.text.length);
    this.openLength += problem.text.length;
    if (this.openLength > MAX_OPEN_CHARACTERS) throw tooMuch("512 MiB of problems open at once");
  }

  private release(id: string): void {
    this.open.delete(id);
    this.openLength -= this.openLengths.get(id) ?? 0;
    this.openLengths.delete(id);
  }

  private add(id: string, hash: string, size: number): Summary {
    if (this.summaries.size >= MAX_DRAWS) throw tooMuch(`${grouped(MAX_DRAWS)} draws`);
    if (this.commitments.size > MAX_COMMITMENTS) throw tooMuch(`${grouped(MAX_COMMITMENTS)} commitments`);
    const summary: Summary = {
      id,
      hash,
      status: "unchecked",
      title: null,
      replaces: null,
      deadline: null,
      drand: null,
      fingerprint: null,
      listsReadersCard: false,
      sizeWithInputs: size,
      sizeAtEnd: size,
      missing: null,
      seed: null,
      reason: null,
    };
    this.summaries.set(id, summary);
    return summary;
  }

  private summarise(draw: Draw, size: number): Summary {
    const { contributors, deadline, drand, draw: id, replaces, title } = draw.announcement;
    for (const card of contributors) this.commitments.add(card.commitment);
    const listsReadersCard = contributors.some((card) => this.readersCards.has(card.key + card.commitment));
    const problem = draw.problem();
    // In one draw's transcript there is no other judged draw to compare it with.
    const fingerprint = this.isWhole
      ? sha256([problem.kind, ...kindOf(problem).identity(problem).sort()].join("\n"))
      : null;
    return Object.assign(this.add(id, draw.hash, size), {
      title,
      replaces,
      deadline,
      drand,
      fingerprint,
      listsReadersCard,
    });
  }
}
