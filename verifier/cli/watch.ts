import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CannotCheck, Violation } from "../../shared/faults.ts";
import { counted } from "../../shared/text.ts";
import { formatTime } from "../../shared/time.ts";
import { readerOf, type VerifyOptions } from "../check/reader.ts";
import { isUrl, NetworkError } from "../http/request.ts";
import { parseAddress } from "../http/site.ts";
import { notice, print, printAll, printJson } from "../terminal/terminal.ts";
import { Alarm, saveEvidence } from "../watch/alarm.ts";
import { Look } from "../watch/look.ts";
import { type News, newsLines } from "../watch/news.ts";
import { recall, remember, type WatchState } from "../watch/state.ts";
import { warningInWords } from "../wording/warnings.ts";
import { parseArguments, READER_OPTIONS, readerOptions } from "./arguments.ts";

export const HELP = `Usage: allot-verify watch URL [options]

Follows the ledger at a site's root. It verifies the whole ledger, reports new announcements, results and
cancellations, and keeps the last checkpoint. On a fork or a rollback it saves both signed checkpoints and stops.

  --key KEY           the ledger key, from the official notice (default: the one that the site gives at first)
  --state FILE        where to keep the checkpoint (default: allot-watch-ADDRESS.json, in this folder)
  --once              look once, for cron: it prints nothing unless there is news
  --interval SECONDS  the time between looks (default 300)
  --witness KEY       a witness whom you trust (repeatable)
  --policy FILE       the ledger keys that you accept, and how many witnesses are enough (C2SP tlog-policy)
  --margin SECONDS    how long before a drand round a witness must have cosigned (default 60)
  --trust-chain FILE  the /info reply of a drand chain that you trust besides quicknet
  --json              one JSON value for each look, a line each
  --help

Exit status: 0 all is well, 1 alarm, 2 cannot check. Without --once, a site that cannot be read is tried again.

Example:
  allot-verify watch https://draws.example.org/ --key KEY --state council.json --once`;

const { key, witness, policy, margin, "trust-chain": trustChain } = READER_OPTIONS;
export const OPTIONS = {
  key,
  witness,
  policy,
  margin,
  "trust-chain": trustChain,
  state: { type: "string" },
  once: { type: "boolean" },
  interval: { type: "string" },
  json: { type: "boolean" },
  help: { type: "boolean", short: "h" },
} as const;

/** While the checkpoint stands still, the transcript is verified again only this often. */
const REREAD_MS = 3_600_000;
const LONGEST_INTERVAL = 7 * 24 * 60 * 60;
const EXIT_STATUS = { ok: 0, alarm: 1, "cannot-check": 2 } as const;

/** What `--json` prints for a look. */
interface Outcome {
  readonly status: keyof typeof EXIT_STATUS;
  readonly time: string;
  readonly key: string | null;
  /** How many entries have been verified. */
  readonly size: number | null;
  readonly news: readonly News[];
  readonly error: { readonly code: string; readonly message: string } | null;
  /** The files that an alarm saved. */
  readonly evidence: readonly string[];
}

interface Watch {
  readonly url: string;
  readonly state: string;
  readonly options: VerifyOptions;
  readonly json: boolean;
  readonly signal: AbortSignal;
}

function misuse(message: string): CannotCheck {
  return new CannotCheck("usage", `${message} Run allot-verify watch --help for the options.`);
}

function tell({ json }: Watch, status: Outcome["status"], memory: WatchState | null, more: Partial<Outcome>): void {
  const time = formatTime(Math.floor(Date.now() / 1000));
  const known = { key: memory?.key.text ?? null, size: memory?.transcript?.size ?? null };
  const outcome: Outcome = { status, time, ...known, news: [], error: null, evidence: [], ...more };
  const { news, error, evidence } = outcome;
  process.exitCode = EXIT_STATUS[status];
  if (json) printJson(outcome);
  else if (!error) printAll(news.flatMap(newsLines));
  else if (status === "cannot-check") notice(`${time} CANNOT CHECK: ${error.message}`);
  else print(`ALARM (${error.code}): ${error.message}`, ...evidence.map((path) => `Saved ${path}`));
}

