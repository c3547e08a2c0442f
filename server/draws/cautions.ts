import { QUICKNET, roundTime } from "../../shared/beacon/drand.ts";
import type { Problem } from "../../shared/kinds/registry.ts";
import { parseNoteKey } from "../../shared/log/keys.ts";
import type { Announcement, Entry } from "../../shared/record/entries.ts";
import { counted } from "../../shared/text.ts";
import { formatTime, unixSeconds } from "../../shared/time.ts";
import { fingerprintOf } from "../../verifier/check/fingerprint.ts";
import { problemWarnings } from "../../verifier/check/problem-warnings.ts";
import type { Relations } from "../../verifier/check/relations.ts";
import { isTrustedChain } from "../../verifier/check/warnings.ts";
import { warningInWords } from "../../verifier/wording/warnings.ts";
import { cosigners, lastCosigned } from "../ledger/cosignatures.ts";
import { drawsWithFingerprint } from "../ledger/fingerprints.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { relationsIn } from "../ledger/relations.ts";
import { witnessKeys } from "../ledger/witnesses.ts";
import { phrase, setting, type Words } from "../phrase.ts";
import { WITNESS_SECONDS } from "./announce.ts";

/** What an official should know before an announcement. None of it forbids one. */

/** The console has its own place for this one, and its own way to add a witness. */
export const NO_WITNESS: Words = [
  "This ledger has no witness, so only those who get the notice's link or a receipt before the round can prove that the announcement came first. To prove it to everybody, add one with allot witness add.",
];

/** Two honest clocks may differ by this much. */
const CLOCK_SLACK_SECONDS = 5;

function* clockCautions(ledger: Ledger, { time }: Announcement): Generator<string> {
  const advice =
    "If this machine's clock is wrong, set it first: a drand round that looks future to it may be out already.";
  const size = ledger.size();
  for (const body of ledger.entries(size - 1, size)) {
    const last = (JSON.parse(body) as Entry).time;
    if (last > time) yield `The clock says ${time}, which is behind the ledger's last entry, at ${last}. ${advice}`;
  }
  for (const witness of cosigners(ledger)) {
    const last = lastCosigned(ledger, witness)?.time ?? 0;
    if (last <= unixSeconds(time) + CLOCK_SLACK_SECONDS) continue;
    const { name } = parseNoteKey("witness", witness);
    yield `The clock says ${time}, which is behind the last cosignature of ${name}, at ${formatTime(last)}. ${advice}`;
  }
}

function* randomnessCautions(ledger: Ledger, { deadline, drand }: Announcement): Generator<Words> {
  if (drand === null) {
    yield phrase`Without drand, every contributor must reveal, so one who stays away holds up the draw. A drand round (${setting("drandAt")}) prevents that.`;
    return;
  }
  const gap = roundTime(drand) - unixSeconds(deadline);
  if (gap >= 0 && gap < WITNESS_SECONDS) {
    yield `Reveals close only ${counted(gap, "second")} before the round. Unless witnesses cosign the last one a minute before it, checkers will be told that the timing is unproven.`;
  }
  if (!isTrustedChain(drand, [QUICKNET])) {
    yield "The drand chain is not quicknet. Checkers will be warned unless they choose to trust it.";
  }
  if (witnessKeys(ledger).length === 0) {
    yield NO_WITNESS;
  }
}

/** The latest draw in the line of reruns that starts at `id`. */
function latestRerun(relations: Relations, id: string): string {
  let latest = id;
  for (let next = relations.rerunsOf(id).at(-1); next; next = relations.rerunsOf(next).at(-1)) latest = next;
  return latest;
}

function* relationCautions(ledger: Ledger, entry: Announcement, problem: Problem): Generator<Words> {
  const { draw: id, replaces } = entry;
  const fingerprint = fingerprintOf(problem);
  // Most draws have no relation, and then a long ledger's announcements need not be read.
  if (replaces === null && drawsWithFingerprint(ledger, fingerprint).length === 0) return;
  const relations = relationsIn(ledger);
  const repeat = relations.repeatsOf({ id, replaces, fingerprint }).at(-1);
  if (repeat) {
    yield phrase`The draw "${repeat}" has this same problem, and checkers will be warned of both. If this one takes its place, say so with ${setting("replaces", latestRerun(relations, repeat))}.`;
  }
  const rerun = replaces && relations.rerunsOf(replaces).at(-1);
  if (replaces && rerun) {
    yield phrase`The draw "${rerun}" already replaces "${replaces}". If this one takes its place in turn, use ${setting("replaces", latestRerun(relations, rerun))}.`;
  }
}

export function cautionsFor(ledger: Ledger, entry: Announcement, problem: Problem): Words[] {
  return [
    ...clockCautions(ledger, entry),
    ...randomnessCautions(ledger, entry),
    ...relationCautions(ledger, entry, problem),
    ...problemWarnings(problem).map((warning) => `Checkers will be warned: ${warningInWords(warning)}`),
  ];
}
