import type { ChainInfo } from "../../shared/beacon/chain-info.ts";
import { QUICKNET, type Round, roundTime } from "../../shared/beacon/drand.ts";
import { seedOf } from "../../shared/beacon/seed.ts";
import { kindOf, type Outcome } from "../../shared/kinds/registry.ts";
import { documentOf } from "../../shared/record/document.ts";
import type { Result } from "../../shared/record/entries.ts";
import { awaited, type Draw, secretsOf } from "../../shared/record/state.ts";
import { quote } from "../../shared/text.ts";
import { formatTime } from "../../shared/time.ts";
import type { Context } from "../context.ts";
import { Refusal } from "../faults.ts";
import { storeChain, storedChainHash } from "../ledger/chains.ts";
import type { Ledger, StoredDraw } from "../ledger/ledger.ts";
import { phrase, setting } from "../phrase.ts";
import { fetchSignature } from "../remote/relays.ts";
import { entryTime, record } from "./record.ts";

export interface Completed {
  readonly draw: StoredDraw;
  readonly result: Result;
  readonly outcome: Outcome;
  /** False if the draw had its result before. There is no way to get a second. */
  readonly isNew: boolean;
}

/** Why an open draw cannot be completed yet; null if it can. */
export function obstacle(draw: Draw, now: number): Refusal | null {
  const { drand } = draw.announcement;
  if (drand) {
    const due = roundTime(drand);
    return now >= due
      ? null
      : new Refusal("too-early", `drand round ${drand.round} is not out until ${formatTime(due)}. Come back then.`);
  }
  const names = awaited(draw).map((card) => card.name);
  if (names.length === 0) return null;
  return new Refusal(
    "awaiting-reveals",
    `Every secret is needed, and the draw is still waiting for ${names.join(", ")}. Log each reveal with allot accept.`,
  );
}

/** Throws unless the draw has its result or can get it now. */
export function requireDrawable(draw: Draw, now: number): void {
  if (draw.end?.type === "cancel") {
    const { draw: id, reason, time } = draw.end;
    throw new Refusal(
      "draw-closed",
      `The draw "${id}" was cancelled at ${time}, for the reason ${quote(reason)}.`,
      phrase`A new draw can name it with ${setting("replaces")}.`,
    );
  }
  const refusal = draw.end ? null : obstacle(draw, now);
  if (refusal) throw refusal;
}

/** Stores the hash by which relays know the draw's chain. A ledger that was rebuilt from a transcript lacks it. */
export function rememberChain(ledger: Ledger, { announcement: { draw, drand } }: Draw, chain: ChainInfo): void {
  if (
    drand?.publicKey !== chain.publicKey ||
    drand.genesisTime !== chain.genesisTime ||
    drand.period !== chain.period
  ) {
    throw new Refusal(
      "bad-chain",
      `The draw "${draw}" was not announced with that drand chain. allot status ${draw} shows what it uses.`,
    );
  }
  storeChain(ledger, chain);
}

function chainHash(ledger: Ledger, { publicKey }: Round): string {
  if (publicKey === QUICKNET.publicKey) return QUICKNET.hash;
  const hash = storedChainHash(ledger, publicKey);
  if (hash !== null) return hash;
  throw new Refusal(
    "unknown-chain",
    "The ledger does not know what relays call this draw's drand chain. Give allot draw the chain's /info reply with --chain, or the round's signature with --drand-signature.",
  );
}

async function signatureFor(
  context: Context,
  { announcement: { drand } }: Draw,
  given: string | undefined,
): Promise<string | null> {
  if (given !== undefined) return given.trim().toLowerCase();
  return drand && fetchSignature(drand, chainHash(context.ledger, drand), context);
}

/** Logs a draw's result, or finds the one that it has. */
export async function complete(context: Context, id: string, givenSignature?: string): Promise<Completed> {
  const { ledger } = context;
  const before = ledger.draw(id);
  requireDrawable(before, context.now());
  const drandSignature = before.end ? null : await signatureFor(context, before, givenSignature);

  let outcome: Outcome | undefined;
  const isNew = await record(
    context,
    () => {
      const draw = ledger.draw(id); // Another writer may have had its turn since.
      requireDrawable(draw, context.now());
      if (draw.end) return null;
      const seed = seedOf(draw.hash, secretsOf(draw), drandSignature);
      outcome = kindOf(before.problem()).draw(before.problem(), seed);
      const document = documentOf(outcome);
      return {
        entry: {
          drandSignature,
          draw: id,
          outcome: document.hash,
          seed,
          time: entryTime(context, draw),
          type: "result",
        },
        document,
      };
    },
    before,
  );
  const draw = { ...ledger.draw(id), problem: before.problem };
  return { draw, result: draw.end as Result, outcome: outcome ?? (ledger.outcome(draw) as Outcome), isNew };
}
