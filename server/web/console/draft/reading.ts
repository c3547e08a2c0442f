import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import { documentOf } from "../../../../shared/record/document.ts";
import { quote } from "../../../../shared/text.ts";
import { viewOf } from "../../../../verifier/kinds/registry.ts";
import type { EntryCases, Section } from "../../../../verifier/kinds/view.ts";
import { previewOf } from "../../../kinds/preview.ts";
import type { ReadProblem } from "../../../kinds/read-problem.ts";
import type { ProblemOptions } from "../../../kinds/registry.ts";
import { TableError } from "../../../tables/table-error.ts";
import { type Errors, hasErrors } from "../parts.tsx";
import { type Unread, unreadFrom, unreadWith } from "./faults.ts";
import { optionsOf } from "./options.ts";
import type { Draft, Drafts } from "./store.ts";

/** From a draft's files and fields to a problem. */

export interface ReadDraft extends ReadProblem {
  readonly options: ProblemOptions;
  /** Differs whenever the problem or one of its people does. */
  digest(): string;
  /** Everybody's chances, worked out once. */
  odds(): Section[];
  entries(): EntryCases;
}

/** Slow work, such as a solver's, is still going on. */
export interface Working {
  readonly status: string;
}

interface Job {
  /** Differs whenever a file or an option does. */
  readonly key: string;
  readonly result: Promise<ReadDraft>;
  /** Settles once slow work has begun. */
  readonly isSlow: Promise<void>;
  readonly latest: { status: string };
  readonly stop: AbortController;
}

/** How long a page waits for slow work before it shows the progress instead. */
const PATIENCE_MS = 1_000;

/** By draft. Every step needs the same reading, and a large one takes many seconds and much memory. */
const jobs = new LRUCache<string, Job>({ max: 2, dispose: ({ stop }) => stop.abort() });

export function forgetReading(id: string): void {
  jobs.delete(id);
}

export function forgetReadings(): void {
  jobs.clear();
}

/** Differs whenever the file does. */
export function stampOf(path: string): string {
  const { ino, size, mtimeMs } = statSync(path);
  return `${path} ${ino} ${size} ${mtimeMs}`;
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

function start(key: string, drafts: Drafts, { id, tables: names }: Draft, options: ProblemOptions): Job {
  const bytes = readFileSync(drafts.tablePath(id));
  const tables = Object.fromEntries(
    Object.entries(names).map(([option, name]) => [
      option,
      { name, bytes: readFileSync(drafts.tablePath(id, option)) },
    ]),
  );
  const [stop, latest] = [new AbortController(), { status: "" }];
  let onSlow = (): void => {};
  const isSlow = new Promise<void>((resolve) => {
    onSlow = resolve;
  });
  const onStatus = (status: string): void => {
    latest.status = status;
    onSlow();
  };
  async function read(): Promise<ReadDraft> {
    const { readProblem } = await import("../../../kinds/read-problem.ts");
    const found = await readProblem(bytes, options, { tables, onStatus, signal: stop.signal });
    const [view, { problem }] = [viewOf(found.problem), found];
    const digest = once(() => {
      const hash = createHash("sha256").update(documentOf(problem).hash);
      for (const { details } of found.people?.list ?? []) hash.update(JSON.stringify(details));
      return hash.digest("hex");
    });
    return {
      ...found,
      options,
      digest,
      odds: once(() => previewOf(problem, found.people)),
      entries: once(() => view.entries(problem)),
    };
  }
  return { key, result: read(), isSlow, latest, stop };
}

/** Without its file, a panel would be drawn with no quotas at all, so the official must give it or say that it is not needed. */
function missingTables(drafts: Drafts, { id, values, tables, wanted }: Draft): Errors {
  const missing = Object.entries({ ...wanted, ...tables }).filter(([option]) =>
    option in tables ? !existsSync(drafts.tablePath(id, option)) : !values[option],
  );
  return Object.fromEntries(
    missing.map(([option, name]) => [option, `The rules use the file ${quote(name)}. Choose it.`]),
  );
}

export async function readDraft(drafts: Drafts, draft: Draft): Promise<ReadDraft | Working | Unread> {
  const { options, errors: mistyped } = optionsOf(draft);
  const errors = { ...missingTables(drafts, draft), ...mistyped };
  if (hasErrors({ errors })) return unreadWith(errors);
  const stamps = [undefined, ...Object.keys(draft.tables)].map((option) => stampOf(drafts.tablePath(draft.id, option)));
  const key = JSON.stringify([stamps, options]);
  const earlier = jobs.get(draft.id);
  const job = earlier?.key === key ? earlier : start(key, drafts, draft, options);
  if (job !== earlier) jobs.set(draft.id, job);
  const progress = job.isSlow.then(() => sleep(PATIENCE_MS, null, { ref: false })).then(() => ({ ...job.latest }));
  try {
    return await Promise.race([job.result, progress]);
  } catch (error) {
    if (job.stop.signal.aborted) return { status: "Starting again." };
    // A refusal is kept like a result: the page of progress learns of it first, and the next page must show it.
    if (!(error instanceof TableError) && jobs.peek(draft.id) === job) jobs.delete(draft.id);
    return unreadFrom(error, draft);
  }
}
