import { join } from "node:path";
import { Violation } from "../../shared/faults.ts";
import { type Checkpoint, openCheckpoint } from "../../shared/log/checkpoint.ts";
import { FileError } from "../../verifier/files/file-error.ts";
import { readSmallText } from "../../verifier/files/read.ts";
import { isUrl, NetworkError, requestText } from "../../verifier/http/request.ts";
import { shellWord } from "../../verifier/terminal/terminal.ts";
import type { Context } from "../context.ts";
import { Refusal } from "../faults.ts";
import { confirmLatest, isConfirmed, withdrawConfirmation } from "../ledger/confirmation.ts";
import { behind, conflictWith, forked, keep } from "../ledger/latest.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { sitesOf } from "../ledger/sites.ts";
import { WITNESS_MS } from "../remote/add-checkpoint.ts";
import { lastWitnessFault } from "../remote/witness-fault.ts";
import { listWitnesses, type Witness } from "../remote/witness-list.ts";
import { askWitnessedSize } from "../remote/witnessed-size.ts";
import { syncWitness } from "../remote/witnesses.ts";

/** Witnesses and published sites have seen the ledger from outside. Before it signs, each is asked how far it had got. */

export interface ForkAnswer {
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

async function askWitness(context: Context, witness: Witness): Promise<ForkAnswer> {
  const { ledger } = context;
  const who = `the witness ${witness.key.name}`;
  const dismissal = `allot witness remove ${shellWord(witness.key.name)}`;
  const asked = ledger.size();
  const answer = await askWitnessedSize(ledger, witness.url, context.signal);
  if (answer.kind === "failed") {
    const code = lastWitnessFault(ledger, witness.key)?.code;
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
    const isSynced = await syncWitness(context, witness, { isQuiet: true });
    if (!isSynced && lastWitnessFault(ledger, witness.key)?.code === "other-history")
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
export async function askSite({ ledger, signal }: Context, site: string): Promise<ForkAnswer> {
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
export function askWitnessesAndSites(context: Context): Promise<ForkAnswer[]> {
  return Promise.all([
    ...sitesOf(context.ledger).map((site) => askSite(context, site)),
    ...listWitnesses(context.ledger).map((witness) => askWitness(context, witness)),
  ]);
}

/** Why the ledger may not sign after these answers; null if it may. Silence counts only after a restore. */
export function objection(ledger: Ledger, answers: readonly ForkAnswer[]): Refusal | null {
  const conflict = answers.find((answer) => answer.conflict)?.conflict;
  if (conflict) return conflict;
  const silent = answers.find(({ silence, hasObjected }) => silence !== null && (hasObjected || !isConfirmed(ledger)));
  if (!silent) return null;
  return new Refusal(
    "ledger-unconfirmed",
    `This ledger has been restored or copied, or was found to be behind, so it signs nothing until every witness and site has confirmed that it is up to date; ` +
      `${silent.who} has not, as ${silent.silence}. Try again when it is back. If it is gone for good, compare allot check with the public transcript yourself, then: ${silent.dismissal}`,
  );
}

/** Throws at a conflict, and remembers it, so that it still counts when whoever saw it is down. */
export function recordConflicts(ledger: Ledger, answers: readonly ForkAnswer[]): void {
  if (!answers.some(({ conflict }) => conflict)) return;
  ledger.store.write(() => {
    withdrawConfirmation(ledger);
    for (const { proof } of answers) if (proof && proof.size > ledger.size()) keep(ledger.dir, ledger.key, proof);
  });
  throw objection(ledger, answers);
}

/** Throws unless the ledger may sign, as far as anybody outside can tell. */
export async function requireNoFork(context: Context): Promise<void> {
  const { ledger, notify } = context;
  ledger.requireInPlace();
  const answers = await askWitnessesAndSites(context);
  recordConflicts(ledger, answers);
  const refusal = objection(ledger, answers);
  if (refusal) throw refusal;
  for (const { who, silence } of answers) {
    if (silence !== null) notify(`Going on without word from ${who} that this ledger is up to date: ${silence}.`);
  }
  if (isConfirmed(ledger)) return;
  confirmLatest(ledger);
  if (answers.length === 0) {
    notify(
      "This ledger has been restored or copied, and has no witness or site that could say whether it is the latest copy.",
    );
  }
}
