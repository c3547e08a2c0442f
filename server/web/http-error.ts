import { describeFailure } from "../failure.ts";
import { type Phrase, phrase, type Words, withFlags } from "../phrase.ts";

/** A request that was not carried out, as plain data, so that it can leave a worker thread. */
export interface HttpFailure {
  readonly status: number;
  readonly code: string;
  readonly message: string;
  /** The same as `message`, for a front end that has its own names for the options. */
  readonly words: Phrase;
}

export class HttpError extends Error implements HttpFailure {
  readonly status: number;
  readonly code: string;
  readonly words: Phrase;

  constructor(status: number, code: string, words: Words) {
    super(withFlags(words));
    this.words = phrase`${words}`;
    this.status = status;
    this.code = code;
  }
}

/** Any other rule that a request breaks is a 422. */
const CODES_BY_STATUS: [number, string[]][] = [
  [400, ["usage", "bad-shape"]],
  [404, ["unknown-draw", "unknown-number", "no-register", "register-missing"]],
  [
    409,
    [
      "id-reused",
      "draw-closed",
      "too-early",
      "awaiting-reveals",
      "already-revealed",
      "late-reveal",
      "too-late-to-correct",
      "nothing-to-correct",
    ],
  ],
  [410, ["register-erased"]],
  [413, ["document-too-large"]],
  [500, ["unexpected", "file", "wrong-key", "no-ledger", "not-a-ledger", "newer-ledger", "register-damaged"]],
  [503, ["no-beacon"]],
];

export function failureOf(error: unknown): HttpFailure {
  if (error instanceof HttpError)
    return { status: error.status, code: error.code, message: error.message, words: error.words };
  const { code, message, words } = describeFailure(error);
  const status = CODES_BY_STATUS.find(([, codes]) => codes.includes(code))?.[0];
  return { status: status ?? (code.startsWith("ledger-") ? 500 : 422), code, message, words };
}
