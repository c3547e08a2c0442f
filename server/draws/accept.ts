import { type RevealMessage, revealMessageSchema } from "../../shared/record/entries.ts";
import { parseShape } from "../../shared/shapes.ts";
import type { Context } from "../context.ts";
import { judge, type Step } from "../ledger/append.ts";
import type { StoredDraw } from "../ledger/ledger.ts";
import { entryTime, record } from "./record.ts";

export interface Accepted {
  readonly draw: StoredDraw;
  readonly contributor: string;
  /** False if this very reveal had been logged before. */
  readonly isNew: boolean;
}

export function parseReveal(value: unknown): RevealMessage {
  return parseShape(revealMessageSchema, value, "the reveal");
}

/** Logs a reveal. It is signed by its contributor, so anybody may deliver it, and a second delivery changes nothing. */
export async function accept(context: Context, reveal: RevealMessage): Promise<Accepted> {
  const { ledger } = context;
  // It is dated when it arrives, so that no wait for a witness or another writer can make it late.
  const arrived = context.now();
  const plan = (): Step | null => {
    const draw = ledger.draw(reveal.draw);
    const isLogged = draw.reveals.some(
      ({ key, secret, signature }) => key === reveal.key && secret === reveal.secret && signature === reveal.signature,
    );
    const time = entryTime({ ...context, now: () => arrived }, draw);
    return isLogged ? null : { entry: { ...reveal, time, type: "reveal" }, document: null };
  };
  // Anybody may post a reveal, so it is checked here first: a false one must not cause a request to a witness.
  ledger.read(() => {
    const step = plan();
    if (step) judge(ledger, step);
  });
  const isNew = await record(context, plan);
  const draw = ledger.draw(reveal.draw);
  const contributor = draw.announcement.contributors.find(({ key }) => key === reveal.key)?.name as string;
  return { draw, contributor, isNew };
}
