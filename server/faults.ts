/** The request was understood and will not be carried out. The message names the cause and the next step. */
export class Refusal extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/** The command or request itself is wrong: an option is missing, unknown or of the wrong form. */
export class UsageError extends Error {}
