import type { Chain } from "../../shared/beacon/drand.ts";
import type { SignatureClaim } from "../../shared/crypto/claims.ts";
import { CannotCheck } from "../../shared/faults.ts";
import { isNewerProblem, type Outcome } from "../../shared/kinds/registry.ts";
import type { Document } from "../../shared/record/document.ts";
import { type Card, PROTOCOL } from "../../shared/record/entries.ts";
import { advance, requireNewId } from "../../shared/record/rules.ts";
import type { Draw, History, Status } from "../../shared/record/state.ts";
import { id as idShape, isObject, parseShape } from "../../shared/shapes.ts";
import { grouped } from "../../shared/text.ts";
import { fingerprintOf } from "./fingerprint.ts";
import { problemWarnings } from "./problem-warnings.ts";
import type { Reader } from "./reader.ts";
import { Relations } from "./relations.ts";
import { progressOf, type Summary } from "./summary.ts";

/** The one draw that is kept whole, to be shown. */
export interface Shown {
  readonly draw: Draw;
  readonly outcome: Outcome | null;
}

export type UnparsedEntry = Record<string, unknown>;

/** Limits on what a whole ledger can make the verifier keep in memory. */
const LIMITS = { draws: 1_000_000, commitments: 4_000_000, openCharacters: 536_870_912 };

function tooMuch(what: string): CannotCheck {
  return new CannotCheck("too-large", `The ledger has more than ${what}. Check its draws' own transcripts instead.`);
}

/** Whether an announcement needs a newer verifier. The document counts only if it is the one announced. */
export function announcesNewer(entry: UnparsedEntry, document: Document | null): boolean {
  if (entry.type !== "announce" || typeof entry.protocol !== "string") return false;
  return entry.protocol !== PROTOCOL || (document?.hash === entry.problem && isNewerProblem(document?.value));
}

/** A card counts by its key and commitment together. Its name proves nothing. */
function cardId({ key, commitment }: Pick<Card, "key" | "commitment">): string {
  return `${key} ${commitment}`;
}

/** The judged draws of a transcript: the History that the state machine consults, held in memory. */
export class Draws implements History {
  readonly origin: string;
  readonly isWhole: boolean;
  readonly chains: readonly Chain[];
  readonly summaries = new Map<string, Summary>();
  readonly relations = new Relations();
  readonly requireSignature: (claim: SignatureClaim) => void;
  shown: Shown | null = null;

  private readonly limits: typeof LIMITS;
  /** Each open draw with the length of its problem, and the sum of those lengths. */
  private readonly open = new Map<string, { draw: Draw; readonly length: number }>();
  private openLength = 0;
  private readonly commitments = new Set<string>();
  private readonly readersCards: Map<string, Card>;
  /** Those of the reader's cards that an announcement has listed. */
  private readonly listedCards = new Set<Card>();
  private readonly isWanted: (draw: Draw) => boolean;

  constructor(
    origin: string,
    isWhole: boolean,
    reader: Reader,
    isWanted: (draw: Draw) => boolean,
    requireSignature: (claim: SignatureClaim) => void,
    limits = LIMITS,
  ) {
    this.limits = limits;
    this.origin = origin;
    this.isWhole = isWhole;
    this.chains = reader.chains;
    this.readersCards = new Map(reader.cards.map((card) => [cardId(card), card]));
    this.isWanted = isWanted;
    this.requireSignature = requireSignature;
  }

  status(id: string): Status | undefined {
    return this.summaries.get(id)?.status;
  }

  openDraw(id: string): Draw {
    return this.open.get(id)?.draw as Draw;
  }

  hasCommitment(commitment: string): boolean {
    return this.commitments.has(commitment);
  }

  /** The reader's cards that are on no announcement so far. */
  unlistedCards(): Card[] {
    return [...this.readersCards.values()].filter((card) => !this.listedCards.has(card));
  }

  /** Judges an entry. `size` is the ledger's size with that entry in it. */
  judge(entry: UnparsedEntry, document: Document | null, size: number): void {
    const draw = advance(this, entry, document);
    const { draw: id } = draw.announcement;
    const summary = this.summaries.get(id);
    if (summary) Object.assign(summary, progressOf(draw, draw.end ? summary.sizeWithInputs : size, size));
    else this.add(this.summarise(draw, size));
    this.keepWhileOpen(draw, document);
    if (this.isWanted(draw)) this.shown = { draw, outcome: draw.recomputed ?? null };
  }

  /**
   * Takes note of a draw that is newer than this verifier. It is not judged, but it may not take an earlier draw's
   * id, its cards count as listed and used, and the earlier draw that it names in `replaces` counts as replaced.
   */
  addUnchecked(entry: UnparsedEntry, hash: string, size: number): void {
    const id = parseShape(idShape, entry.draw, "the announcement's draw");
    requireNewId(this, id);
    const cards = (Array.isArray(entry.contributors) ? entry.contributors : []).flatMap((card: unknown) => {
      if (!isObject(card) || typeof card.commitment !== "string") return [];
      return { commitment: card.commitment, key: typeof card.key === "string" ? card.key : "" };
    });
    this.add({
      id,
      hash,
      title: null,
      deadline: null,
      replaces: typeof entry.replaces === "string" && this.summaries.has(entry.replaces) ? entry.replaces : null,
      drand: null,
      fingerprint: null,
      problemWarnings: [],
      listsReadersCard: this.useCards(cards),
      status: "unchecked",
      sizeWithInputs: size,
      sizeAtEnd: size,
      missing: null,
      seed: null,
      reason: null,
    });
  }

  private keepWhileOpen(draw: Draw, document: Document | null): void {
    const { draw: id } = draw.announcement;
    const kept = this.open.get(id);
    if (!kept) {
      const { length } = (document as Document).text; // The entry was the announcement, so this is its problem.
      this.open.set(id, { draw, length });
      this.openLength += length;
      if (this.openLength > this.limits.openCharacters) throw tooMuch("512 MiB of problems open at once");
    } else if (draw.end) {
      this.open.delete(id);
      this.openLength -= kept.length;
    } else {
      kept.draw = draw;
    }
  }

  /** Records an announcement's cards, and says whether one of them is the reader's. */
  private useCards(cards: readonly Pick<Card, "key" | "commitment">[]): boolean {
    for (const { commitment } of cards) this.commitments.add(commitment);
    if (this.commitments.size > this.limits.commitments)
      throw tooMuch(`${grouped(this.limits.commitments)} commitments`);
    const readers = cards.flatMap((card) => this.readersCards.get(cardId(card)) ?? []);
    for (const card of readers) this.listedCards.add(card);
    return readers.length > 0;
  }

  private add(summary: Summary): void {
    if (this.summaries.size >= this.limits.draws) throw tooMuch(`${grouped(this.limits.draws)} draws`);
    this.summaries.set(summary.id, summary);
    this.relations.add(summary);
  }

  private summarise(draw: Draw, size: number): Summary {
    const { contributors, deadline, drand, draw: id, replaces, title } = draw.announcement;
    return {
      id,
      hash: draw.hash,
      title,
      deadline,
      replaces,
      drand,
      // In one draw's transcript there is no other judged draw to compare it with.
      fingerprint: this.isWhole ? fingerprintOf(draw.problem()) : null,
      problemWarnings: problemWarnings(draw.problem()),
      listsReadersCard: this.useCards(contributors),
      ...progressOf(draw, size, size),
    };
  }
}
