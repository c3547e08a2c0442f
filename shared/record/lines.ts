import { concatBytes, utf8 } from "../bytes.ts";
import { CannotCheck, Violation } from "../faults.ts";
import { MAX_DOCUMENT_BYTES } from "./document.ts";

/** Cuts a stream of bytes into lines, allowing for byte-order marks, UTF-16, CRLF and blank lines (protocol §7). */

export const DOCUMENT_PREFIX = '{"document":';
/** For every line but a document's. It leaves room for 100 post-quantum signatures on a checkpoint. */
const MAX_LINE_BYTES = 1024 * 1024;
const LINE_FEED = 0x0a;

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

function notText(): CannotCheck {
  return new CannotCheck("not-text", "The line is not valid UTF-8 or UTF-16 text.");
}

/** The stream as UTF-8: one that starts with a UTF-16 byte-order mark is converted. */
async function* asUtf8(chunks: Chunks): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | null = new Uint8Array(0);
  let utf16: InstanceType<typeof TextDecoder> | null = null;
  const convert = (bytes: Uint8Array, stream: boolean): Uint8Array => {
    try {
      return utf16 ? utf8(utf16.decode(bytes, { stream })) : bytes;
    } catch {
      throw notText();
    }
  };
  for await (let chunk of chunks) {
    if (head) {
      head = head.length === 0 && chunk.length >= 2 ? chunk : concatBytes(head, chunk);
      if (head.length < 2) continue;
      if (head[0] === 0xff && head[1] === 0xfe) utf16 = new TextDecoder("utf-16le", { fatal: true });
      if (head[0] === 0xfe && head[1] === 0xff) utf16 = new TextDecoder("utf-16be", { fatal: true });
      [chunk, head] = [head, null];
    }
    yield convert(chunk, true);
  }
  yield convert(head ?? new Uint8Array(0), false);
}

/** The bytes of one line, gathered until its end arrives, and refused as soon as they are too many. */
class PendingLine {
  private parts: Uint8Array[] = [];
  private length = 0;

  add(part: Uint8Array): void {
    if (part.length === 0) return;
    const wasShort = this.length <= MAX_LINE_BYTES;
    this.parts.push(part);
    this.length += part.length;
    if (wasShort && this.length > MAX_LINE_BYTES) {
      const start = this.parts
        .slice(0, DOCUMENT_PREFIX.length)
        .flatMap((each) => [...each.subarray(0, DOCUMENT_PREFIX.length)]);
      if (!String.fromCharCode(...start).startsWith(DOCUMENT_PREFIX)) {
        throw new CannotCheck("line-too-long", "The line is longer than 1 MiB, and is not a document.");
      }
    }
    // Past the document come a closing brace and perhaps a carriage return.
    if (this.length > DOCUMENT_PREFIX.length + MAX_DOCUMENT_BYTES + 2) {
      throw new Violation("document-too-large", "The document is larger than 256 MiB.");
    }
  }

  take(): string {
    let bytes = this.parts[0] ?? new Uint8Array(0);
    if (this.parts.length > 1) {
      bytes = new Uint8Array(this.length);
      let offset = 0;
      for (const part of this.parts) {
        bytes.set(part, offset);
        offset += part.length;
      }
    }
    this.parts = [];
    this.length = 0;
    try {
      return strictUtf8.decode(bytes.at(-1) === 0x0d ? bytes.subarray(0, -1) : bytes);
    } catch {
      throw notText();
    }
  }
}

/** Reads lines one at a time, and knows which it is on when a fault is found. */
export class LineReader {
  /** The line being read or handled, from 1. */
  number = 1;

  /** Hands over each line that is not blank. `handle` may return a promise to make the reader wait. */
  async read(chunks: Chunks, handle: (line: string) => Promise<void> | undefined): Promise<void> {
    const pending = new PendingLine();
    const finishLine = (): Promise<void> | undefined => {
      const text = pending.take();
      const line = this.number === 1 ? text.replace(/^\ufeff/, "") : text;
      return /^[ \t\r]*$/.test(line) ? undefined : handle(line);
    };
    for await (const chunk of asUtf8(chunks)) {
      let start = 0;
      for (let end = chunk.indexOf(LINE_FEED); end >= 0; end = chunk.indexOf(LINE_FEED, start)) {
        pending.add(chunk.subarray(start, end));
        const waiting = finishLine();
        if (waiting) await waiting;
        this.number++;
        start = end + 1;
      }
      // A copy, as the caller may fill the same buffer with its next chunk. (A Node Buffer's `slice` would not copy.)
      pending.add(new Uint8Array(chunk.subarray(start)));
    }
    await finishLine();
  }
}
