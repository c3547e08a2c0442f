import { QUICKNET, roundTime } from "../../shared/beacon/drand.ts";
import type { Problem } from "../../shared/kinds/registry.ts";
import type { Announcement } from "../../shared/record/entries.ts";
import { formatTime } from "../../shared/time.ts";
import { viewOf } from "../../verifier/kinds/registry.ts";
import { shellWord } from "../../verifier/terminal/terminal.ts";
import { inZone } from "../../verifier/wording/times.ts";
import type { Ledger, StoredDraw } from "../ledger/ledger.ts";
import { settingsOf } from "../ledger/settings.ts";
import { noticeWitnesses, witnessKeys } from "../ledger/witnesses.ts";

/** The notice that the official publishes before a draw, where it cannot be changed afterwards. */

export type Fact = readonly [label: string, value: string];

/** One thing that the notice states. */
export interface NoticeItem {
  readonly label: string;
  /** Words, which the time follows if there is one. */
  readonly text?: string;
  readonly time?: string;
  /** Whether the text is an id, a key or a hash, which people compare letter by letter. */
  readonly isCode?: boolean;
}

export interface Notice {
  readonly facts: Fact[];
  /** The command that will check the result. */
  readonly command: string;
}

/** What an announcement fixes, apart from its title. */
function announcedItems(
  { draw, problem: hash, contributors, deadline, drand, replaces }: Announcement,
  problem: Problem,
): NoticeItem[] {
  const items: NoticeItem[] = [
    { label: "Draw", text: draw, isCode: true },
    { label: "Problem", text: viewOf(problem).summary(problem) },
    { label: "Problem's hash", text: hash, isCode: true },
    ...contributors.map(({ name }) => ({ label: "Contributor", text: name })),
  ];
  if (replaces !== null) items.push({ label: "Replaces", text: replaces, isCode: true });
  if (contributors.length > 0) items.push({ label: drand ? "Reveals close" : "Reveals due", time: deadline });
  if (drand) {
    const chain = drand.publicKey === QUICKNET.publicKey ? "quicknet" : `the chain with the key ${drand.publicKey}`;
    items.push({ label: "drand", text: `round ${drand.round} of ${chain}, due`, time: formatTime(roundTime(drand)) });
  }
  return items;
}

/** What a reader needs in order to check the draw. */
function checkingItems(ledger: Ledger, draw: StoredDraw): NoticeItem[] {
  return [
    ...noticeWitnesses(ledger, draw).map((key) => ({ label: "Witness", text: key, isCode: true })),
    { label: "Ledger key", text: ledger.key.text, isCode: true },
    { label: "Announcement's hash", text: draw.hash, isCode: true },
  ];
}

/** All that the notice states, apart from the title and the time of the announcement. */
export function noticeItems(ledger: Ledger, draw: StoredDraw): NoticeItem[] {
  return [...announcedItems(draw.announcement, draw.problem()), ...checkingItems(ledger, draw)];
}

/** An office that has named no time zone gets times as the ledger has them. */
function asFact({ label, text, time }: NoticeItem, zone: string | null): Fact {
  if (time === undefined) return [label, text ?? ""];
  const when = zone ? inZone(time, zone) : time;
  return [label, text ? `${text} ${zone ? "on" : "at"} ${when}` : when];
}

export function announcementFacts(announcement: Announcement, problem: Problem, zone: string | null = null): Fact[] {
  return [["Title", announcement.title], ...announcedItems(announcement, problem).map((item) => asFact(item, zone))];
}

/** The command that checks a draw or, for null, the whole ledger. `transcript` is a file's name or a URL. */
export function checkCommand(ledger: Ledger, draw: StoredDraw | null, transcript: string): string {
  const announcement = draw ? ["--announcement", draw.hash] : [];
  const witnesses = (draw ? noticeWitnesses(ledger, draw) : witnessKeys(ledger)).flatMap((key) => ["--witness", key]);
  return ["allot-verify", transcript, "--key", ledger.key.text, ...announcement, ...witnesses].map(shellWord).join(" ");
}

export function noticeOf(ledger: Ledger, draw: StoredDraw, transcript = `${draw.announcement.draw}.jsonl`): Notice {
  const { timeZone } = settingsOf(ledger);
  const items = [{ label: "Announced", time: draw.announcement.time }, ...checkingItems(ledger, draw)];
  return {
    facts: [
      ...announcementFacts(draw.announcement, draw.problem(), timeZone),
      ...items.map((item) => asFact(item, timeZone)),
    ],
    command: checkCommand(ledger, draw, transcript),
  };
}
