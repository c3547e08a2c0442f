import { closeSync, openSync, readSync, statSync } from "node:fs";
import { FileError, fileError } from "./file-error.ts";

/** Reading small files: cards, keys and checkpoints. */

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

/** One buffer serves every read. A new mebibyte for each would keep a server's garbage collector busy. */
const buffer = Buffer.allocUnsafe(MAX_SMALL_FILE + 1);

/** A card, a key or a checkpoint. */
export function readSmallText(path: string): string {
  let length = 0;
  try {
    const file = openSync(path, "r");
    try {
      for (let got = 1; got > 0 && length < buffer.length; length += got) {
        got = readSync(file, buffer, length, buffer.length - length, null);
      }
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw fileError("read", path, error);
  }
  if (length > MAX_SMALL_FILE)
    throw new FileError(`${path} is larger than 1 MiB, so it is not the file that is meant.`);
  const text = decodeSmallFile(buffer.subarray(0, length));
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
