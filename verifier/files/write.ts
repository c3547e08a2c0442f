import { randomUUID } from "node:crypto";
import {
  closeSync,
  fsyncSync,
  linkSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { CAUSES, FileError, fileError } from "./file-error.ts";

/** Writing a file whole or not at all. */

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

/** A hidden name under which to make a file before it is put in place. It holds the id of the process that writes it. */
export function draftBeside(path: string): string {
  return join(dirname(path), `${draftPrefix(path)}${process.pid}.${randomUUID()}.tmp`);
}

/** A draft, or one of the files that SQLite keeps beside it. */
const DRAFT = /^\..+\.(\d+)\.[0-9a-f-]{36}\.tmp(-wal|-shm|-journal)?$/;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0); // Signal 0 is never delivered: it only tests whether the process exists.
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
    // This runs after a failed write, whose error is the one to report.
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
