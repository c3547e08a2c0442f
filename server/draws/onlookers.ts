import { join } from "node:path";
import { Violation } from "../../shared/faults.ts";
import { type Checkpoint, openCheckpoint } from "../../shared/log/checkpoint.ts";
import { FileError, readSmallText } from "../../verifier/node/files.ts";
import { isUrl, NetworkError, requestText } from "../../verifier/node/http.ts";
import { shellWord } from "../../verifier/node/terminal.ts";
import { Refusal } from "../faults.ts";
import { isSettled, settle, unsettle } from "../ledger/home.ts";
import { behind, conflictWith, forked, keep } from "../ledger/latest.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { sitesOf } from "../ledger/sites.ts";
import { WITNESS_MS } from "../remote/add-checkpoint.ts";
import { lastTrouble } from "../remote/trouble.ts";
import { listWitnesses, type Witness } from "../remote/witness-list.ts";
import { askWitnessedSize } from "../remote/witnessed-size.ts";
import { syncWitness } from "../remote/witnesses.ts";
import type { Office } from "./office.ts";

/** Witnesses and published sites have seen the ledger from outside. Before it signs, each is asked how far it had got. */

export interface Sighting {
  /** Such as "the witness example.net". */
  readonly who: string;
  /** The command that stops it being asked. */
  readonly dismissal: string;
  /** Why it gave no answer; null if it gave one. */
  readonly silence: string | null;
  /** Whether its last word was a disagreement, which going silent does not settle. */
  readonly hasObjected?: boolean;
  readonly conflict: Refusal | null;
  /** A site shows a signed checkpoint. A witness only gives its word. */
  readonly proof?: Checkpoint;
}

async function askWitness(office: Office, witness: Witness): Promise<Sighting> {
  const { ledger } = office;
  const who = `the witness ${witness.key.name}`;
  const dismissal = `allot witness remove ${shellWord(witness.key.name)}`;
  const asked = ledger.size();
  const answer = await askWitnessedSize(ledger, witness.url, office.signal);
  if (answer.kind === "failed") {
    const code = lastTrouble(ledger, witness.key)?.code;
    return {
      who,
      dismissal,
      silence: answer.why,
      hasObjected: code === "witness-ahead" || code === "other-history",
      conflict: null,
    };
  }

  let conflict = answer.kind === "conflict" ? forked("the ledger", who, asked) : null;
  if (answer.kind === "size" && answer.size > ledger.size()) conflict = behind(ledger, who, answer.size);
  else if (answer.kind === "size" && answer.size > 0 && answer.size < asked) {
    // Only a consistency proof shows whether its shorter history is a part of this one.
    const isSynced = await syncWitness(office, witness, { isQuiet: true });
    if (!isSynced && lastTrouble(ledger, witness.key)?.code === "other-history")
      conflict = forked("the ledger", who, answer.size);
  }
  const doubt = `\nThis is the witness's word. If its operator can show no such signed checkpoint: ${dismissal}`;
  return { who, dismissal, silence: null, conflict: conflict && new Refusal(conflict.code, conflict.message + doubt) };
}

async function checkpointAt(site: string, signal?: AbortSignal): Promise<string> {
  if (!isUrl(site)) return readSmallText(join(site, "checkpoint"));
  const { status, text } = await requestText(`${site}/checkpoint`, WITNESS_MS, { signal });
  if (status === 200) return text;
  throw new NetworkError(site, `it answered with status ${status}`);
}

/** `site` is spelled as `siteLocation` spells it. */
export async function askSite({ ledger, signal }: Office, site: string): Promise<Sighting> {
  const [who, dismissal] = [`the site ${site}`, `allot site remove ${shellWord(site)}`];
  let proof: Checkpoint;
  try {
    proof = openCheckpoint(await checkpointAt(site, signal), ledger.key);
  } catch (error) {
    if (!(error instanceof NetworkError || error instanceof FileError || error instanceof Violation)) throw error;
    const why =
      error instanceof Violation ? "it shows no checkpoint of this ledger" : error.message.replace(/^.*: |\.$/g, "");
    return { who, dismissal, silence: why, conflict: null };
  }
  return { who, dismissal, silence: null, proof, conflict: conflictWith(ledger, proof, who, shellWord(site)) };
}

/** Asks them all at once. */
export function askOnlookers(office: Office): Promise<Sighting[]> {
  return Promise.all([
    ...sitesOf(office.ledger).map((site) => askSite(office, site)),
    ...listWitnesses(office.ledger).map((witness) => askWitness(office, witness)),
  ]);
}

/** Why the ledger may not sign after these answers; null if it may. Silence counts only after a restore. */
export function objection(ledger: Ledger, sightings: readonly Sighting[]): Refusal | null {
  const conflict = sightings.find((sighting) => sighting.conflict)?.conflict;
  if (conflict) return conflict;
  const silent = sightings.find(({ silence, hasObjected }) => silence !== null && (hasObjected || !isSettled(ledger)));
  if (!silent) return null;
  return new Refusal(
    "ledger-unconfirmed",
    `This ledger has been restored or copied, or was found to be behind, so it signs nothing until every witness and site has confirmed that it is up to date; ` +
      `${silent.who} has not, as ${silent.silence}. Try again when it is back. If it is gone for good, compare allot check with the public transcript yourself, then: ${silent.dismissal}`,
  );
}

/** Throws at a conflict, and remembers it, so that it still counts when whoever saw it is down. */
export function heed(ledger: Ledger, sightings: readonly Sighting[]): void {
  if (!sightings.some(({ conflict }) => conflict)) return;
  ledger.store.write(() => {
    unsettle(ledger);
    for (const { proof } of sightings) if (proof && proof.size > ledger.size()) keep(ledger.dir, ledger.key, proof);
  });
  throw objection(ledger, sightings);
}

/** Throws unless the ledger may sign, as far as anybody outside can tell. */
export async function consultOnlookers(office: Office): Promise<void> {
  const { ledger, notify } = office;
  ledger.requireInPlace();
  const sightings = await askOnlookers(office);
  heed(ledger, sightings);
  const refusal = objection(ledger, sightings);
  if (refusal) throw refusal;
  for (const { who, silence } of sightings) {
    if (silence !== null) notify(`Going on without word from ${who} that this ledger is up to date: ${silence}.`);
  }
  if (isSettled(ledger)) return;
  settle(ledger);
  if (sightings.length === 0) {
    notify(
      "This ledger has been restored or copied, and has no witness or site that could say whether it is the latest copy.",
    );
  }
}
