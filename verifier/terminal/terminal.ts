import { once } from "node:events";
import { fstatSync, writeFileSync } from "node:fs";
import { printable } from "../../shared/text.ts";
import { fileError } from "../files/file-error.ts";

/** What both commands print. Results go to stdout and all else to stderr; users' text cannot drive the terminal. */

function block(lines: readonly string[]): string {
  return lines.map((line) => `${line.split("\n").map(printable).join("\n")}\n`).join("");
}

export function print(...lines: string[]): void {
  process.stdout.write(block(lines));
}

/** For a list too long to pass as arguments. */
export function printAll(lines: readonly string[]): void {
  process.stdout.write(block(lines));
}

/** Writes to stdout as fast as its reader takes it, so that a long output is never held in memory. */
export async function stream(chunks: Iterable<string>): Promise<void> {
  for (const chunk of chunks) {
    try {
      if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
    } catch {
      return; // `guardOutput` says what went wrong.
    }
  }
}

/** Lines, made printable and gathered into chunks for `stream`. */
export function* inChunks(lines: Iterable<string>, end = "\n"): Generator<string> {
  let chunk = "";
  for (const line of lines) {
    chunk += printable(line) + end;
    if (chunk.length < 65_536) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** Labels and values, lined up. */
export function factLines(facts: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(0, ...facts.map(([label]) => label.length));
  return facts.map(([label, value]) => `${label.padEnd(width)}  ${value}`);
}

/**
 * A reader that stops early, such as `head`, is no error: `whenClosed` is called, once. Any other failure to
 * print ends the program with `status`.
 */
export function guardOutput(status: number, whenClosed: () => void = () => process.exit()): void {
  // Without `bigint`, asking about a pipe makes Node 20 stop following links to modules that are loaded later.
  if (fstatSync(1, { bigint: true }).isFile()) {
    // Node's own stream takes a short write for a whole one, so a disk that fills could cut the end off in silence.
    process.stdout._write = (chunk: Uint8Array, _encoding, done): void => {
      try {
        writeFileSync(1, chunk);
        done();
      } catch (error) {
        done(error as Error);
      }
    };
  }
  let isClosed = false;
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE" && error.code !== "ECONNRESET") {
      const { message } = fileError("write", "the output", error) as Error;
      notice(`${message} It is incomplete, but whatever the command had done stays done.`);
      process.exit(status);
    }
    if (!isClosed) whenClosed();
    isClosed = true;
  });
}

export function printJson(value: unknown): void {
  process.stdout.write(`${printable(JSON.stringify(value))}\n`);
}

export function notice(...lines: string[]): void {
  process.stderr.write(block(lines));
}

/** A word as a POSIX shell must be given it. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export interface Progress {
  /** With no total, `done` is shown as a count. */
  update(done: number, total?: number): void;
  finish(): void;
}

/** A bar on stderr. It shows only on a terminal, and only once the work has taken `delay` milliseconds. */
export function progress(label: string, delay = 500): Progress {
  let due = performance.now() + delay;
  let shown = false;
  return {
    update(done, total) {
      if (!process.stderr.isTTY || performance.now() < due) return;
      due = performance.now() + 100;
      shown = true;
      const share = total ? Math.min(1, done / total) : null;
      const bar = share === null ? `${done}` : `[${"#".repeat(share * 30).padEnd(30)}] ${Math.floor(share * 100)}%`;
      process.stderr.write(`\r\u001b[K${label} ${bar}`);
    },
    finish() {
      if (shown) process.stderr.write("\r\u001b[K");
      shown = false;
    },
  };
}
