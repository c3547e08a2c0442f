const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/;

/** The last second that the protocol's four-digit years can spell. */
export const LAST_SECOND = 253_402_300_799;

/** Unix seconds as `2026-12-21T09:30:00Z`. Such times sort as text. */
export function formatTime(seconds: number): string {
  if (seconds > LAST_SECOND) return "a time after the year 9999";
  return `${new Date(seconds * 1000).toISOString().slice(0, 19)}Z`;
}

export function unixSeconds(time: string): number {
  return Date.parse(time) / 1000;
}

/** `Date` turns 30 February into 2 March, so a real date is one that prints as it was read. */
export function isTime(text: string): boolean {
  if (!TIME.test(text)) return false;
  const seconds = unixSeconds(text);
  return !Number.isNaN(seconds) && formatTime(seconds) === text;
}
