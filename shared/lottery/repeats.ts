/** FNV-1a. It only narrows the search: equal texts have equal hashes, and the texts themselves are then compared. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash | 0;
}

/** Yields each repeat among `count` texts, as the index of the text's first appearance and the index of the repeat. */
export function* repeatsAmong(
  count: number,
  textAt: (at: number) => string,
): Generator<[first: number, again: number]> {
  // A map of a million texts is slow (docs/performance.md, "Two shortcuts"), so only those that share a hash go into it.
  const hashes = new Int32Array(count).map((_, at) => hashOf(textAt(at)));
  const shared = new Set(hashes.toSorted().filter((hash, at, sorted) => hash === sorted[at + 1]));
  const seen = new Map<string, number>();
  for (let at = 0; at < count; at++) {
    if (!shared.has(hashes[at] as number)) continue;
    const first = seen.get(textAt(at));
    if (first === undefined) seen.set(textAt(at), at);
    else yield [first, at];
  }
}
