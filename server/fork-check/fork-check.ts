import type { Context } from "../context.ts";
import { Refusal } from "../faults.ts";
import { confirmLatest, isConfirmed, withdrawConfirmation } from "../ledger/confirmation.ts";
import { keep } from "../ledger/latest.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { sitesOf } from "../ledger/sites.ts";
import { listWitnesses } from "../remote/witness-list.ts";
import type { ForkAnswer } from "./answer.ts";
import { askSite } from "./ask-site.ts";
import { askWitness, type Purpose } from "./ask-witness.ts";

/** The fork check. An old copy of a ledger that signs a new entry makes a second history, so before it signs, the
 * ledger asks its witnesses and published sites how many entries they have seen. */

/** Asks them all at once. */
export function askWitnessesAndSites(context: Context, purpose: Purpose): Promise<ForkAnswer[]> {
  return Promise.all([
    ...sitesOf(context.ledger).map((site) => askSite(context, site)),
    ...listWitnesses(context.ledger).map((witness) => askWitness(context, witness, purpose)),
  ]);
}

/** Why the ledger may not sign after these answers; null if it may. A missing answer stops it only if the
 * ledger has been restored or copied, or if the silent witness disagreed when it last answered. */
export function objection(ledger: Ledger, answers: readonly ForkAnswer[]): Refusal | null {
  const conflict = answers.find((answer) => answer.conflict)?.conflict;
  if (conflict) return conflict;
  const silent = answers.find(({ silence, hasObjected }) => silence !== null && (hasObjected || !isConfirmed(ledger)));
  if (!silent) return null;
  return new Refusal(
    "ledger-unconfirmed",
    `This ledger has been restored or copied, or was found to be behind, so it signs nothing until every witness and site has confirmed that it is up to date; ` +
      `${silent.who} has not, as ${silent.silence}. Try again when it is back. If it is gone for good, compare allot check with the public transcript yourself, then: ${silent.removal}`,
  );
}

/** Throws if an answer conflicts with the ledger. It first records that, so the ledger stays stopped if that host goes down. */
export function recordConflicts(ledger: Ledger, answers: readonly ForkAnswer[]): void {
  if (!answers.some(({ conflict }) => conflict)) return;
  ledger.write(() => {
    withdrawConfirmation(ledger);
    for (const { proof } of answers) if (proof && proof.size > ledger.size()) keep(ledger.dir, ledger.key, proof);
  });
  throw objection(ledger, answers);
}

/** Throws unless the ledger may sign, as far as anybody outside can tell. */
export async function requireNoFork(context: Context): Promise<void> {
  const { ledger, notify } = context;
  ledger.requireInPlace();
  const answers = await askWitnessesAndSites(context, "sign");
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
