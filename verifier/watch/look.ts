import { CannotCheck, Violation } from "../../shared/faults.ts";
import { type Checkpoint, openCheckpoint } from "../../shared/log/checkpoint.ts";
import { type NoteKey, parseNoteKey } from "../../shared/log/keys.ts";
import { notATranscript } from "../../shared/record/transcript.ts";
import { counted } from "../../shared/text.ts";
import { parsePin, readerOf, type VerifyOptions } from "../check/reader.ts";
import type { DrawReport } from "../check/report.ts";
import { NetworkError, requestText } from "../http/request.ts";
import { download, headerOf, notServed, parseAddress, REQUEST_MS } from "../http/site.ts";
import { type Verification, verify } from "../verify.ts";
import { Alarm } from "./alarm.ts";
import { type News, newsOf } from "./news.ts";
import { Spool } from "./spool.ts";
import type { WatchState } from "./state.ts";

/** One look at a site. An Alarm means that the site has broken a rule. Any other error means that nothing is proved. */

function entries({ size }: Checkpoint): string {
  return counted(size, "entry", "entries");
}

/** The site's root and its checkpoint. For the address of a draw's page, they are those of the site that it is on. */
async function fetchCheckpoint(url: string, signal?: AbortSignal): Promise<{ root: string; note: string }> {
  const { folder, page } = parseAddress(url);
  if (folder === null) throw new CannotCheck("usage", "A file cannot be watched. Give the address of the site.");
  const address = `${folder}/checkpoint`;
  const { status, text } = await requestText(address, REQUEST_MS, { signal });
  if (status !== 200 && page) return fetchCheckpoint(`${page.root}/`, signal);
  if (status !== 200) throw notServed(address, status);
  try {
    return { root: folder, note: parsePin(text) };
  } catch {
    throw new NetworkError(address, "it is not a checkpoint");
  }
}

/** The key in the site's transcript, unless the reader accepts only others: the look then ends in an alarm. */
async function keyToFollow(accepted: readonly NoteKey[], spool: Spool): Promise<NoteKey> {
  const [first] = accepted;
  if (first && accepted.length === 1) return first;
  const header = await headerOf(spool.chunks());
  if (!header) throw notATranscript();
  return accepted.find(({ text }) => text === header.key) ?? first ?? parseNoteKey("ledger", header.key);
}

export class Look {
  /** The state to save afterwards. It is saved after a failure too, but not after an Alarm. */
  memory: WatchState | null;
  /** The site's transcript, if an Alarm rests on it. */
  downloaded: string | null = null;

  private readonly options: VerifyOptions;
  private readonly scratch: string;
  private readonly signal: AbortSignal | undefined;

  /** `scratch` is a file that it may write. */
  constructor(memory: WatchState | null, options: VerifyOptions, scratch: string, signal?: AbortSignal) {
    this.memory = memory;
    this.options = options;
    this.scratch = scratch;
    this.signal = signal;
  }

  /** With `skipsUnchanged`, an unchanged checkpoint ends the look, and the result is null. */
  async at(url: string, skipsUnchanged: boolean): Promise<News[] | null> {
    // The checkpoint is published last, so a transcript that is fetched after it is never behind it.
    const { root, note } = await fetchCheckpoint(url, this.signal);
    const spool = new Spool(download(`${root}/`, this.signal), this.scratch);
    try {
      return await this.judge(note, spool, skipsUnchanged);
    } catch (error) {
      if (error instanceof Alarm) this.downloaded = await spool.finish();
      throw error;
    } finally {
      await spool.close();
    }
  }

