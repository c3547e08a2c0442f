import { QUICKNET } from "../../shared/beacon/drand.ts";
import { progressOf, type Summary } from "../../verifier/check/summary.ts";
import { DEFAULT_MARGIN } from "../../verifier/check/timing.ts";
import { drawWarnings, type WarningCode, type WarningData } from "../../verifier/check/warnings.ts";
import { storedFingerprint } from "../ledger/fingerprints.ts";
import type { Ledger, StoredDraw } from "../ledger/ledger.ts";
import { relationsIn } from "../ledger/relations.ts";
import { sizeAtEnd, sizeWithInputs } from "../ledger/transcript.ts";
import { cosignatureTimes } from "./timing.ts";

/** These turn on the cards and the witnesses that a reader trusts. `timingOf` says what the ledger's witnesses prove. */
const READERS_OWN: readonly WarningCode[] = ["contributors-unchecked", "unwitnessed", "timing-unproven"];

/**
 * The warnings that the verifier gives of this draw to every reader of the whole ledger. It never reads the problem,
 * which may be large, so it leaves out those of `problemWarnings`.
 */
export function warningsOf(ledger: Ledger, draw: StoredDraw, now: number): WarningData[] {
  const { draw: id, title, deadline, replaces, drand } = draw.announcement;
  const summary: Summary = {
    id,
    hash: draw.hash,
    title,
    deadline,
    replaces,
    drand,
    fingerprint: storedFingerprint(ledger, draw.announcement.problem),
    problemWarnings: [],
    listsReadersCard: false,
    ...progressOf(draw, sizeWithInputs(draw), sizeAtEnd(draw)),
  };
  const reader = { chains: [QUICKNET], witnesses: [], quorum: null, margin: DEFAULT_MARGIN, now };
  const evidence = { reader, cosignatures: cosignatureTimes(ledger), relations: relationsIn(ledger) };
  return drawWarnings(summary, evidence).filter(({ code }) => !READERS_OWN.includes(code));
}
