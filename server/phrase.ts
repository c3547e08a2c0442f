/**
 * A message that may mention options. The options stay data until a front end words them: the command line as flags,
 * and the console by its fields' labels. Nothing ever searches a message's text for them.
 */

/** An option, and perhaps a value to give it. */
export interface Setting {
  /** In camelCase, as a rules file has it. */
  readonly option: string;
  /** As it should be typed, with its quotation marks if it needs them. */
  readonly value?: string;
}

/** Plain data, so that it can leave a worker thread. */
export type Phrase = readonly (string | Setting)[];
export type Words = string | Phrase;

export function setting(option: string, value?: string | number): Setting {
  return value === undefined ? { option } : { option, value: `${value}` };
}

/** A template tag: phrase`Leave it out with ${setting("exclude", quote(name))}.` */
export function phrase(texts: TemplateStringsArray, ...parts: (Words | Setting | number | bigint)[]): Phrase {
  return texts
    .flatMap((text, at) => {
      const part = parts[at] ?? "";
      return [text, typeof part === "object" ? part : `${part}`].flat();
    })
    .filter((part) => part !== "");
}

/** Those that are not empty, with `between` between them. */
export function joined(parts: readonly (Words | Setting)[], between = " "): Phrase {
  const filled = parts.map((part) => phrase`${part}`).filter((part) => part.length > 0);
  return filled.flatMap((part, at) => (at === 0 ? part : [between, ...part]));
}

export function settingsIn(words: Words): Setting[] {
  return phrase`${words}`.filter((part) => typeof part !== "string");
}

/** `nameOf` gives what a front end calls an option. */
export function worded(words: Words, nameOf: (option: string) => string): string {
  const inWords = ({ option, value }: Setting): string => nameOf(option) + (value === undefined ? "" : ` ${value}`);
  return typeof words === "string"
    ? words
    : words.map((part) => (typeof part === "string" ? part : inWords(part))).join("");
}

/** `nameColumn` as `--name-column`. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The command line's wording, which errors' `message` and JSON fields also have. */
export function withFlags(words: Words): string {
  return worded(words, flagOf);
}
