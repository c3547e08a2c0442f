/** A rule of the protocol is broken. The ledger refuses the entry; the verifier says "invalid". */
export class Violation extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/** Nothing is proved either way: the input is unreadable, or newer than this code. */
export class CannotCheck extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}
