import { DANISH } from "./danish.ts";
import { DUTCH } from "./dutch.ts";
import { ENGLISH } from "./english.ts";
import { FINNISH } from "./finnish.ts";
import { FRENCH } from "./french.ts";
import { GERMAN } from "./german.ts";
import { ICELANDIC } from "./icelandic.ts";
import { ITALIAN } from "./italian.ts";
import { NORWEGIAN } from "./norwegian.ts";
import { PORTUGUESE } from "./portuguese.ts";
import { SPANISH } from "./spanish.ts";
import { SWEDISH } from "./swedish.ts";

/** A file may be in any of them, or in several. A new language is added here. */
export const LANGUAGES = [
  ENGLISH,
  SPANISH,
  PORTUGUESE,
  FRENCH,
  GERMAN,
  DUTCH,
  ITALIAN,
  DANISH,
  NORWEGIAN,
  SWEDISH,
  FINNISH,
  ICELANDIC,
];
