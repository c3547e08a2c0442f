import { QUICKNET, roundTime } from "../../shared/beacon/drand.ts";
import { parseNoteKey } from "../../shared/log/keys.ts";
import type { Announcement, Entry } from "../../shared/record/entries.ts";
import { counted } from "../../shared/text.ts";
import { formatTime, unixSeconds } from "../../shared/time.ts";
import { cosigners, lastCosigned } from "../ledger/cosignatures.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { phrase, setting, type Words } from "../phrase.ts";
import { WITNESS_SECONDS } from "./announce.ts";

/** What an official should know before an announcement. None of it forbids one. */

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
  if (drand.publicKey !== QUICKNET.publicKey) {
    yield "The drand chain is not quicknet. Checkers will be warned unless they choose to trust it.";
  }
  if (ledger.store.value("SELECT 1 FROM witnesses") === null) {
    yield "This ledger has no witness, so nothing will prove that the announcement came before the round. Add one with allot witness add.";
  }
}

function replacerOf({ store }: Ledger, id: string): string | null {
  return store.value<string>(
    `SELECT id FROM draws JOIN entries USING (position)
     WHERE position > (SELECT position FROM draws WHERE id = ?) AND body ->> 'replaces' = ? ORDER BY position DESC`,
    id,
    id,
  );
}

export function cautionsFor(ledger: Ledger, entry: Announcement): Words[] {
  const cautions = [...clockCautions(ledger, entry), ...randomnessCautions(ledger, entry)];
  const twin = ledger.store.value<string>(
    "SELECT id FROM draws WHERE problem = ? ORDER BY position DESC LIMIT 1",
    entry.problem,
  );
  if (twin !== null && entry.replaces === null) {
    cautions.push(
      phrase`The draw "${twin}" has this same problem, and checkers will be warned of both. If this one takes its place, say so with ${setting("replaces", twin)}.`,
    );
  }
  const rival = entry.replaces && replacerOf(ledger, entry.replaces);
  if (entry.replaces && rival) {
    cautions.push(
      phrase`The draw "${rival}" already replaces "${entry.replaces}". If this one takes its place in turn, use ${setting("replaces", rival)}.`,
    );
  }
  return cautions;
}
