import { type RevealMessage, revealMessageSchema } from "../../shared/record/entries.ts";
import { parseShape } from "../../shared/shapes.ts";
import { judge, type Step } from "../ledger/append.ts";
import type { StoredDraw } from "../ledger/ledger.ts";
import { entryTime, type Office, record } from "./office.ts";

export interface Accepted {
  readonly draw: StoredDraw;
  readonly contributor: string;
  /** False if this very reveal had been logged before. */
  readonly isNew: boolean;
}

export function parseReveal(value: unknown): RevealMessage {
  return parseShape(revealMessageSchema, value, "the reveal");
}

/** Logs a reveal. It proves itself, so anybody may deliver it, and to deliver it twice is harmless. */
export async function accept(office: Office, reveal: RevealMessage): Promise<Accepted> {
  const { ledger } = office;
  // It is dated when it arrives, so that no wait for a witness or another writer can make it late.
  const arrived = office.now();
  const plan = (): Step | null => {
    const draw = ledger.draw(reveal.draw);
    const isLogged = draw.reveals.some(
      ({ key, secret, signature }) => key === reveal.key && secret === reveal.secret && signature === reveal.signature,
    );
    const time = entryTime({ ...office, now: () => arrived }, draw);
    return isLogged ? null : { entry: { ...reveal, time, type: "reveal" }, document: null };
  };
  // Strangers may post anything, and a false reveal should cost the witnesses nothing.
  ledger.store.read(() => {
    const step = plan();
    if (step) judge(ledger, step);
  });
  const isNew = await record(office, plan);
  const draw = ledger.draw(reveal.draw);
  const contributor = draw.announcement.contributors.find(({ key }) => key === reveal.key)?.name as string;
  return { draw, contributor, isNew };
}
