import { closeSync, openSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseNoteKey } from "../../../shared/log/keys.ts";
import { Frontier } from "../../../shared/log/merkle.ts";
import { type Signer, signCheckpoint } from "../../../shared/log/signer.ts";
import type { Document } from "../../../shared/record/document.ts";
import type { Entry } from "../../../shared/record/entries.ts";
import { type Chunks, LineReader } from "../../../shared/record/lines.ts";
import { parseLine } from "../../../shared/record/transcript.ts";
import { fileError } from "../../../verifier/files/file-error.ts";
import { transcriptChunks } from "../../../verifier/files/source.ts";
import { draftBeside, removeQuietly } from "../../../verifier/files/write.ts";
import type { Progress } from "../../../verifier/terminal/terminal.ts";
import { type Verification, verify } from "../../../verifier/verify.ts";
import { Refusal } from "../../faults.ts";
import { storeStep } from "../append.ts";
import { openSslSigning } from "../key-file.ts";
import type { Ledger } from "../ledger.ts";
import { keepCosignature, storeCheckpoint } from "./copy.ts";
import type { Source } from "./source.ts";

/** Restoring from a transcript. It is copied as it is verified, so that the very same bytes are then stored. */

async function verifyInto(copy: string, name: string, bar?: Progress): Promise<Verification> {
  const file = openSync(copy, "wx", 0o600);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of transcriptChunks(name, bar)) {
      writeFileSync(file, chunk);
      yield chunk;
    }
  }
  try {
    return await verify(chunks());
  } finally {
    bar?.finish();
    closeSync(file);
  }
}

function keyOfWholeLedger(name: string, { report, signed }: Verification): string {
  const refuse = (code: string, why: string): Refusal => new Refusal(code, `Nothing was restored, as ${name} ${why}`);
  if (report.error?.code === "no-header" || (report.error?.code === "not-text" && report.error.line === 1)) {
    throw refuse("bad-source", "is neither a backup nor a transcript.");
  }
  if (report.error || !signed) {
    const line = report.error?.line ? ` at line ${report.error.line}` : "";
    throw refuse("bad-source", `does not verify${line}. ${report.error?.message}`);
  }
  if (report.scope !== "ledger") {
    throw refuse(
      "bad-source",
      "holds one draw. A restore needs the whole ledger: transcript.jsonl at the root of its site.",
    );
  }
  if (report.draws.some(({ status }) => status === "unchecked")) {
    throw refuse("newer-ledger", "has a draw that is newer than this release. Install a newer release of Allot.");
  }
  return signed.key;
}

/**
 * A transcript has only some of the checkpoints. The others are signed again, which gives the same bytes as the
 * first time: each is of a part of the tree that the key has already signed whole.
 */
async function fillFrom(chunks: Chunks, target: Ledger, signer: Signer, witnesses: readonly string[]): Promise<number> {
  const tree = new Frontier();
  const sign = (): void => storeCheckpoint(target, tree.size, signCheckpoint(signer, tree.size, tree.root()));
  let isHeader = true;
  let document: Document | null = null;
  let lost = 0;
  sign();
  await new LineReader().read(chunks, (text) => {
    const line = isHeader ? null : parseLine(text);
    isHeader = false;
    if (line?.type === "entry") {
      storeStep(target.store, tree, { entry: line.value as Entry, document });
      sign();
    } else if (line?.type === "checkpoint") {
      const signatures = line.note.slice(line.note.lastIndexOf("\n\n") + 2);
      const kept = witnesses.filter((witness) => keepCosignature(target, witness, tree.size, signatures));
      lost += Math.max(0, signatures.split("\n").length - 2 - kept.length);
    }
    document = line?.type === "document" ? line.document : null;
    return undefined;
  });
  return lost;
}

export async function openTranscript(name: string, bar?: Progress): Promise<Source> {
  const copy = draftBeside(join(tmpdir(), "allot-restore"));
  try {
    const key = parseNoteKey("ledger", keyOfWholeLedger(name, await verifyInto(copy, name, bar)));
    return {
      key,
      signer: null,
      kept: null,
      registers: null,
      async fill(target, signer, witnesses) {
        if (signer)
          return fillFrom(
            transcriptChunks(copy, bar),
            target,
            { ...signer, signText: openSslSigning(signer) },
            witnesses,
          ).finally(bar?.finish);
        throw new Refusal(
          "no-key",
          `Nothing was restored. A transcript is public, so it needs the private key of ${key.name} too. Give your copy with --key-file, or first restore a backup that holds it.`,
        );
      },
      close: () => removeQuietly(copy),
    };
  } catch (error) {
    removeQuietly(copy);
    throw fileError("write", copy, error);
  }
}
