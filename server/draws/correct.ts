import { QUICKNET, roundTime } from "../../shared/beacon/drand.ts";
import { type Problem, sealedRowsOf } from "../../shared/kinds/registry.ts";
import type { Card } from "../../shared/record/entries.ts";
import type { Draw } from "../../shared/record/state.ts";
import { grouped, listed } from "../../shared/text.ts";
import { formatTime, unixSeconds } from "../../shared/time.ts";
import type { Context } from "../context.ts";
import { Refusal } from "../faults.ts";
import type { People } from "../kinds/people.ts";
import type { ProblemOptions } from "../kinds/registry.ts";
import type { Step } from "../ledger/append.ts";
import { storedChainHash } from "../ledger/chains.ts";
import type { Ledger, StoredDraw } from "../ledger/ledger.ts";
import { hasRegister, readRegister } from "../ledger/registers/files.ts";
import type { Register } from "../ledger/registers/format.ts";
import { relationsIn } from "../ledger/relations.ts";
import { phrase, setting } from "../phrase.ts";
import { type Changes, changesBetween } from "../receipts/changes.ts";
import { versionsOf } from "../receipts/forget.ts";
import { requireNobodyNamed } from "../receipts/public-reason.ts";
import { type Earlier, sealed } from "../receipts/seal.ts";
import { type AnnounceRequest, announcingStep, type Plan, planAnnouncement, rehearse } from "./announce.ts";
import { planCancellation } from "./cancel.ts";
import { record } from "./record.ts";

/** Correcting a draw's list while nobody can know the outcome: it is cancelled and replaced, in one transaction. */

/** Whatever is left out stays as it was announced. Times are Unix seconds. */
export interface CorrectionRequest {
  /** The corrected file as it was read, not yet sealed. */
  readonly problem: Problem;
  readonly people?: People;
  readonly options?: ProblemOptions;
  /** For a problem that comes already sealed, in place of `people`. */
  readonly register?: Register;
  /** The new draw's id. The default is the old one with -2, -3 and so on. */
  readonly id?: string;
  readonly title?: string;
  /** Why, for the public. The default counts the changes. */
  readonly reason?: string;
  /** A card is good for one announcement, so a draw that had contributors needs new cards, or an empty list. */
  readonly contributors?: readonly Card[];
  readonly drandAt?: number;
  readonly deadline?: number;
}

export interface Correction {
  /** The id of the draw that is corrected. */
  readonly corrects: string;
  readonly reason: string;
  readonly changes: Changes;
  readonly plan: Plan;
}

/** Throws unless the draw is open and nobody can know its outcome yet. */
export function requireCorrectable({ ledger, now }: Pick<Context, "ledger" | "now">, draw: Draw): void {
  const { draw: id, drand } = draw.announcement;
  if (draw.end) {
    const rerun = relationsIn(ledger).rerunsOf(id).at(-1);
    const state = draw.end.type === "result" ? "drawn" : "cancelled";
    throw new Refusal(
      "draw-closed",
      `The draw "${id}" was ${state} at ${draw.end.time}, and cannot be corrected.`,
      rerun
        ? `The draw "${rerun}" has replaced it. Nothing more was recorded.`
        : phrase`A new draw can name it with ${setting("replaces", id)}.`,
    );
  }
  if (drand ? now() < roundTime(drand) : draw.reveals.length === 0) return;
  const why = drand ? `its drand round was due at ${formatTime(roundTime(drand))}` : "a contributor has revealed";
  throw new Refusal(
    "too-late-to-correct",
    `The draw "${id}" can no longer be corrected: ${why}, so its outcome may be known.`,
    "Make the draw as it was announced. If the law requires another, cancel this one and give the reason; everybody who checks will be warned of that.",
  );
}

/** These were given for one file. In a corrected one, "row 7" may be somebody else, and a name may be a person's. */
const OF_ONE_FILE = ["expectTotal", "sheet", "encoding", "allowPersonalData"];

/** The options that the draw's file was read with, as far as they hold for another file. None if it has no register. */
export function announcedOptions(ledger: Ledger, draw: Draw): ProblemOptions {
  if (!hasRegister(ledger, draw)) return {};
  const options = Object.entries(readRegister(ledger, draw).options)
    .filter(([name]) => !OF_ONE_FILE.includes(name))
    .map(([name, value]) => {
      const picksRows = (name === "exclude" || name === "keep") && Array.isArray(value);
      return [name, picksRows ? value.filter((each) => !/^\s*row\s*\d+\s*$/i.test(each)) : value];
    });
  return Object.fromEntries(options);
}

/** Null for a draw without seals, and for one whose register is kept by the program that sealed it. */
function earlierOf(ledger: Ledger, draw: Draw, request: CorrectionRequest): Earlier | null {
  const { draw: id } = draw.announcement;
  if (sealedRowsOf(draw.problem()).length === 0 || (!request.people && !hasRegister(ledger, draw))) return null;
  const numbers = versionsOf(ledger, id).flatMap((each) =>
    sealedRowsOf(ledger.draw(each).problem()).map(({ name }) => name),
  );
  return { id, register: readRegister(ledger, draw), numbers };
}