  private async judge(note: string, spool: Spool, skipsUnchanged: boolean): Promise<News[] | null> {
    const before = this.memory;
    const key = before?.key ?? (await keyToFollow(readerOf(this.options).keys, spool));
    const served = this.opened(note, key);
    if (before) compare(before, served);
    const isConfirmed = !before || before.checkpoint.size <= (before.transcript?.size ?? -1);
    if (skipsUnchanged && isConfirmed && served.size === before?.checkpoint.size) return null;

    // An earlier checkpoint is kept until a transcript has been found to agree with it.
    const memory = { key, checkpoint: served, transcript: null, drawCount: 0, open: [], ...before };
    this.memory = isConfirmed ? { ...memory, checkpoint: served } : memory;
    const { draws, transcript } = await this.replay(spool, memory, served);
    const open = draws.filter(({ status }) => status === "open" || status === "unchecked").map(({ id }) => id);
    this.memory = { key, checkpoint: served, transcript, drawCount: draws.length, open };
    return newsOf(draws, memory);
  }

  private opened(note: string, key: NoteKey): Checkpoint {
    try {
      return openCheckpoint(note, key, readerOf(this.options).witnesses);
    } catch (error) {
      if (!(error instanceof Violation)) throw error;
      const code = error.code === "unsigned-checkpoint" ? "other-key" : "invalid";
      throw new Alarm(code, error.message, this.memory?.checkpoint.note ?? null, note);
    }
  }

  /** Verifies the whole ledger, and that it passes through every checkpoint seen so far. */
  private async replay(
    spool: Spool,
    memory: WatchState,
    served: Checkpoint,
  ): Promise<{ draws: DrawReport[]; transcript: Checkpoint }> {
    const pinned = (...pins: Checkpoint[]): Promise<Verification> =>
      verify(spool.chunks(), { ...this.options, key: memory.key.text, pins: pins.map(({ note }) => note) });
    const pins = [...(memory.transcript ? [memory.transcript] : []), memory.checkpoint, served];
    let verification = await pinned(...pins);
    const isPinFault = verification.report.error?.code.startsWith("pin-");
    if (isPinFault) verification = await pinned();

    const { report, signed } = verification;
    if (!signed) {
      const { code, line, message } = report.error as NonNullable<typeof report.error>;
      const why = `The site's transcript does not verify${line === null ? "" : ` (line ${line})`}. ${message}`;
      // A file that is cut short may only be half uploaded.
      if (report.verdict !== "invalid" || code === "no-checkpoint") throw new CannotCheck(code, why);
      throw new Alarm(code === "other-key" ? code : "invalid", why, memory.transcript?.note ?? null, served.note);
    }
    if (report.scope !== "ledger") {
      throw new CannotCheck("not-a-ledger", "The site gives one draw's transcript in place of the whole ledger's.");
    }
    const { checkpoint: last } = signed;
    if (!isPinFault) return { draws: report.draws, transcript: last };

    for (const pin of pins) {
      if ((await pinned(pin)).report.error?.code === "pin-contradicted") throw fork(pin, last);
    }
    if (memory.transcript && last.size < memory.transcript.size) throw rollback("transcript", memory.transcript, last);
    throw new CannotCheck(
      "transcript-behind",
      `The site's checkpoint covers ${entries(served)}, but its transcript only ${entries(last)}. A cache may be behind; if it lasts, entries are being withheld.`,
    );
  }
}

function fork(earlier: Checkpoint, later: Checkpoint): Alarm {
  const message = `${later.origin} has signed two histories: the one of ${entries(later)} that the site gives now does not start with the ${entries(earlier)} seen before.`;
  return new Alarm("fork", message, earlier.note, later.note);
}

function rollback(what: string, earlier: Checkpoint, later: Checkpoint): Alarm {
  const message = `The site's ${what} has gone back from ${entries(earlier)} to ${entries(later)}. Entries have been taken away, or an old copy is being served.`;
  return new Alarm("rollback", message, earlier.note, later.note);
}

/** Raises the alarms that need only the checkpoint, so that a site cannot avoid them by withholding its transcript. */
function compare({ checkpoint, transcript }: WatchState, served: Checkpoint): void {
  for (const seen of [checkpoint, transcript]) {
    if (seen?.size === served.size && seen.root !== served.root) throw fork(seen, served);
  }
  if (served.size < checkpoint.size) throw rollback("checkpoint", checkpoint, served);
}
