import { FileError } from "../../verifier/node/files.ts";
import { Refusal } from "../faults.ts";
import { requireNotBehind } from "../ledger/latest.ts";
import type { Office } from "./office.ts";
import { askOnlookers, objection, type Sighting } from "./onlookers.ts";

/** Whether a ledger would sign if it were asked to now. Finding out signs nothing. */
export interface Standing {
  /** Each thing that is in the way: the key, the outside checkpoint, a witness or a site. */
  readonly obstacles: Error[];
  readonly sightings: Sighting[];
}

export async function standingOf(office: Office): Promise<Standing> {
  const { ledger } = office;
  const obstacles: Error[] = [];
  for (const test of [() => ledger.signer(), () => requireNotBehind(ledger)]) {
    try {
      test();
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof FileError)) throw error;
      obstacles.push(error);
    }
  }
  const sightings = await askOnlookers(office);
  const refusal = objection(ledger, sightings);
  return { obstacles: refusal ? [...obstacles, refusal] : obstacles, sightings };
}
