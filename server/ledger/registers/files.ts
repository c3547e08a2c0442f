import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { StringDecoder } from "node:string_decoder";
import { sealedRowsOf } from "../../../shared/kinds/registry.ts";
import type { Draw } from "../../../shared/record/state.ts";
import { fileError } from "../../../verifier/files/file-error.ts";
import { readSmallText } from "../../../verifier/files/read.ts";
import { fileChunks } from "../../../verifier/files/source.ts";
import { syncFolder, writeWhole } from "../../../verifier/files/write.ts";
import { inChunks } from "../../../verifier/terminal/terminal.ts";
import { Refusal } from "../../faults.ts";
import type { Ledger } from "../ledger.ts";
import { parseRegister, parseRegisterHeader, type Register, type RegisterHeader, registerLines } from "./format.ts";

/**
 * Registers are files in `registers/` beside the ledger, for their owner alone. They never pass through the ledger's
 * database, whose free pages and write-ahead log would keep names after they were erased.
 *
 *   draw-ID.pending  written before the announcement is logged. It counts only if that announcement then was
 *   draw-ID.jsonl    the same file, renamed once the announcement is logged
 *   draw-ID.erased   the time of `allot forget`. It stops a restore from bringing the register back
 *
 * Everything that writes here holds the ledger's write lock.
 */

type Stage = "pending" | "jsonl" | "erased";
const FILE_NAME = /^draw-([a-z0-9-]+)\.(pending|jsonl|erased)$/;

/** A ledger's folder, or a copy of one. */
type Folder = Pick<Ledger, "dir">;

function folderOf({ dir }: Folder): string {
  return join(dir, "registers");
}

function pathOf(ledger: Folder, id: string, stage: Stage): string {
  return join(folderOf(ledger), `draw-${id}.${stage}`);
}

function namesIn(ledger: Folder): string[] {
  return existsSync(folderOf(ledger)) ? readdirSync(folderOf(ledger)) : [];
}

function write(ledger: Ledger, id: string, stage: Stage, lines: Iterable<string>): void {
  try {
    mkdirSync(folderOf(ledger), { recursive: true, mode: 0o700 });
    syncFolder(ledger.dir);
  } catch (error) {
    throw fileError("write", folderOf(ledger), error);
  }
  writeWhole(pathOf(ledger, id, stage), inChunks(lines), { mode: 0o600 });
}

function* linesIn(path: string): Generator<string> {
  const decoder = new StringDecoder("utf8");
  let rest = "";
  for (const chunk of fileChunks(path)) {
    const lines = (rest + decoder.write(chunk)).split("\n");
    rest = lines.pop() as string;
    yield* lines;
  }
  if (rest !== "") yield rest;
}

function headerIn(path: string): RegisterHeader | null {
  const [first = ""] = linesIn(path);
  return parseRegisterHeader(first);
}

/** The ids of the ledger's draws that have a register in the folder, or had one that was erased. */
export function registeredIds(ledger: Ledger, folder: Folder = ledger): string[] {
  const ids = new Set(namesIn(folder).flatMap((name) => FILE_NAME.exec(name)?.[1] ?? []));
  return [...ids].filter((id) => ledger.findDraw(id) !== null).sort();
}

/** When the draw's register was erased; null if it never was. */
export function erasedAt(ledger: Folder, id: string): string | null {
  const path = pathOf(ledger, id, "erased");
  return existsSync(path) ? readSmallText(path).trim() : null;
}

/** The file that holds the draw's register; null if none does. */
function fileOf(ledger: Folder, { announcement }: Draw): string | null {
  const [pending, kept] = [pathOf(ledger, announcement.draw, "pending"), pathOf(ledger, announcement.draw, "jsonl")];
  if (erasedAt(ledger, announcement.draw) !== null) return null;
  if (existsSync(kept)) return kept;
  return existsSync(pending) && headerIn(pending)?.problem === announcement.problem ? pending : null;
}

export function hasRegister(ledger: Ledger, draw: Draw): boolean {
  return fileOf(ledger, draw) !== null;
}

/** The draw that this one is a correction of, as far as its register says. */
export function correctedFrom(ledger: Ledger, draw: Draw): string | null {
  const file = fileOf(ledger, draw);
  const { replaces } = draw.announcement;
  return file !== null && headerIn(file)?.corrects === replaces ? replaces : null;
}

/** The lines of the draw's register, unchecked; null if the folder does not have it. */
export function storedLines(folder: Folder, draw: Draw): Iterable<string> | null {
  const file = fileOf(folder, draw);
  return file === null ? null : linesIn(file);
}

/** The draw's register, checked against its seals. Where there is none, the refusal says why. */
export function readRegister(ledger: Ledger, draw: Draw): Register {
  const lines = storedLines(ledger, draw);
  if (lines) return parseRegister(lines, draw);
  const { draw: id } = draw.announcement;
  const erased = erasedAt(ledger, id);
  if (erased !== null) {
    throw new Refusal(
      "register-erased",
      `The register of the draw "${id}" was erased at ${erased}. The receipts that were sent still work.`,
    );
  }
  if (sealedRowsOf(draw.problem()).length === 0) {
    throw new Refusal(
      "no-register",
      `The draw "${id}" was announced without saying who each person is, so it has no register and no receipts. Its notice is a link that everybody can keep.`,
    );
  }
  throw new Refusal(
    "register-missing",
    `The draw "${id}" has seals, but its register is not in ${folderOf(ledger)}.`,
    "A transcript never has it. Bring it back from a backup with allot restore.",
  );
}

/** Puts a register on the disk, just before the announcement that has its seals is logged. */
export function writePendingRegister(ledger: Ledger, id: string, register: Register, problem: string): void {
  // Any file under this id is left from another history, as the ledger has no such draw.
  for (const stage of ["jsonl", "erased"] as const) rmSync(pathOf(ledger, id, stage), { force: true });
  write(ledger, id, "pending", registerLines(register, problem));
}

/** Puts in place the register of a draw that is already logged. */
export function writeRegister(ledger: Ledger, { announcement }: Draw, register: Register): void {
  write(ledger, announcement.draw, "jsonl", registerLines(register, announcement.problem));
}

/**
 * Finishes whatever a writer, living or killed, has begun: it keeps each pending register whose announcement was
 * logged, and removes the others, the half-written files and the registers that are marked as erased.
 */
export function settleRegisters(ledger: Ledger): void {
  const names = namesIn(ledger);
  for (const name of names) {
    const path = join(folderOf(ledger), name);
    const [, id, stage] = FILE_NAME.exec(name) ?? [];
    if (id === undefined) {
      if (/^\.draw-.*\.tmp$/.test(name)) rmSync(path, { force: true });
    } else if (stage === "pending") {
      const draw = ledger.findDraw(id);
      if (draw && fileOf(ledger, draw) === path) renameSync(path, pathOf(ledger, id, "jsonl"));
      else rmSync(path);
    } else if (stage === "jsonl" && erasedAt(ledger, id) !== null) rmSync(path);
  }
  if (names.length > 0) syncFolder(folderOf(ledger));
}

/** The mark is written first, so a register is never taken for lost when it was erased on purpose. */
export function eraseRegister(ledger: Ledger, id: string, time: string): void {
  if (erasedAt(ledger, id) === null) write(ledger, id, "erased", [time]);
  settleRegisters(ledger);
}
