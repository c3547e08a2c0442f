import { takeDates } from "./dates.ts";

/**
 * Finds people who seem to be entered twice: their details are the same but for case, accents, punctuation, spacing,
 * the order of the words or the spelling of a date. Each person is looked up by a key, so the time is near-linear.
 */

/** Letters that Unicode does not split into a plain letter and an accent. */
const PLAIN_LETTERS: Record<string, string> = {
  ß: "ss",
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  þ: "th",
  æ: "ae",
  œ: "oe",
  ı: "i",
  ς: "σ",
};
/** How these are often typed where a form takes no accents. */
const SPELLED_OUT: Record<string, string> = { ä: "ae", ö: "oe", ü: "ue", ø: "oe", å: "aa" };

/** These two bound the work for one person. Past them, only words that are spaced alike are matched. */
const MOST_WORDS = 8;
const MOST_ANAGRAMS = 16;

interface Spelling {
  /** Sorted. */
  readonly words: readonly string[];
  /** The dates, and then the other digits. */
  readonly numbers: string;
}

function spellingOf(lowerCase: string): Spelling {
  const plain = lowerCase
    .normalize("NFKD")
    .replace(/[\u0300-\u036f\p{Cf}]/gu, "")
    .toLowerCase()
    .replace(/[ßøłđðþæœıς]/g, (letter) => PLAIN_LETTERS[letter] as string);
  const { rest, dates } = takeDates(plain);
  // The numbers keep their order among themselves: flat 3 of house 12 is not flat 12 of house 3.
  const numbers = [...dates.sort(), rest.match(/\p{N}+/gu)?.join("") ?? ""];
  return { words: (rest.match(/[\p{L}\p{M}]+/gu) ?? []).sort(), numbers: numbers.join(" ") };
}

/** One spelling, or two for a name such as Müller, which is typed both as Muller and as Mueller. */
function spellingsOf(details: string): Spelling[] {
  const lowerCase = details.normalize("NFC").toLowerCase();
  const spelledOut = lowerCase.replace(/[äöüøå]/g, (letter) => SPELLED_OUT[letter] as string);
  return (spelledOut === lowerCase ? [lowerCase] : [lowerCase, spelledOut]).map(spellingOf);
}

/**
 * Whether two lists of words can be put in orders that spell the same, as "cruz, de, la, ana" and "ana, delacruz" can.
 * `ahead` is the letters by which the words laid down from `others` have passed those laid down from `words`.
 */
function spellAlike(words: readonly string[], others: readonly string[], ahead = ""): boolean {
  if (words.length === 0) return ahead === "" && others.length === 0;
  return words.some((word, at) => {
    if (word === words[at - 1]) return false;
    const left = words.toSpliced(at, 1);
    if (ahead.startsWith(word)) return spellAlike(left, others, ahead.slice(word.length));
    return word.startsWith(ahead) && spellAlike(others, left, word.slice(ahead.length));
  });
}

/** The words that both lists have are set aside first, as they need no rearranging. */
function differInSpacingOnly(words: readonly string[], others: readonly string[]): boolean {
  const theirs = [...others];
  const ours = words.filter((word) => {
    const at = theirs.indexOf(word);
    if (at >= 0) theirs.splice(at, 1);
    return at < 0;
  });
  return ours.length + theirs.length <= MOST_WORDS && spellAlike(ours, theirs);
}

/** The groups of two or more that seem to be one person, as rising indexes, in the order of their first members. */
export function enteredTwice(details: readonly string[]): number[][] {
  /** For each person, an earlier one in the same group, or themselves. */
  const earlier = details.map((_, index) => index);
  const firstOf = (index: number): number => {
    let at = index;
    while (earlier[at] !== at) at = earlier[at] as number;
    earlier[index] = at;
    return at;
  };
  const join = (one: number, other: number): void => {
    const firsts = [firstOf(one), firstOf(other)];
    earlier[Math.max(...firsts)] = Math.min(...firsts);
  };

  const byWords = new Map<string, number>();
  const byLetters = new Map<string, { index: number; words: string }[]>();
  details.forEach((text, index) => {
    for (const spelling of spellingsOf(text)) {
      const words = spelling.words.join(" ");
      const same = byWords.get(`${words}|${spelling.numbers}`);
      if (same !== undefined) {
        join(same, index);
        continue;
      }
      byWords.set(`${words}|${spelling.numbers}`, index);
      // Details that differ in spacing have the same letters. So do twins named Amy and May, hence the closer look.
      const letters = `${[...spelling.words.join("")].sort().join("")}|${spelling.numbers}`;
      const anagrams = byLetters.get(letters) ?? [];
      const match = anagrams.find((other) => differInSpacingOnly(spelling.words, other.words.split(" ")));
      if (match) join(match.index, index);
      if (anagrams.length < MOST_ANAGRAMS) byLetters.set(letters, [...anagrams, { index, words }]);
    }
  });

  const groups = new Map<number, number[]>();
  details.forEach((_, index) => {
    const first = firstOf(index);
    if (first !== index && !groups.get(first)?.push(index)) groups.set(first, [first, index]);
  });
  return [...groups].sort(([one], [other]) => one - other).map(([, group]) => group);
}
