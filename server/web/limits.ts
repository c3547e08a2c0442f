import { MAX_DOCUMENT_BYTES } from "../../shared/record/document.ts";

/** What the server will take from a client. docs/limits.md lists each limit. */

const KIB = 1024;
const MIB = 1024 * KIB;

export const BYTES = {
  headers: 16 * KIB,
  /** A reveal, a card, or the sign-in form: all that is read from somebody who has no token. */
  anonymous: 4 * KIB,
  /** A cancellation, a drand signature, or one field or small file of a form. */
  small: 64 * KIB,
  /** The largest problem, and the rest of the request. */
  announcement: MAX_DOCUMENT_BYTES + MIB,
} as const;

/** For each client address. */
export const PER_MINUTE = { wrongTokens: 10, idleReveals: 120, invitations: 60, officialWrites: 1_200 } as const;

/** In milliseconds. */
export const TIMEOUTS = {
  headers: 10_000,
  body: 10_000,
  /** The body of the official's request. */
  upload: 15 * 60_000,
  /** A download of which the client takes nothing. */
  stalled: 60_000,
  /** How long a stop waits for the requests in hand. */
  stop: 20_000,
};
export type Timeouts = typeof TIMEOUTS;

export const MAX_CONNECTIONS = 10_000;
/** That wait for the official at one invitation. */
export const MAX_INVITED_CARDS = 200;
export const MAX_PAGE_LENGTH = 200;
