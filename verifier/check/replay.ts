import type { SignatureClaim } from "../../shared/crypto/claims.ts";
import { Violation } from "../../shared/faults.ts";
import { type Checkpoint, openCheckpoint } from "../../shared/log/checkpoint.ts";
import { type NoteKey, parseNoteKey } from "../../shared/log/keys.ts";
import { Frontier, leafHash } from "../../shared/log/merkle.ts";
import { isNewerType } from "../../shared/record/entries.ts";
import type { Draw } from "../../shared/record/state.ts";
import { DocumentLine, type Header, parseLine } from "../../shared/record/transcript.ts";
import { counted, listed } from "../../shared/text.ts";
import { announcesNewer, Draws, type UnparsedEntry } from "./draws.ts";
import { requireLinksKey } from "./link.ts";
import { openPin, requirePinsHold } from "./pins.ts";
import type { Reader } from "./reader.ts";
import { TranscriptCosignatures } from "./timing.ts";

function strayDocument(): Violation {
  return new Violation(
    "stray-document",
    "The document before this line is not named by any entry that it stands before.",
  );
}

/**
 * Follows a transcript line by line (protocol §7), and throws at the first broken rule. It checks no signature in the
 * file itself, but hands each to `requireSignature`.
 */
export class Replay {
  readonly header: Header;
  readonly key: NoteKey;
  readonly tree: Frontier;
  readonly draws: Draws;
  readonly cosignatures = new TranscriptCosignatures();
  readonly pins: readonly Checkpoint[];
  /** The checkpoint on the line just read, if that is what it was. */
  checkpoint: Checkpoint | null = null;
  /** The first entry whose type is newer than this verifier. */
  newerType: { readonly line: number; readonly type: unknown } | null = null;

  /** A document that has been read, but is not yet known to be canonical, with its line's number. */
  unproven: { readonly document: DocumentLine; readonly line: number } | null = null;

  private readonly witnesses: readonly NoteKey[];
  private readonly requireSignature: (claim: SignatureClaim) => void;
  private document: DocumentLine | null = null;
  private documentCount = 0;

  constructor(
    header: Header,
    reader: Reader,
    isWanted: (draw: Draw) => boolean,
    requireSignature: (claim: SignatureClaim) => void,
  ) {
    this.header = header;
    this.key = parseNoteKey("ledger", header.key);
    if (reader.link) requireLinksKey(reader.link, this.key);
    if (reader.keys.length > 0 && !reader.keys.some(({ text }) => text === this.key.text)) {
      const yours = listed(
        reader.keys.map(({ text }) => text),
        3,
      );
      throw new Violation("other-key", `The file is under the key ${this.key.text}, not under yours, ${yours}.`);
    }
    this.tree = new Frontier(header.start, header.frontier);
    this.draws = new Draws(this.key.name, header.draw === null, reader, isWanted, requireSignature);
    this.requireSignature = requireSignature;
    this.witnesses = reader.witnesses;
    this.pins = reader.pins.map((note) => openPin(note, this.key));
    requirePinsHold(this.pins, this.tree);
  }

  take(text: string, number: number): void {
    this.checkpoint = null;
    const document = DocumentLine.of(text);
    if (document) {
      this.unproven?.document.parse();
      this.unproven = { document, line: number };
      this.document = document;
      this.documentCount++;
      return;
    }
    const line = parseLine(text);
    if (line.type === "entry") this.takeEntry(line.value, leafHash(line.text), number);
    if (line.type === "checkpoint") this.takeCheckpoint(line.note);
    this.unproven?.document.parse();
    this.unproven = null;
    this.document = null;
    this.documentCount = 0;
  }

  private takeEntry(entry: UnparsedEntry, leaf: string, number: number): void {
    const { draw: only, start } = this.header;
    if (only !== null && this.tree.size === start && (entry.type !== "announce" || entry.draw !== only)) {
      throw new Violation("no-announcement", `A transcript of the draw "${only}" must start with its announcement.`);
    }
    this.tree.append(leaf);

    // An entry of a newer type is only hashed. Documents before it are allowed, as only a newer verifier knows what it names.
    if (isNewerType(entry.type)) {
      this.newerType ??= { line: number, type: entry.type };
    } else if (only !== null && entry.draw !== only) {
      if (this.document) throw strayDocument();
    } else if (announcesNewer(entry, this.document)) {
      this.draws.addUnchecked(entry, leaf, this.tree.size);
    } else if (entry.type === "announce" || this.draws.status(entry.draw as string) !== "unchecked") {
      if (this.documentCount > 1) throw new Violation("stray-document", "Several documents stand before this entry.");
      this.draws.judge(entry, this.document, this.tree.size);
      // The outcome has just been found to be, byte for byte, the canonical text of the recomputed one.
      if (entry.type === "result") this.unproven = null;
    }
    requirePinsHold(this.pins, this.tree);
  }

  private takeCheckpoint(note: string): void {
    if (this.document) throw strayDocument();
    const checkpoint = openCheckpoint(note, this.key, this.witnesses, this.requireSignature);
    if (checkpoint.size !== this.tree.size) {
      throw new Violation(
        "checkpoint-size",
        `The checkpoint covers ${counted(checkpoint.size, "entry", "entries")}, but it stands after ${this.tree.size}. Entries have been cut out or added.`,
      );
    }
    if (checkpoint.root !== this.tree.root()) {
      throw new Violation(
        "checkpoint-root",
        `The entries are not the ones that were signed: the checkpoint's root is ${checkpoint.root}; they give ${this.tree.root()}.`,
      );
    }
    this.cosignatures.add(checkpoint);
    this.checkpoint = checkpoint;
  }
}
