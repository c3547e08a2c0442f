import { QUICKNET } from "../../../shared/beacon/drand.ts";
import { parseNoteKey } from "../../../shared/log/keys.ts";
import { type DrawStatus, statusOfDraw } from "../../draws/status.ts";
import { type Cosigned, cosigners, firstCosigned } from "../../ledger/cosignatures.ts";
import type { Ledger, StoredDraw } from "../../ledger/ledger.ts";
import { sizeAtEnd, sizeWithInputs } from "../../ledger/transcript.ts";
import type { Site } from "./resource.ts";

/** All that a draw's pages say which can change, as plain data. Their version is its hash. */
export interface DrawState extends DrawStatus {
  /** From this time on, an open draw is overdue. */
  readonly due: string;
  /** Whether its drand chain is another than quicknet. */
  readonly isOtherChain: boolean;
  readonly replacedBy: readonly string[];
  /** The other reruns of the draw that this one replaces. */
  readonly rivals: readonly string[];
  /** The first few other draws with the same problem document, apart from its own reruns and forerunners. */
  readonly twins: readonly string[];
  readonly witnessed: readonly Witnessed[];
}

/** A witness's first cosignatures to cover the announcement with its reveals, and the result or cancellation. */
interface Witnessed {
  readonly name: string;
  readonly inputs: Cosigned;
  readonly end: Cosigned | null;
}

const TWINS_SHOWN = 5;

interface Reruns {
  /** The last announcement that has been read. */
  position: number;
  readonly replacedBy: Map<string, string[]>;
  /** For a rerun, the draw at which following `replaces` ends. */
  readonly ancestors: Map<string, string>;
}

const rerunsByLedger = new WeakMap<Ledger, Reruns>();

/** Only the later draw names the earlier, and no index goes the other way, so each announcement is read once. */
function rerunsIn(ledger: Ledger): Reruns {
  const reruns = rerunsByLedger.get(ledger) ?? { position: -1, replacedBy: new Map(), ancestors: new Map() };
  rerunsByLedger.set(ledger, reruns);
  const announcements = ledger.store.rows<{ position: number; id: string; replaces: string | null }>(
    "SELECT position, id, body ->> 'replaces' AS replaces FROM draws JOIN entries USING (position) WHERE position > ? ORDER BY position",
    reruns.position,
  );
  for (const { position, id, replaces } of announcements) {
    reruns.position = position;
    if (replaces === null) continue;
    reruns.replacedBy.set(replaces, [...(reruns.replacedBy.get(replaces) ?? []), id]);
    reruns.ancestors.set(id, reruns.ancestors.get(replaces) ?? replaces);
  }
  return reruns;
}

function twinsOf(ledger: Ledger, { announcement }: StoredDraw, { ancestors }: Reruns): string[] {
  const family = (id: string): string => ancestors.get(id) ?? id;
  const sql = "SELECT id FROM draws WHERE problem = ? ORDER BY position LIMIT 64";
  return ledger.store
    .column<string>(sql, announcement.problem)
    .filter((id) => family(id) !== family(announcement.draw))
    .slice(0, TWINS_SHOWN);
}

function witnessedOf(ledger: Ledger, draw: StoredDraw): Witnessed[] {
  return cosigners(ledger).flatMap((key) => {
    const inputs = firstCosigned(ledger, key, sizeWithInputs(draw));
    const end = draw.end && firstCosigned(ledger, key, sizeAtEnd(draw));
    return inputs ? [{ name: parseNoteKey("witness", key).name, inputs, end }] : [];
  });
}

export function drawStateOf({ ledger, now }: Site, draw: StoredDraw): DrawState {
  const status = statusOfDraw(draw, now, ledger);
  const reruns = rerunsIn(ledger);
  const { drand, replaces } = draw.announcement;
  const siblings = replaces === null ? [] : (reruns.replacedBy.get(replaces) ?? []);
  return {
    ...status,
    due: status.drand?.time ?? status.deadline,
    isOtherChain: drand !== null && drand.publicKey !== QUICKNET.publicKey,
    replacedBy: reruns.replacedBy.get(status.id) ?? [],
    rivals: siblings.filter((id) => id !== status.id),
    twins: twinsOf(ledger, draw, reruns),
    witnessed: witnessedOf(ledger, draw),
  };
}

/** The size of the checkpoint with which a closed draw's transcript ends. */
export function closingSize(draw: StoredDraw, { witnessed }: DrawState): number {
  return Math.max(sizeAtEnd(draw), ...witnessed.flatMap(({ end }) => end?.size ?? []));
}
