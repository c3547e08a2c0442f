import { isUsableChainKey } from "../../shared/beacon/bls.ts";
import type { ChainInfo } from "../../shared/beacon/chain-info.ts";
import { firstRoundFrom, QUICKNET, type Round, roundTime } from "../../shared/beacon/drand.ts";
import { isUsableKey } from "../../shared/crypto/signing.ts";
import type { Problem } from "../../shared/kinds/registry.ts";
import { type Document, documentOf } from "../../shared/record/document.ts";
import { type Announcement, announcementSchema, type Card, PROTOCOL } from "../../shared/record/entries.ts";
import { statusOf } from "../../shared/record/state.ts";
import { parseShape } from "../../shared/shapes.ts";
import { tidy } from "../../shared/text.ts";
import { formatTime, LAST_SECOND } from "../../shared/time.ts";
import type { Context } from "../context.ts";
import { Refusal } from "../faults.ts";
import { judge, type Step } from "../ledger/append.ts";
import { storeChain } from "../ledger/chains.ts";
import type { StoredDraw } from "../ledger/ledger.ts";
import type { Register } from "../ledger/registers/format.ts";
import { phrase, setting } from "../phrase.ts";
import { record } from "./record.ts";

/** Times are Unix seconds. */
export interface AnnounceRequest {
  readonly id: string;
  readonly title: string;
  readonly problem: Problem;
  readonly contributors: readonly Card[];
  /** The draw uses the first round at or after this time. */
  readonly drandAt?: number;
  /** The default is quicknet. */
  readonly chain?: ChainInfo;
  readonly deadline?: number;
  readonly replaces?: string;
  /** Who holds each of the problem's seals. */
  readonly register?: Register;
}

/** An announcement that is not logged yet. Only its time will change. */
export interface Plan {
  readonly entry: Announcement;
  readonly document: Document<Problem>;
  readonly chain: ChainInfo | null;
  readonly register?: Register;
}

/** Reveals close this long before the round, so that witnesses have time to cosign them. */
export const WITNESS_SECONDS = 5 * 60;
/** Without drand, a deadline only says when the draw is overdue. */
const DEFAULT_WAIT_SECONDS = 7 * 24 * 60 * 60;

function roundFor({ chain = QUICKNET, drandAt }: AnnounceRequest, now: number): Round | null {
  if (drandAt === undefined) return null;
  if (drandAt <= now) {
    throw new Refusal(
      "round-past",
      `The time for drand, ${formatTime(drandAt)}, is not in the future: it is now ${formatTime(now)}. Choose a later one.`,
    );
  }
  if (!isUsableChainKey(chain.publicKey))
    throw new Refusal("bad-chain", "The drand chain's public key is not a valid one. Fetch its /info again.");
  const round = firstRoundFrom(chain, drandAt);
  if (roundTime(round) > LAST_SECOND)
    throw new Refusal("bad-chain", "The drand chain has no round before the year 10000 that would do.");
  return round;
}

function deadlineFor({ deadline }: AnnounceRequest, round: Round | null, now: number): number {
  if (deadline !== undefined) return deadline;
  if (round === null) return now + DEFAULT_WAIT_SECONDS;
  if (roundTime(round) - WITNESS_SECONDS > now) return roundTime(round) - WITNESS_SECONDS;
  throw new Refusal(
    "round-too-near",
    `The round is due at ${formatTime(roundTime(round))}, within five minutes, which leaves no time for reveals and witnesses.`,
    phrase`Choose a later time, or set ${setting("deadline")} yourself.`,
  );
}

/** Refuses an id that is taken, and says when and how it was used, for somebody who tries again after a failure. */
function refuseIfAnnounced({ ledger }: Context, entry: Pick<Announcement, "draw" | "problem" | "title">): void {
  const earlier = ledger.findDraw(entry.draw);
  if (!earlier) return;
  const { problem, time, title } = earlier.announcement;
  const isSame = problem === entry.problem && title === entry.title;
  throw new Refusal(
    "id-reused",
    `The draw "${entry.draw}" was already announced${isSame ? ", with this problem and title," : ""} at ${time}, and is ${statusOf(earlier)}. ` +
      `Nothing more was recorded. allot status ${entry.draw} shows it with its notice; another draw needs another id.`,
  );
}

export function planAnnouncement(context: Context, request: AnnounceRequest): Plan {
  const now = context.now();
  const document = documentOf(request.problem);
  // This check comes first: on a second try the round may be past, and that would be the wrong thing to report.
  refuseIfAnnounced(context, { draw: request.id, problem: document.hash, title: tidy(request.title) });
  const drand = roundFor(request, now);
  const entry: Announcement = {
    contributors: request.contributors.map((card) => ({ ...card, name: tidy(card.name) })),
    deadline: formatTime(deadlineFor(request, drand, now)),
    drand,
    draw: request.id,
    origin: context.ledger.key.name,
    problem: document.hash,
    protocol: PROTOCOL,
    replaces: request.replaces ?? null,
    time: formatTime(now),
    title: tidy(request.title),
    type: "announce",
  };
  parseShape(announcementSchema, entry, "the announcement");
  const unusable = entry.contributors.find((card) => !isUsableKey(card.key));
  if (unusable)
    throw new Refusal(
      "bad-card",
      `The key on the card of ${unusable.name} is not a usable one. Ask them for the card again.`,
    );
  return { entry, document, chain: drand && (request.chain ?? QUICKNET), register: request.register };
}

/** Throws what `announce` would, so that nobody is asked to confirm a step that will be refused. */
export function rehearse(context: Context, plan: Plan): void {
  judge(context.ledger, plan);
}

/** The step that logs a plan at this moment. Call it only as the ledger's writer. */
export function announcingStep(context: Context, { entry, document, chain, register }: Plan): Step {
  refuseIfAnnounced(context, entry);
  if (chain) storeChain(context.ledger, chain);
  return { entry: { ...entry, time: formatTime(context.now()) }, document, register };
}

export async function announce(context: Context, plan: Plan): Promise<StoredDraw> {
  await record(context, () => announcingStep(context, plan));
  return { ...context.ledger.draw(plan.entry.draw), problem: () => plan.document.value };
}
