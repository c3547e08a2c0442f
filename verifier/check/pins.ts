import { CannotCheck, Violation } from "../../shared/faults.ts";
import { type Checkpoint, openCheckpoint } from "../../shared/log/checkpoint.ts";
import type { NoteKey } from "../../shared/log/keys.ts";
import type { Frontier } from "../../shared/log/merkle.ts";
import type { Header } from "../../shared/record/transcript.ts";
import { counted } from "../../shared/text.ts";

/** Checkpoints that the reader saved earlier. At each one's size, the ledger must have that one's root. */

export function openPin(note: string, ledger: NoteKey): Checkpoint {
  try {
    return openCheckpoint(note, ledger);
  } catch (error) {
    if (!(error instanceof Violation)) throw error;
    if (error.code !== "unsigned-checkpoint") throw new CannotCheck("usage", `Your pin is damaged. ${error.message}`);
    throw new Violation(
      "pin-other-ledger",
      `Your pin is not signed with this file's key, ${ledger.text}: they are from different ledgers.`,
    );
  }
}

export function requirePinsHold(pins: readonly Checkpoint[], tree: Frontier): void {
  for (const pin of pins) {
    if (pin.size !== tree.size || pin.root === tree.root()) continue;
    throw new Violation(
      "pin-contradicted",
      `Your pin gives the first ${counted(pin.size, "entry", "entries")} the root ${pin.root}; this file gives them ${tree.root()}. It is not the history that you were shown before.`,
    );
  }
}

export function requirePinsReached(pins: readonly Checkpoint[], header: Header, size: number): void {
  const outside = pins.find((pin) => pin.size > size || pin.size < header.start);
  if (!outside) return;
  const pinned = `Your pin covers ${counted(outside.size, "entry", "entries")}`;
  if (header.draw === null) {
    throw new Violation(
      "pin-ahead",
      `${pinned}, but this whole ledger has only ${size}. Entries have been taken away, or the file is older than your pin.`,
    );
  }
  throw new CannotCheck(
    "pin-out-of-range",
    `${pinned}, but this draw's transcript runs from ${header.start} to ${size}. Check the pin against the whole ledger.`,
  );
}
