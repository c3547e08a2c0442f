import { CannotCheck, Violation } from "../../shared/faults.ts";
import { type Chunks, LineReader } from "../../shared/record/lines.ts";
import { type Header, parseHeader } from "../../shared/record/transcript.ts";
import { type Limits, NetworkError, type Reply, request, requestText } from "./request.ts";

/** Finding a transcript on the web. A site may stand under any path, so an address is read from its end. */

export const REQUEST_MS = 30_000;
const LIMITS: Limits = { connectMs: REQUEST_MS, idleMs: REQUEST_MS, totalMs: 3_600_000, bytes: 4 * 1024 ** 3 };
/** No header is longer. */
const HEADER_BYTES = 16 * 1024;
/** The verifier skips blank lines, so without this limit a host could send them for an hour. */
const MAX_BLANK_BYTES = 1024 * 1024;

const SITE_FILES = /\/(index\.html|transcript\.jsonl|outcome\.csv|verify\.html|feed\.xml|checkpoint)$/;
const DRAW_PAGE = /^(.*)\/draws\/([a-z0-9][a-z0-9-]{0,63})$/;
const PAGES_OF_A_DRAW = /\/(notice|certificate|(names|order)(\/\d+)?)$/;

export interface Address {
  /** The root or draw's page that it names or lies in, with no final slash. Null for a transcript by another name. */
  readonly folder: string | null;
  /** If the folder is spelled like a draw's page. A root may be too, such as `/draws/2027/`. */
  readonly page: { readonly root: string; readonly draw: string } | null;
  /** Where the transcript may be, likeliest first. */
  readonly guesses: readonly string[];
}

export function parseAddress(typed: string): Address {
  const url = URL.canParse(typed) ? new URL(typed) : null;
  if (!url || url.username || url.password) {
    throw new CannotCheck("usage", "The address is not a well-formed URL, or it holds a user name or password.");
  }
  const { origin, pathname, search } = url;
  const itself = origin + pathname + search;
  const named = pathname.replace(SITE_FILES, "").replace(/\/+$/, "");
  const path = [named, named.replace(PAGES_OF_A_DRAW, "")].find((each) => DRAW_PAGE.test(each)) ?? named;
  if (path.endsWith(".jsonl")) return { folder: null, page: null, guesses: [itself] };
  const [, above, draw] = DRAW_PAGE.exec(path) ?? [];
  const page = draw === undefined ? null : { root: origin + above, draw };
  const inside = pathname.endsWith("/transcript.jsonl") ? itself : `${origin}${path}/transcript.jsonl`;
  // With no final slash, it may be a folder or a file.
  return { folder: origin + path, page, guesses: path === pathname && !page ? [inside, itself] : [inside] };
}

export function notServed(url: string, status: number): NetworkError {
  return new NetworkError(url, status === 404 ? "there is nothing there (HTTP 404)" : `it answered HTTP ${status}`);
}

async function firstServed(guesses: readonly string[], limits: Limits, signal?: AbortSignal): Promise<Reply> {
  let first: NetworkError | undefined;
  for (const url of guesses) {
    const reply = await request(url, limits, { signal });
    // Some hosts answer any path with a page, which would hide the other guess.
    if (reply.status === 200 && (reply.type !== "text/html" || guesses.length === 1)) return reply;
    reply.close();
    first ??=
      reply.status === 200 ? new NetworkError(url, "it is a web page, not a transcript") : notServed(url, reply.status);
  }
  throw first;
}

/** Null if it does not start with a header, which `verify` will report. */
export async function headerOf(chunks: Chunks): Promise<Header | null> {
  let header: Header | null = null;
  const enough = new Error();
  await new LineReader()
    .read(chunks, (line) => {
      header = parseHeader(line);
      throw enough;
    })
    .catch((error: unknown) => {
      if (error !== enough && !(error instanceof CannotCheck || error instanceof Violation)) throw error;
    });
  return header;
}

/** Refuses a transcript that is not of the draw in the address, so that a host cannot pass off another draw's. */
async function requireDraw(
  { folder, page }: Address,
  start: readonly Uint8Array[],
  signal?: AbortSignal,
): Promise<void> {
  if (!page) return;
  const header = await headerOf(start);
  if (header?.draw === page.draw) return;
  // A short file with no header is left for `verify` to report. In a longer one the header may come after blank lines,
  // unseen here, so that file is refused.
  if (!header && start.reduce((sum, { length }) => sum + length, 0) < HEADER_BYTES) return;
  const isRoot = async (): Promise<boolean> =>
    (await requestText(`${folder}/checkpoint`, REQUEST_MS, { signal })).status === 200;
  if (header?.draw === null && (await isRoot())) return;
  const found = header?.draw ? `the transcript of the draw "${header.draw}"` : "something else than its transcript";
  throw new CannotCheck("wrong-draw", `The address is that of the draw "${page.draw}", but the site gives ${found}.`);
}

/** The transcript of the draw's page, the site's root or the file at `url`, as it arrives. */
export async function* download(url: string, signal?: AbortSignal, limits = LIMITS): AsyncGenerator<Uint8Array> {
  const address = parseAddress(url);
  const { body, close } = await firstServed(address.guesses, limits, signal);
  try {
    const start: Uint8Array[] = [];
    for (let length = 0; length < HEADER_BYTES; ) {
      const { done, value } = await body.next();
      if (done) break;
      start.push(value);
      length += value.length;
    }
    await requireDraw(address, start, signal);
    yield* start;
    let blank = 0;
    for await (const chunk of body) {
      blank = chunk.every((byte) => byte <= 0x20) ? blank + chunk.length : 0;
      if (blank > MAX_BLANK_BYTES) throw new NetworkError(url, "it sent more than 1 MiB of blank space");
      yield chunk;
    }
  } finally {
    close();
  }
}
