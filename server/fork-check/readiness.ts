import { FileError } from "../../verifier/files/file-error.ts";
import type { Context } from "../context.ts";
import { Refusal } from "../faults.ts";
import { requireNotBehind } from "../ledger/latest.ts";
import type { ForkAnswer } from "./answer.ts";
import { askWitnessesAndSites, objection } from "./fork-check.ts";

/** Whether a ledger would sign if it were asked to now. Finding out changes nothing, here or at a witness. */
export interface Readiness {
  /** Each thing that is in the way: the key, the outside checkpoint, a witness or a site. */
  readonly obstacles: Error[];
  readonly answers: ForkAnswer[];
}

export async function readinessOf(context: Context): Promise<Readiness> {
  const { ledger } = context;
  const obstacles: Error[] = [];
  for (const test of [() => ledger.signer(), () => requireNotBehind(ledger)]) {
    try {
      test();
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof FileError)) throw error;
      obstacles.push(error);
    }
  }
  const answers = await askWitnessesAndSites(context, "check");
  const refusal = objection(ledger, answers);
  return { obstacles: refusal ? [...obstacles, refusal] : obstacles, answers };
}
