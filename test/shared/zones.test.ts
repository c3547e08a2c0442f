import { expect, test } from "vitest";
import { dateInZone, inZone } from "../../verifier/wording/times.ts";

test.each([
  ["2027-03-03T01:00:00Z", "America/Chicago", "Tuesday 2 March 2027 at 19:00 Chicago time (Wednesday 01:00 UTC)"],
  ["2027-07-01T10:00:03Z", "Europe/Paris", "Thursday 1 July 2027 at 12:00:03 Paris time (10:00:03 UTC)"],
  ["2027-01-01T05:00:00Z", "America/New_York", "Friday 1 January 2027 at 00:00 New York time (05:00 UTC)"],
  ["2027-03-03T01:00:00Z", "UTC", "Wednesday 3 March 2027 at 01:00 UTC"],
])("%s in %s", (time, zone, words) => {
  expect(inZone(time, zone)).toBe(words);
  expect(words.startsWith(`${dateInZone(time, zone)} at`)).toBe(true);
});