function raise(watch: Watch, alarm: Alarm, before: WatchState | null, transcript: string | null): void {
  let evidence: string[] = [];
  try {
    evidence = saveEvidence(watch.state, alarm, transcript);
  } catch (error) {
    notice(`${(error as Error).message} Copy the checkpoints from here:`, "", alarm.earlier ?? "", alarm.later);
  }
  tell(watch, "alarm", before, { error: { code: alarm.code, message: alarm.message }, evidence });
  notice(
    "",
    "Next: keep the evidence, compare it with what witnesses and other watchers hold, and ask the official to explain.",
  );
}

/** Looks, tells and remembers, in that order: after a crash, news is told twice rather than never. */
async function lookOnce(watch: Watch, skipsUnchanged: boolean): Promise<Outcome["status"] | "unchanged"> {
  const before = recall(watch.state);
  const { keys } = readerOf(watch.options);
  if (before && keys.length > 0 && !keys.some(({ text }) => text === before.key.text)) {
    throw misuse(`${watch.state} follows the ledger ${before.key.text}, not yours. Name another file with --state.`);
  }
  const folder = mkdtempSync(join(tmpdir(), "allot-watch-"));
  const look = new Look(before, watch.options, join(folder, "transcript.jsonl"), watch.signal);
  let status: Outcome["status"] = "ok";
  try {
    const news = await look.at(watch.url, skipsUnchanged);
    tell(watch, status, look.memory, { news: news ?? [] });
    if (!news) return "unchanged";
  } catch (error) {
    if (error instanceof Alarm) {
      raise(watch, error, before, look.downloaded);
      return "alarm";
    }
    if (!(error instanceof NetworkError || error instanceof CannotCheck || error instanceof Violation)) throw error;
    const code = error instanceof NetworkError ? "unreachable" : error.code;
    if (code === "usage") throw error;
    status = "cannot-check";
    if (!watch.signal.aborted) tell(watch, status, look.memory, { error: { code, message: error.message } });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  if (!look.memory) return status;
  remember(watch.state, look.memory);
  if (!before) {
    const unchecked = keys.length > 0 ? "" : " That key is only the site's word: compare it with the official notice.";
    notice(`Following ${look.memory.key.text}, with its state in ${watch.state}.${unchecked}`);
  }
  return status;
}

async function follow(watch: Watch, seconds: number): Promise<void> {
  notice(`Looking every ${counted(seconds, "second")}, until an alarm or Ctrl-C.`);
  for (let verifiedAt = -Infinity; !watch.signal.aborted; ) {
    const status = await lookOnce(watch, performance.now() - verifiedAt < REREAD_MS);
    if (status === "alarm") return;
    if (status !== "unchanged") verifiedAt = status === "ok" ? performance.now() : -Infinity;
    await sleep(seconds * 1000, undefined, { signal: watch.signal }).catch(() => {});
  }
  process.exitCode = 0;
}

/** `allot-verify watch URL`. */
export async function watch(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args, OPTIONS);
  if (values.help) {
    process.exitCode = 0;
    return print(HELP);
  }
  const [url = "", surplus] = positionals;
  if (!isUrl(url) || surplus !== undefined) throw misuse("Give one address, starting with https:// or http://.");
  if (values.once && values.interval !== undefined) throw misuse("--once cannot be combined with --interval.");
  const seconds = /^[1-9]\d*$/.test(values.interval ?? "300") ? Number(values.interval ?? 300) : Infinity;
  if (seconds > LONGEST_INTERVAL)
    throw misuse(`--interval takes a whole number of seconds, from 1 to ${LONGEST_INTERVAL}.`);
  const name = (parseAddress(url).folder ?? "").replace(/^https?:\/\//, "").replace(/[^\w.-]+/g, "_");

  const stopping = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stopping.abort());
  const state = values.state ?? `allot-watch-${name.slice(0, 150)}.json`;
  const settings = { url, state, options: readerOptions(values), json: values.json ?? false, signal: stopping.signal };
  // Cron mails whatever is printed, so a job that runs again and again says this only on its first look.
  if (readerOf(settings.options).isQuorumSmall && !(values.once && recall(state))) {
    notice(`${warningInWords({ code: "small-quorum" })} [small-quorum]`);
  }
  if (!values.once) return follow(settings, seconds);
  if ((await lookOnce(settings, false)) === "ok" && process.stderr.isTTY) {
    notice("The ledger verifies, and extends what was seen before. Next: run this again later, or from cron.");
  }
}