/** "k-2027" is followed by "k-2027-2", and that by "k-2027-3". */
function nextId(ledger: Ledger, { announcement: { draw: id, replaces } }: Draw): string {
  const unnumbered = id.replace(/-\d+$/, "");
  const stem = replaces === unnumbered || replaces?.replace(/-\d+$/, "") === unnumbered ? unnumbered : id;
  for (let version = 2; ; version++) {
    const next = `${stem.slice(0, 63 - String(version).length)}-${version}`;
    if (!ledger.findDraw(next)) return next;
  }
}

/** The same round of the same chain and, while it has not passed, the same deadline. */
function timesFor(
  context: Context,
  draw: Draw,
  request: CorrectionRequest,
): Pick<AnnounceRequest, "drandAt" | "deadline" | "chain"> {
  const { drand, deadline } = draw.announcement;
  const hash = drand && drand.publicKey !== QUICKNET.publicKey && storedChainHash(context.ledger, drand.publicKey);
  if (hash === null && drand) {
    throw new Refusal(
      "bad-chain",
      "The ledger no longer knows this draw's drand chain.",
      "Cancel the draw, and announce another.",
    );
  }
  const chain =
    drand && hash
      ? { genesisTime: drand.genesisTime, period: drand.period, publicKey: drand.publicKey, hash }
      : undefined;
  if (request.drandAt !== undefined) return { chain, drandAt: request.drandAt, deadline: request.deadline };
  const drandAt = drand ? roundTime(drand) : undefined;
  return {
    chain,
    drandAt,
    deadline: request.deadline ?? (unixSeconds(deadline) > context.now() ? unixSeconds(deadline) : drandAt),
  };
}

function reasonFor({ added, dropped, changed, rules }: Changes, id: string): string {
  const counts = Object.entries({ added, dropped, changed }).flatMap(([what, { length }]) =>
    length > 0 ? `${grouped(length)} ${what}` : [],
  );
  const list = counts.length > 0 ? ` Entries: ${listed(counts)}.` : "";
  return `Corrected before the draw, and replaced by "${id}".${list}${rules.length > 0 ? " The places or the rules have changed." : ""}`;
}

/** Throws what `correct` would, and records nothing. New numbers are random, so log the very correction that was shown. */
export function planCorrection(context: Context, id: string, request: CorrectionRequest): Correction {
  const { ledger } = context;
  const draw = ledger.draw(id);
  requireCorrectable(context, draw);
  const { announcement } = draw;
  if (announcement.contributors.length > 0 && request.contributors === undefined) {
    throw new Refusal(
      "cards-needed",
      `A card is good for one announcement, so ${listed(announcement.contributors.map(({ name }) => name))} must make new ones.`,
      announcement.drand || request.drandAt !== undefined
        ? phrase`Give each with ${setting("contributor")}, or go on with drand alone with ${setting("withoutContributors")}.`
        : phrase`Give each with ${setting("contributor")}.`,
    );
  }
  const earlier = earlierOf(ledger, draw, request);
  const after = sealed(request, request.options, earlier ?? undefined);
  if (earlier && !after.register) {
    throw new Refusal(
      "people-needed",
      `The draw "${id}" says privately who each person is, and the corrected list does not, so nobody could be sent a new receipt.`,
      phrase`Name the columns with ${setting("personColumn")}.`,
    );
  }
  const plan = planAnnouncement(context, {
    ...after,
    ...timesFor(context, draw, request),
    id: request.id ?? nextId(ledger, draw),
    title: request.title ?? announcement.title,
    contributors: request.contributors ?? [],
    replaces: id,
  });
  const { entry } = plan;
  const isSame =
    entry.problem === announcement.problem &&
    entry.title === announcement.title &&
    entry.drand?.round === announcement.drand?.round;
  if (isSame && entry.contributors.length + announcement.contributors.length === 0) {
    throw new Refusal(
      "nothing-to-correct",
      `The file gives the very list that the draw "${id}" has, so nothing was recorded.`,
      "Columns that decide nothing, such as an e-mail address, can be mended in the receipts' CSV.",
    );
  }
  const changes = changesBetween({ problem: draw.problem(), register: earlier?.register }, after);
  if (request.reason !== undefined) {
    const everybody = [earlier?.register, after.register].flatMap((register) => register?.people ?? []);
    requireNobodyNamed(request.reason, everybody, [...changes.added, ...changes.dropped, ...changes.changed]);
  }
  const reason = request.reason ?? reasonFor(changes, entry.draw);
  planCancellation(context, draw, reason);
  // The draw that it replaces is still open, so that one rule cannot be tried yet.
  rehearse(context, { ...plan, entry: { ...entry, replaces: null } });
  return { corrects: id, reason, changes, plan };
}

/** After a crash there is either the old draw, open, or its cancellation with the new draw and that one's register. */
export async function correct(context: Context, { corrects, reason, plan }: Correction): Promise<StoredDraw> {
  await record(context, () => {
    const draw = context.ledger.draw(corrects);
    requireCorrectable(context, draw);
    return [planCancellation(context, draw, reason) as Step, announcingStep(context, plan)];
  });
  return { ...context.ledger.draw(plan.entry.draw), problem: () => plan.document.value };
}
