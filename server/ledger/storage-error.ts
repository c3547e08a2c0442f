import { statSync } from "node:fs";
import { grouped } from "../../shared/text.ts";
import { FileError } from "../../verifier/files/file-error.ts";
import { startOf } from "../../verifier/files/read.ts";

/** SQLite's failures in plain words. They are the machine's fault, never the request's. */
export class StorageError extends FileError {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/** A ledger's file, or what it holds, is not as Allot wrote it. */
export class Damage extends StorageError {
  /** What is wrong, as a sentence without its first capital: "entry 1 is missing." */
  readonly finding: string;
  /** The message without its remedy, for a command that gives its own. */
  readonly statement: string;

  constructor(of: "ledger" | "file", finding: string) {
    const sentence = finding.endsWith(".") ? finding : `${finding}.`;
    const statement = `The ${of} is damaged: ${sentence}`;
    super("ledger-damaged", `${statement} ${of === "file" ? REPAIR : "Run allot check, and see allot restore."}`);
    this.finding = sentence;
    this.statement = statement;
  }
}

const RETRY = "then try again, which is safe: it says so if the step had been recorded.";
const REPAIR = "allot check says more, and allot restore brings a ledger back.";

/** The first that matches SQLite's extended result code. */
const CAUSES: [sqlite: RegExp, code: string, words: (path: string) => string][] = [
  [/FULL/, "ledger-disk-full", (path) => `Cannot write ${path}: the disk is full. Make room, ${RETRY}`],
  [
    /BUSY|LOCKED|PROTOCOL/,
    "ledger-locked",
    (path) => `Cannot use ${path}: another program has kept it locked. Let that finish or close it, ${RETRY}`,
  ],
  [
    /READONLY|CANTOPEN|PERM/,
    "ledger-read-only",
    (path) =>
      `Cannot use ${path}: it or its folder is read-only or missing, or belongs to another user. Even to read it, both must be writable. Put that right, ${RETRY}`,
  ],
  [/NOMEM|TOOBIG/, "ledger-no-memory", (path) => `Cannot use ${path}: there is not enough memory. Free some, ${RETRY}`],
  [
    /IOERR_(SHORT_)?READ/,
    "ledger-disk-fault",
    (path) => `Cannot read ${path}: the disk reports a fault. Have the disk looked at. ${REPAIR}`,
  ],
  [
    /IOERR/,
    "ledger-disk-fault",
    (path) =>
      `Cannot write ${path}: the disk is full, over a quota or size limit, or failing. Make room or have it looked at, ${RETRY}`,
  ],
];

export function cutOff(path: string, how: string): StorageError {
  return new Damage("file", `${path} is cut off, as ${how}`);
}

export const HEADER_BYTES = 100;

/** By the page size and count in the file's header. */
function shortfall(path: string): string | null {
  const header = startOf(path, HEADER_BYTES);
  if (header.length < HEADER_BYTES) return `it has only ${header.length} bytes`;
  const [size, expected] = [statSync(path).size, header.readUInt16BE(16) * header.readUInt32BE(28)];
  return size < expected ? `it has ${grouped(size)} bytes of ${grouped(expected)}` : null;
}

/**
 * The error in plain words if it is SQLite's; any other error unchanged. Only a file that `isClosed` is looked
 * into: to close any handle on a file drops all the locks that the process has on it.
 */
export function storageError(path: string, error: unknown, isClosed = false): unknown {
  const { code, message } = (error ?? {}) as NodeJS.ErrnoException;
  if (typeof code !== "string" || !code.startsWith("SQLITE_")) return error;
  const how =
    isClosed && /CORRUPT|NOTADB/.test(code) && !startOf(path, 6).compare(Buffer.from("SQLite")) && shortfall(path);
  if (how) return cutOff(path, how);
  if (/NOTADB/.test(code)) return new Damage("file", `${path} does not start as a database does`);
  const cause = CAUSES.find(([sqlite]) => sqlite.test(code));
  if (cause) return new StorageError(cause[1], cause[2](path));
  // Every query is fixed, so one that fails in any other way has met pages, tables or rows that are not as written.
  return new Damage("file", `${path} is not as Allot wrote it (${message})`);
}
