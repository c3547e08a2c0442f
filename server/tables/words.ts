import { LANGUAGES } from "./languages/all.ts";
import type { Vocabulary } from "./languages/vocabulary.ts";

/** What the words of headings, totals and notes mean, in any of the languages. */

/** Lower-case words without accents. "POPESTIMATE2023" and "stateName" are two words each. */
export function wordsOf(text: string): string[] {
  const plain = text
    .slice(0, 300)
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .normalize("NFKD")
    .replace(/[\p{M}\p{Cf}]/gu, "");
  return plain.toLowerCase().match(/\p{L}+|\d+|[%#]/gu) ?? [];
}

type Topic = keyof Vocabulary;

/** The topics whose words belong to another as well. */
const PARTS: Partial<Record<Topic, readonly Topic[]>> = {
  name: ["place", "party"],
  population: ["vote"],
  private: ["email", "phone", "identity"],
};

/** A topic's words in every language, as the alternatives of a regular expression. */
function alternatives(topic: Topic): string {
  const lists = [topic, ...(PARTS[topic] ?? [])].flatMap((each) => LANGUAGES.flatMap((words) => words[each] ?? []));
  return lists.join(" ").split(/\s+/).join("|");
}

const WORD_TESTS = new Map<Topic, RegExp>();

function isOn(word: string, topic: Topic): boolean {
  const test = WORD_TESTS.get(topic) ?? new RegExp(`^(?:${alternatives(topic)})(?:e?s)?$`);
  WORD_TESTS.set(topic, test);
  return test.test(word);
}

/** Whether any word is on any of the topics. */
export function mentions(words: readonly string[], ...topics: Topic[]): boolean {
  return words.some((word) => topics.some((topic) => isOn(word, topic)));
}

/** A quick test that every text which mentions the topics passes. It spares most names the search through their words. */
export function mayMention(...topics: Topic[]): (text: string) => boolean {
  const anywhere = new RegExp(`[^ -~]|${topics.map(alternatives).join("|").replaceAll("\\w*", "")}`, "i");
  return (text) => anywhere.test(text);
}

/** Whether the words are on the topic, with nothing else among them but small words and those of `others`. */
export function isOnly(words: readonly string[], topic: Topic, ...others: Topic[]): boolean {
  return mentions(words, topic) && words.every((word) => mentions([word], topic, "filler", ...others));
}

const NOTE_START = new RegExp(`^(?:#\\s|[*†‡©¹²³⁴⁵⁶⁷⁸⁹]|(?:${alternatives("note")})s?\\b|stand:|end of\\b)`, "i");

/** "Source: …", "* provisional". */
export function startsNote(text: string): boolean {
  return NOTE_START.test(text);
}

/** A row of dashes or the like, or the fence round a table that was pasted from a message. */
export function isRule(text: string): boolean {
  return /^[-_=—–.*~ |+]{3,}$|^`{3}\w*$/.test(text);
}

/** Prose rather than a name. */
export function isNote(text: string): boolean {
  const { length } = text.split(/\s+/, 10);
  if (startsNote(text) || isRule(text) || /:(\s|$)/.test(text) || length >= 8) return true;
  return /^[([]?[\da-z][)\]/]\s/.test(text) || (length >= 4 && /^\d\s|\.$/.test(text));
}

/** What may stand above or below a table without being one of its rows. */
export function isCaption(text: string): boolean {
  const words = wordsOf(text);
  return isNote(text) || (mentions(words, "title", "time") && (words.length > 1 || isOnly(words, "title", "time")));
}

/** What tables put in place of a number that is not known. */
export function isMissingMark(text: string): boolean {
  return /^(?:[-–—−:.…?x*]+|\(?(?:n\.?\/?[ad]\.?|x)\)?|#[A-Z/0]+[!?]?|nan|null|none|unknown|tb[acd]|pending)$/i.test(
    text,
  );
}

const YES = new RegExp(`^(?:${alternatives("yes")})$`);
const NO = new RegExp(`^(?:${alternatives("no")})$`);

/** A yes or a no in any usual spelling, or null for anything else. An empty cell is a no. */
export function answerIn(text: string): boolean | null {
  if (/^[✓✔☑✅]\ufe0f?$/u.test(text)) return true;
  if (/^[-–—☐]?$/.test(text)) return false;
  const word = /\d/.test(text) ? text : wordsOf(text).join("");
  return YES.test(word) ? true : NO.test(word) ? false : null;
}
