import { randomUUID } from "node:crypto";
import {
  closeSync,
  fsyncSync,
  linkSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";

/** Small files in, whole files out, for both commands. */

/** A file could not be read or written, or does not hold what it should. */
export class FileError extends Error {}

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of that path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the system's size limit",
  EIO: "the disk reports a fault",
  EBUSY: "another program is using it",
  ELOOP: "its links go round in a circle",
  ENAMETOOLONG: "the name is too long",
  EMFILE: "too many files are open",
  ENFILE: "too many files are open",
  ESTALE: "the network drive has lost track of it",
  EEXIST: "it exists already, and is never overwritten. Choose another name",
};

/** The error in plain words if it is the system's; any other error unchanged. */
export function fileError(verb: "read" | "write" | "use", path: string, error: unknown): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  return code && syscall ? new FileError(`Cannot ${verb} ${path}: ${CAUSES[code] ?? message}.`) : error;
}

const MAX_SMALL_FILE = 1024 * 1024;

/** Text however an editor or a shell has saved it: UTF-8 or UTF-16, with any line ends. Null if it is neither. */
export function decodeSmallFile(bytes: Uint8Array): string | null {
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[Buffer.from(bytes.subarray(0, 2)).toString("hex")] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
  } catch {
    return null;
  }
}

/** A card, a key or a checkpoint. */
export function readSmallText(path: string): string {
  const bytes = Buffer.allocUnsafe(MAX_SMALL_FILE + 1);
  let length = 0;
  try {
    const file = openSync(path, "r");
    try {
      for (let got = 1; got > 0 && length < bytes.length; length += got) {
        got = readSync(file, bytes, length, bytes.length - length, null);
      }
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw fileError("read", path, error);
  }
  if (length > MAX_SMALL_FILE)
    throw new FileError(`${path} is larger than 1 MiB, so it is not the file that is meant.`);
  const text = decodeSmallFile(bytes.subarray(0, length));
  if (text === null) throw new FileError(`${path} is not UTF-8 or UTF-16 text. Use the file as it was first saved.`);
  return text;
}

/** Reads a small file and parses it. Whatever is wrong, the error names the file. */
export function readSmallFile<T>(path: string, parse: (text: string) => T): T {
  const text = readSmallText(path);
  try {
    return parse(text);
  } catch (error) {
    // The parser's own words quote the text, which may be a secret.
    throw new FileError(error instanceof SyntaxError ? `${path} is not JSON.` : `${path}: ${(error as Error).message}`);
  }
}

/** A file's first bytes, which say what kind it is. There are none if it is missing or no ordinary file. */
export function startOf(path: string, length: number): Buffer {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return Buffer.alloc(0);
    const file = openSync(path, "r");
    try {
      const start = Buffer.alloc(length);
      return start.subarray(0, readSync(file, start));
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw fileError("read", path, error);
  }
}

export function readJsonFile<T>(path: string, parse: (value: unknown) => T): T {
  return readSmallFile(path, (text) => parse(JSON.parse(text)));
}

interface WriteOptions {
  readonly mode?: number;
  /** Refuse if the file exists. */
  readonly exclusive?: boolean;
}

/** Writes beside `path`, syncs, and only then puts the file in place: a crash leaves the old file or the new. */
export function writeWhole(
  path: string,
  parts: string | Iterable<string | Uint8Array>,
  options: WriteOptions = {},
): void {
  const target = options.exclusive ? path : fileBehind(path);
  removeDeadDrafts(dirname(target), draftPrefix(target));
  const draft = draftBeside(target);
  try {
    const file = openSync(draft, "wx", options.mode ?? 0o666);
    try {
      for (const part of typeof parts === "string" ? [parts] : parts) writeFileSync(file, part);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    if (options.exclusive) placeExclusively(draft, target);
    else renameSync(draft, target);
    syncFolder(dirname(target));
  } catch (error) {
    throw fileError("write", path, error);
  } finally {
    removeQuietly(draft);
  }
}

function draftPrefix(path: string): string {
  return `.${basename(path).slice(0, 40)}.`;
}

/** A hidden name under which to make a file before it is put in place. It says which process is at work. */
export function draftBeside(path: string): string {
  return join(dirname(path), `${draftPrefix(path)}${process.pid}.${randomUUID()}.tmp`);
}

/** A draft, or one of the files that SQLite keeps beside it. */
const DRAFT = /^\..+\.(\d+)\.[0-9a-f-]{36}\.tmp(-wal|-shm|-journal)?$/;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0); // Signal 0 only asks.
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

/** Clears away the drafts that killed processes have left in a folder. */
export function removeDeadDrafts(folder: string, prefix = "."): void {
  try {
    for (const name of readdirSync(folder)) {
      const pid = name.startsWith(prefix) && DRAFT.exec(name)?.[1];
      if (pid && !isRunning(Number(pid))) removeQuietly(join(folder, name));
    }
  } catch {
    // A folder that cannot be listed may still be written to. If not, the write says why.
  }
}

/** Only an ordinary file is ever replaced: never a link to it, and never a device or a pipe. */
function fileBehind(path: string): string {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (!found) return path;
    if (found.isFile()) return realpathSync(path);
    throw new FileError(`Cannot write ${path}: ${found.isDirectory() ? CAUSES.EISDIR : "it is not an ordinary file"}.`);
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** Gives the draft its name, unless that is taken. The caller removes the draft. */
export function placeExclusively(draft: string, path: string): void {
  try {
    linkSync(draft, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") throw error;
    // A memory stick's file system has no links. Claim the name, then move the draft over it.
    closeSync(openSync(path, "wx"));
    renameSync(draft, path);
  }
}

export function removeQuietly(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // The fault that stopped the write is the one to report.
  }
}

/** Makes a new name in a folder durable. Windows cannot open a folder, and needs no such step. */
export function syncFolder(folder: string): void {
  if (process.platform !== "win32") syncFile(folder);
}

/** Waits until what has been written to a file, by any process, is on the disk. */
export function syncFile(path: string): void {
  const handle = openSync(path, process.platform === "win32" ? "r+" : "r");
  try {
    fsyncSync(handle);
  } finally {
    closeSync(handle);
  }
}
