import { quote } from "../../shared/text.ts";
import { isTime, LAST_SECOND, unixSeconds } from "../../shared/time.ts";
import { UsageError } from "../faults.ts";

const SECONDS = { s: 1, m: 60, h: 3_600, d: 86_400 } as const;
const SPAN = /^(\d{1,12})([smhd])$/;
const ISO = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/i;

/** A time that an official typed, in Unix seconds: ISO 8601 with an offset, or a span from `now`. */
export function parseWhen(subject: string, text: string, now: number): number {
  const refuse = (why: string): UsageError =>
    new UsageError(
      `${subject} ${quote(text)} ${why}. Give a time such as 2027-03-01T12:00+01:00, or a span such as 90s, 2h or 7d.`,
    );
  const inRange = (seconds: number): number => {
    if (seconds > LAST_SECOND || seconds < 0) throw refuse("is outside the years 1970 to 9999");
    return seconds;
  };

  const span = SPAN.exec(text.trim());
  if (span) return inRange(now + Number(span[1]) * SECONDS[span[2] as keyof typeof SECONDS]);
  const [, date, clock, second = "00", fraction = "", zone, sign, hours = "0", minutes = "0"] =
    ISO.exec(text.trim()) ?? [];
  const asUtc = `${date}T${clock}:${second}Z`;
  if (!isTime(asUtc)) throw refuse("is not a real date and time");
  if (!zone) throw refuse("has no offset from UTC, so it could mean different moments");
  const offset = (Number(hours) * SECONDS.h + Number(minutes) * SECONDS.m) * (sign === "-" ? -1 : 1);
  return inRange(unixSeconds(asUtc) - offset + (/[1-9]/.test(fraction) ? 1 : 0));
}
