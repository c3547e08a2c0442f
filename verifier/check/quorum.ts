import type { NoteKey } from "../../shared/log/keys.ts";

/** How many witnesses, and which, are enough for the reader (protocol §6). */

/** One witness, or a group of which `needed` members must be met. */
export type Quorum = NoteKey | { readonly needed: number; readonly members: readonly Quorum[] };

export function allOf(members: readonly Quorum[]): Quorum {
  return { needed: members.length, members };
}

export function witnessesIn(quorum: Quorum): NoteKey[] {
  return "members" in quorum ? quorum.members.flatMap(witnessesIn) : [quorum];
}

export function isMetBy(quorum: Quorum, witnesses: readonly NoteKey[]): boolean {
  if (!("members" in quorum)) return witnesses.some(({ text }) => text === quorum.text);
  return quorum.members.filter((member) => isMetBy(member, witnesses)).length >= quorum.needed;
}

/**
 * Whether two sets of witnesses with nobody in common could each meet the quorum. The official could then show each
 * set a different history, though every witness is honest. A member that can itself be met twice serves both sets,
 * and any other serves only one.
 */
export function canBeMetTwice(quorum: Quorum): boolean {
  if (!("members" in quorum)) return false;
  return quorum.members.length + quorum.members.filter(canBeMetTwice).length >= 2 * quorum.needed;
}
