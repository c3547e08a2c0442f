import { repeatsAmong } from "../../shared/lottery/repeats.ts";
import { NAME_BYTES } from "../../shared/shapes.ts";
import { isText, quote, tidy } from "../../shared/text.ts";
import { phrase, setting } from "../phrase.ts";
import { ENCODING_ADVICE } from "./decode.ts";
import type { Findings, OtherWays } from "./findings.ts";

/** The names that rows are known by. */

/** ASCII, with single spaces between words: nothing to tidy. */
const SIMPLE = /^[!-~]+(?: [!-~]+)*$/;
const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\u2800]/gu;

export function tidyName(text: string): string {
  return SIMPLE.test(text) ? text : tidy(text.replace(/[^\S\ufeff]+/g, " "));
}

/** The same for two names that differ only in case, spacing, composition or invisible characters. */
export function nameKey(name: string): string {
  if (SIMPLE.test(name)) return name.toLowerCase().replaceAll(" ", "");
  const visible = name.replace(INVISIBLE, "").normalize("NFKD");
  return visible.toLowerCase().toUpperCase().toLowerCase().replace(/\s/g, "");
}

/** Names, and where each was found. */
export interface NameList {
  readonly names: readonly string[];
  /** Such as "row 7". */
  place(at: number): string;
  row(at: number): number | undefined;
}

/** Pairs of places in the list: a name's first, and a later one. */
export function repeatsIn(names: readonly string[]): [first: number, again: number][] {
  return [...repeatsAmong(names.length, (at) => nameKey(names[at] as string))];
}

/** Other ways out are offered once, as they mend every repeat. */
export function refuseRepeats(
  list: NameList,
  repeats: readonly [number, number][],
  findings: Findings,
  { advice, others = [] }: OtherWays = {},
): void {
  for (const [at, [first, again]] of repeats.entries()) {
    const [a, b] = [list.names[first], list.names[again]];
    const places = `${list.place(first)} and ${list.place(again)}`;
    const cause =
      a === b
        ? `${quote(a)} is in both ${places}.`
        : `${quote(a)} and ${quote(b)}, in ${places}, differ only in case, spacing or characters that do not show.`;
    const isAdvised = at === 0 && others.length > 0;
    const remedy = isAdvised
      ? phrase`${advice ?? ""} Otherwise remove one, or make them differ.`
      : "Remove one, or make them differ.";
    const question = isAdvised ? { question: { text: cause, choices: others } } : {};
    findings.fault({ code: "duplicate-name", cause, remedy, row: list.row(again), ...question });
  }
}

/** UTF-8 that was once read as Windows-1252, or letters that were lost on the way. */
const GARBLED = /\ufffd|[ÂÃÄÅÐÑ][¡-¿€‚ƒ„…†‡ˆ‰Š‹Œ‘“”•˜™›œžŸ]|â€|\p{L}\?\p{L}|\?\?/u;
/** What other encodings look like as Windows-1252: signs inside words, rare letters, and runs of accents. */
const NOT_WESTERN =
  /[\u0080-\u009f]|[À-ÿ]{4}|^[À-ÿ]{2,}$|[ðþýÐÞÝŸƒˆ˜‰¤¦¨¬¯¸¼½¾×÷]|[\p{L}][¡-©«®°-³µ¶¹»¿€‚„…†‡‹›•™][\p{L}]|(?:^|\s)[£¥¡¿€‚„…†‡‹]\p{L}|\p{Ll}[À-ÞŠŒŽ]|[a-z]{2}[ŠŽšžœ][\p{L}]|[øìù][íeèø]|^[ÈØÌ]\p{Ll}/u;
const FOOTNOTED = /(?:[*†‡§⁰¹²³⁴⁵⁶⁷⁸⁹]|[([](?:\d{1,2}|[a-z])[)\]]|\s\d[)/])$|^[*†.]/;
const DIGIT_AFTER_WORD = /\p{L}{3} ?\d$/u;

/** Refuses what the ledger cannot hold, and points out what was probably not meant. No name is changed. */
export function inspectNames(list: NameList, isEncodingGuessed: boolean, findings: Findings): void {
  const { names } = list;
  // Among "Ward 1" and "Ward 2", a last digit is no footnote mark.
  const isNumbered = names.slice(0, 200).filter((name) => /\d/.test(name)).length * 3 > Math.min(200, names.length);
  let mustCheckEncoding = isEncodingGuessed;
  names.forEach((name, at) => {
    const subject = (): string => `${quote(name)}, in ${list.place(at)},`;
    const refuse = (problem: string): void =>
      findings.fault({ code: "bad-name", cause: `${subject()} ${problem}.`, row: list.row(at) });
    const point = (topic: string): void =>
      findings.notice("odd-name", `${subject()} ${topic}. It is kept as it is.`, topic);
    const isSimple = SIMPLE.test(name);

    if (mustCheckEncoding && !isSimple && (GARBLED.test(name) || NOT_WESTERN.test(name))) {
      const cause = `The file is not UTF-8, and as Windows-1252 ${subject()} looks wrong.`;
      findings.fault({ code: "encoding", cause, row: list.row(at), ...ENCODING_ADVICE });
      mustCheckEncoding = false;
    } else if (Buffer.byteLength(name) > NAME_BYTES) refuse(`is longer than ${NAME_BYTES} bytes`);
    else if (!isSimple && nameKey(name) === "") refuse("has no character that shows");
    else if (!isSimple && !isText(name, NAME_BYTES)) refuse("has a control character");
    else if (/^#(?:N\/A|[A-Z/0]+[!?])$/.test(name)) refuse("is a spreadsheet's error, not a name");
    else if ((!isSimple || name.includes("?")) && GARBLED.test(name)) point("looks garbled by a wrong encoding");
    else if (!isSimple && name.search(INVISIBLE) >= 0) point("has a character that does not show");
    else if (FOOTNOTED.test(name) || (!isNumbered && DIGIT_AFTER_WORD.test(name)))
      point("seems to have a footnote mark");
  });
  if (!mustCheckEncoding) return;
  const sample = names.find((name) => !SIMPLE.test(name));
  if (sample)
    findings.notice(
      "encoding",
      phrase`The file is not UTF-8, and is read as Windows-1252. If ${quote(sample)} is wrong, give ${setting("encoding")}.`,
    );
}
