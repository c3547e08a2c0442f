import { joined, type Phrase, type Words, withFlags } from "./phrase.ts";

/** The request was understood and will not be carried out. `cause` says why, and `remedy` gives the way out. */
export class Refusal extends Error {
  readonly code: string;
  /** The cause and the remedy, for a front end to word. */
  readonly words: Phrase;

  constructor(code: string, cause: Words, remedy: Words = "") {
    const words = joined([cause, remedy]);
    super(withFlags(words));
    this.code = code;
    this.words = words;
  }
}

/** The command or request itself is wrong: an option is missing, unknown or of the wrong form. */
export class UsageError extends Error {
  readonly code = "usage";
  readonly words: Phrase;

  constructor(cause: Words, remedy: Words = "") {
    const words = joined([cause, remedy]);
    super(withFlags(words));
    this.words = words;
  }
}
