import { CommanderError } from "commander";
import { CannotCheck, Violation } from "../shared/faults.ts";
import { FileError, fileError } from "../verifier/files/file-error.ts";
import { Refusal, UsageError } from "./faults.ts";
import { StorageError, storageError } from "./ledger/storage-error.ts";
import type { Phrase } from "./phrase.ts";

interface Failure {
  /** 1 is refused, 2 wrong usage. */
  readonly status: 1 | 2;
  readonly code: string;
  readonly message: string;
  /** The same, with its options still to be worded. */
  readonly words: Phrase;
}

function classify(thrown: unknown): Omit<Failure, "words"> {
  const path = (thrown as NodeJS.ErrnoException | null)?.path;
  const error = path ? fileError("use", path, thrown) : storageError("the database", thrown);
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof UsageError || error instanceof CommanderError) return { status: 2, code: "usage", message };
  if (
    error instanceof Refusal ||
    error instanceof Violation ||
    error instanceof CannotCheck ||
    error instanceof StorageError
  ) {
    return { status: 1, code: error.code, message };
  }
  if (error instanceof FileError) return { status: 1, code: "file", message };
  return { status: 1, code: "unexpected", message: `Something unexpected went wrong: ${message}` };
}

/** Any error as an exit status and a sentence. A user never sees a stack trace. */
export function describeFailure(thrown: unknown): Failure {
  const failure = classify(thrown);
  const isWorded = thrown instanceof Refusal || thrown instanceof UsageError;
  return { ...failure, words: isWorded ? thrown.words : [failure.message] };
}
