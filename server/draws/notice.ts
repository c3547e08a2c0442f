import { QUICKNET, roundTime } from "../../shared/beacon/drand.ts";
import type { Problem } from "../../shared/kinds/registry.ts";
import type { Announcement } from "../../shared/record/entries.ts";
import { formatTime } from "../../shared/time.ts";
import { viewOf } from "../../verifier/kinds/registry.ts";
import { shellWord } from "../../verifier/terminal/terminal.ts";
import type { Ledger, StoredDraw } from "../ledger/ledger.ts";
import { noticeWitnesses, witnessKeys } from "../ledger/witnesses.ts";

/** The notice that the official publishes before a draw, where it cannot be changed afterwards. */

export type Fact = readonly [label: string, value: string];

export interface Notice {
  readonly facts: Fact[];
  /** The command that will check the result. */
  readonly command: string;
}

/** What an announcement fixes. */
export function announcementFacts(announcement: Announcement, problem: Problem): Fact[] {
  const { contributors, deadline, drand, replaces } = announcement;
  const facts: Fact[] = [
    ["Title", announcement.title],
    ["Draw", announcement.draw],
    ["Problem", viewOf(problem).summary(problem)],
    ["Problem's hash", announcement.problem],
    ...contributors.map(({ name }): Fact => ["Contributor", name]),
  ];
  if (replaces !== null) facts.push(["Replaces", replaces]);
  if (contributors.length > 0) facts.push([drand ? "Reveals close" : "Reveals due", deadline]);
  if (drand) {
    const chain = drand.publicKey === QUICKNET.publicKey ? "quicknet" : `the chain with the key ${drand.publicKey}`;
    facts.push(["drand", `round ${drand.round} of ${chain}, due at ${formatTime(roundTime(drand))}`]);
  }
  return facts;
}

/** The command that checks a draw or, for null, the whole ledger. `transcript` is a file's name or a URL. */
export function checkCommand(ledger: Ledger, draw: StoredDraw | null, transcript: string): string {
  const announcement = draw ? ["--announcement", draw.hash] : [];
  const witnesses = (draw ? noticeWitnesses(ledger, draw) : witnessKeys(ledger)).flatMap((key) => ["--witness", key]);
  return ["allot-verify", transcript, "--key", ledger.key.text, ...announcement, ...witnesses].map(shellWord).join(" ");
}

export function noticeOf(ledger: Ledger, draw: StoredDraw, transcript = `${draw.announcement.draw}.jsonl`): Notice {
  return {
    facts: [
      ...announcementFacts(draw.announcement, draw.problem()),
      ["Announced", draw.announcement.time],
      ...noticeWitnesses(ledger, draw).map((key): Fact => ["Witness", key]),
      ["Ledger key", ledger.key.text],
      ["Announcement's hash", draw.hash],
    ],
    command: checkCommand(ledger, draw, transcript),
  };
}
