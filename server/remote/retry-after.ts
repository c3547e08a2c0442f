/** The Retry-After header (RFC 9110 §10.2.3), by which a host asks not to be called for a while. */

/** A longer wait is cut to this, so that one mistaken reply cannot shut a host out for good. */
export const MAX_WAIT_SECONDS = 24 * 60 * 60;

/** How many seconds the header asks for, as a number of seconds or as a date. 0 if it is missing or malformed. */
export function secondsToWait(header: string, now: number): number {
  const seconds = /^\d+$/.test(header) ? Number(header) : Date.parse(header.replace(/( GMT)?$/, " GMT")) / 1000 - now;
  return seconds > 0 ? Math.min(Math.ceil(seconds), MAX_WAIT_SECONDS) : 0;
}

/** A clause for a message. */
export function asksToWait(until: string): string {
  return `it asks not to be called before ${until}`;
}
