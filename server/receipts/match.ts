import { enteredTwice } from "../../verifier/check/register/entered-twice.ts";

/** Finds, in a corrected file, the people of the file that was announced, so that they keep their numbers. */

interface List {
  readonly headings: readonly string[];
  readonly people: readonly { readonly details: string; readonly cells: readonly string[] }[];
}

/** Gives the keys under which a person is looked up in one round of matching. */
type Keys = (side: "old" | "new", index: number) => Iterable<string>;

function wordsIn(details: string): string[] {
  return details.toLowerCase().match(/\p{L}{2,}/gu) ?? [];
}

/** The pairs of an old and a new index that share a key with each other and with nobody else. */
function pairsAmong(olds: readonly number[], news: readonly number[], keys: Keys): [number, number][] {
  const holders = new Map<string, { old: number[]; new: number[] }>();
  for (const [side, indexes] of [
    ["old", olds],
    ["new", news],
  ] as const) {
    for (const index of indexes) {
      for (const key of keys(side, index)) {
        const held = holders.get(key) ?? { old: [], new: [] };
        held[side].push(index);
        holders.set(key, held);
      }
    }
  }
  return [...holders.values()].flatMap((held): [number, number][] =>
    held.old.length === 1 && held.new.length === 1 ? [[held.old[0] as number, held.new[0] as number]] : [],
  );
}

/**
 * For each person of `after`, their index in `before`, or null if they are new. People are matched by the same details;
 * then by details that are spelled another way; and last, to follow a mended name or date of birth, by a row that
 * differs in one cell only, where the details still share a word.
 */
export function samePeople(before: List, after: List): (number | null)[] {
  const matches: (number | null)[] = after.people.map(() => null);
  const taken = new Set<number>();
  const personAt = (side: "old" | "new", index: number): List["people"][number] =>
    (side === "old" ? before : after).people[index] as List["people"][number];
  const unmatched = (): [number[], number[]] => [
    [...before.people.keys()].filter((index) => !taken.has(index)),
    [...matches.keys()].filter((index) => matches[index] === null),
  ];
  const match = (pairs: readonly [number, number][]): void => {
    for (const [old, index] of pairs) {
      if (taken.has(old) || matches[index] !== null) continue;
      taken.add(old);
      matches[index] = old;
    }
  };

  match(pairsAmong(...unmatched(), (side, index) => [personAt(side, index).details]));

  const [olds, news] = unmatched();
  const details = [...olds.map((at) => personAt("old", at).details), ...news.map((at) => personAt("new", at).details)];
  const groupOf = new Map(enteredTwice(details).flatMap((group, at) => group.map((each) => [details[each], `${at}`])));
  match(pairsAmong(olds, news, (side, index) => groupOf.get(personAt(side, index).details)?.split(" ") ?? []));

  const common = after.headings.flatMap((heading, at) => {
    const old = before.headings[at] === heading ? at : before.headings.indexOf(heading);
    return old < 0 ? [] : [{ old, new: at }];
  });
  for (const [left] of common.entries()) {
    const pairs = pairsAmong(...unmatched(), (side, index) => {
      const rest = common.toSpliced(left, 1).map((column) => personAt(side, index).cells[column[side]] ?? "");
      return rest.filter(Boolean).length < 2 ? [] : [JSON.stringify(rest)];
    });
    match(
      pairs.filter(([old, index]) => {
        const words = wordsIn(personAt("old", old).details);
        return wordsIn(personAt("new", index).details).some((word) => words.includes(word));
      }),
    );
  }
  return matches;
}
