import { roundTime } from "../../shared/beacon/drand.ts";
import type { Entry } from "../../shared/record/entries.ts";
import { checkpointLine, documentLine, entryLine, headerLine } from "../../shared/record/transcript.ts";
import { cosigners, firstCosigned, lastCosigned } from "./cosignatures.ts";
import type { Ledger, StoredDraw } from "./ledger.ts";
import { damaged } from "./store.ts";

/**
 * Transcripts (protocol §7), in chunks. The end is fixed first and the record only grows, so appends may go on
 * between chunks, and no transaction is held open.
 */

const PAGE = 500;
const CHUNK = 65_536;
/** At most this many later entries are added to a draw's transcript to reach a cosignature that proves no timing. */
const REACH = 1_000;

/** The ledger's size with the draw's announcement and all its reveals in it. */
export function sizeWithInputs(draw: StoredDraw): number {
  return (draw.positions[draw.reveals.length] as number) + 1;
}

/** The ledger's size with all the draw's entries so far in it. */
export function sizeAtEnd(draw: StoredDraw): number {
  return (draw.positions.at(-1) as number) + 1;
}

/** For each witness, the size of the first checkpoint that it cosigned from `size` on. */
function cosignedFrom(ledger: Ledger, witnesses: readonly string[], size: number): number[] {
  return witnesses.flatMap((witness) => firstCosigned(ledger, witness, size)?.size ?? []);
}

interface Span {
  readonly draw: string | null;
  readonly start: number;
  readonly end: number;
  /** The sizes whose checkpoints go in besides the last. Those that prove a drand draw's timing are added on the way. */
  readonly checkpoints: Set<number>;
  readonly witnesses: readonly string[];
}

/**
 * The sizes at which witnesses first cosigned a finished draw. One that joins a long ledger covers every earlier
 * draw at once, and must not turn each of their transcripts into a copy of the ledger.
 */
function coveringSizes(ledger: Ledger, witnesses: readonly string[], draw: StoredDraw): number[] {
  const { drand } = draw.announcement;
  return witnesses.flatMap((witness) => {
    const covering = firstCosigned(ledger, witness, sizeAtEnd(draw));
    if (!covering) return [];
    const inputs = firstCosigned(ledger, witness, sizeWithInputs(draw)) ?? covering;
    const provesTiming = drand !== null && inputs.time <= roundTime(drand);
    return provesTiming || covering.size - sizeAtEnd(draw) <= REACH ? covering.size : [];
  });
}

function spanOf(ledger: Ledger, id: string | null): Span {
  const witnesses = cosigners(ledger);
  const draw = id === null ? null : ledger.draw(id);
  const start = draw?.positions[0] ?? 0;
  if (draw?.end) {
    const covering = coveringSizes(ledger, witnesses, draw);
    return { draw: id, start, end: Math.max(sizeAtEnd(draw), ...covering), checkpoints: new Set(covering), witnesses };
  }
  const latest = witnesses.flatMap((witness) => lastCosigned(ledger, witness)?.size ?? []);
  return { draw: id, start, end: ledger.size(), checkpoints: new Set(latest), witnesses };
}

function* linesOf(ledger: Ledger, { draw, start, end, checkpoints, witnesses }: Span): Generator<string> {
  yield headerLine({ draw, start, frontier: ledger.frontier(start).roots, key: ledger.key.text });
  for (let size = start; size < end; ) {
    const page = ledger.entries(size, Math.min(end, size + PAGE));
    if (page.length !== Math.min(end - size, PAGE)) throw damaged(`an entry is missing at or after position ${size}`);
    for (const body of page) {
      const entry = JSON.parse(body) as Entry;
      const isJudged = draw === null || entry.draw === draw;
      if (isJudged && entry.type === "result") yield documentLine(ledger.document(entry.outcome));
      if (isJudged && entry.type === "announce") {
        yield documentLine(ledger.document(entry.problem));
        const proofs = entry.drand ? cosignedFrom(ledger, witnesses, sizeWithInputs(ledger.draw(entry.draw))) : [];
        for (const proof of proofs) checkpoints.add(proof);
      }
      yield entryLine(body);
      size++;
      if (checkpoints.delete(size) && size < end) yield checkpointLine(ledger.checkpoint(size));
    }
  }
  yield checkpointLine(ledger.checkpoint(end));
}

function* gathered(lines: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const line of lines) {
    chunk += line;
    if (chunk.length < CHUNK) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** One draw's transcript or, for null, the whole ledger's. An unknown draw is refused before anything is yielded. */
export function transcriptOf(ledger: Ledger, id: string | null): Generator<string> {
  return gathered(
    linesOf(
      ledger,
      ledger.store.read(() => spanOf(ledger, id)),
    ),
  );
}
